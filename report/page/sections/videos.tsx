import type { ComponentChildren } from 'preact';
import { during, holds, overlapOf, spanOf } from '../../calendar.ts';
import type { Earned } from '../../earned.ts';
import { counted, times, whole } from '../../figures.ts';
import type { Metric, Video } from '../../model.ts';
import { Chart } from '../charts/chart.tsx';
import { Card, Empty, type Ranked, Ranking, Section, type WithEarned } from '../parts.tsx';
import { knowing, median } from '../periods.ts';
import { FORMATS, VideoLink, yardsticksOf } from '../video/link.tsx';
import { LabelFilter, LabelTotals, useVideoLabel } from './labels.tsx';
import { Launches } from './launches.tsx';
import { estimatesNote, METRICS, unreadNote } from './video-columns.tsx';

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const LEADERS = 8;

/** Only the commonest format is counted, since Shorts and long videos have views of different orders. */
function Weekdays({ videos }: { videos: Video[] }) {
  const ofFormats = Object.keys(FORMATS).map((format) => videos.filter((video) => video.format === format));
  const [alike = []] = ofFormats.sort((a, b) => b.length - a.length);
  const days = WEEKDAYS.map((name, index) => ({
    name,
    published: alike.filter(({ day }) => new Date(day).getUTCDay() === (index + 1) % 7),
  }));
  const points = days.map(({ name, published }) => ({
    x: name.slice(0, 3),
    heading: name,
    note: counted(published.length, 'video'),
  }));
  const values = days.map(({ published }) => median(published.map(({ views }) => views)));
  return (
    <Card
      title="Publishing days"
      note={`Median views of the ${alike[0]?.format ?? 'public'} videos published in the period.`}
    >
      {alike.length > 0 ? (
        <Chart
          label="Publishing days"
          drawing={{ points, series: [{ name: 'Median views', type: 'bar', values, show: whole }] }}
        />
      ) : (
        <Empty />
      )}
    </Card>
  );
}

function leaders<Item>(items: Item[], figureOf: (item: Item) => number | null): Item[] {
  const sizeOf = (item: Item) => figureOf(item) ?? 0;
  return items
    .filter((item) => sizeOf(item) > 0)
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .slice(0, LEADERS);
}

const ofWholeLife = (videos: Video[], name: 'views' | 'timesUsual') =>
  leaders(videos, (video) => video[name]).map(
    (video): Ranked => [<VideoLink key={video.id} video={video} />, video[name]],
  );

const RANKINGS: Record<Metric, [title: string, what: string]> = {
  views: ['Most viewed', 'Views'],
  minutes: ['Most watched', 'Hours watched'],
  subscribers: ['Most subscribers', 'Those gained on its page, less those lost there,'],
  revenue: ['Top earners', 'Estimated revenue'],
};

/** Videos of any age, by what they earned in the period. A ranking is left out if none of its figures is known. */
function Rankings({ channel, range, earned, among }: WithEarned & { among: string }) {
  const days = overlapOf(range, channel.earned);
  const isOwned = channel.watching.length > 0;
  if (!days)
    return isOwned ? (
      <Card title="Most viewed" note="" size="full">
        <Empty>There are no figures of single videos for these days.</Empty>
      </Card>
    ) : null;
  const isKnown = (metric: Metric) => metric === 'views' || earned.some((each) => each[metric] !== null);
  const paid = overlapOf(days, spanOf(knowing(channel.watching, 'revenue')));
  return METRICS.filter(({ metric }) => isKnown(metric)).map(({ metric, show }) => {
    const [title, what] = isOwned ? RANKINGS[metric] : ['Most views gained', 'Views that syncs saw'];
    const top = leaders<Earned>(earned, (each) => each[metric]);
    const when = during((metric === 'revenue' && paid) || days);
    return (
      <Card
        key={metric}
        title={title}
        note={`${what} ${when}${among}.${estimatesNote(top)}`}
        size={isOwned ? 'half' : undefined}
      >
        <Ranking
          items={top.map(
            (each): Ranked => [<VideoLink key={each.video.id} video={each.video} />, each[metric], each.isEstimate],
          )}
          show={show}
        />
      </Card>
    );
  });
}

export function Videos({ children, ...shown }: WithEarned & { children: ComponentChildren }) {
  const { channel, range, earned } = shown;
  const { label, hasLabel } = useVideoLabel(channel);
  if (channel.videos.length === 0) return null;
  const published = channel.videos.filter((video) => holds(range, video.day) && !video.unwatchable && hasLabel(video));
  const viewed = yardsticksOf(published);
  const unread = unreadNote(channel.videos, range);
  const hasLaunches = channel.videos.some(({ launch }) => launch.length > 0);
  return (
    <Section title="Videos" heading={label ? `Videos labelled ${label}` : 'Videos'}>
      <LabelFilter channel={channel} />
      {unread && <p class="caution">{unread}</p>}
      <Rankings
        {...shown}
        earned={earned.filter(({ video }) => hasLabel(video))}
        among={label && ', with this label'}
      />
      {hasLaunches && <Launches published={published} />}
      <LabelTotals {...shown} />
      {channel.watching.length === 0 && (
        <Card title="Most viewed" note="All the views so far of those published in the period.">
          <Ranking items={ofWholeLife(viewed, 'views')} show={whole} />
        </Card>
      )}
      {channel.videos.some(({ timesUsual }) => timesUsual) && (
        <Card
          title="Outliers"
          note="Of those published in the period: all their views so far, over the median of similar videos."
        >
          <Ranking
            items={ofWholeLife(
              viewed.filter(({ timesUsual }) => (timesUsual ?? 0) > 1),
              'timesUsual',
            )}
            show={times}
          />
        </Card>
      )}
      <Weekdays videos={viewed} />
      {children}
    </Section>
  );
}
