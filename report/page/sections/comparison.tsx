import { nameOfPeriod } from '../../calendar.ts';
import { compact, counted, decimal, finePercent, percent, type Show, whole } from '../../figures.ts';
import { coverageOf, headlinesOf } from '../../headlines.ts';
import type { Channel, Compared, Figure } from '../../model.ts';
import { choose, useChoice } from '../address.ts';
import { TimeCard } from '../charts/time-card.tsx';
import { Card, Choice, Section, type Shown } from '../parts.tsx';
import { median, ratio, ratioOf } from '../periods.ts';
import { type Column, figures, Table, words } from '../table.tsx';
import { yardsticksOf } from '../video/link.tsx';

/** As reporting.channel_comparison names them. */
const FORMATS = { long: 'Long', possible_short: 'Short', live: 'Live' };
type Format = keyof typeof FORMATS;

/** As many as there are colours. */
const MOST_LINES = 6;
const HEADLINES = {
  views: 'Views',
  minutes: 'Hours',
  subscribers: 'Subscribers',
  revenue: 'Revenue',
  uploads: 'Videos',
};

const nameColumn = (chosen: Channel) =>
  words<Channel>(
    'Channel',
    ({ title }) => title,
    (each) => (
      <button type="button" class="link" aria-current={each === chosen} onClick={() => choose('channel', each.id)}>
        <bdi>{each.title}</bdi>
      </button>
    ),
  );

const marked = (text: string, mark: string | false | undefined) => (
  <>
    {text}
    {mark && <small>{mark}</small>}
  </>
);

function InThePeriod({ channels, channel, range }: Shown) {
  const headlines = new Map(channels.map((each) => [each, headlinesOf(each, range)]));
  const columns = Object.entries(HEADLINES).map(([wanted, name]): Column<Channel> => {
    const of = (each: Channel) => headlines.get(each)?.find(({ key }) => key === wanted);
    const cell = (each: Channel) => {
      const headline = of(each);
      if (!headline?.now) return '–';
      const { show, now, remark } = headline;
      const marks = [
        coverageOf(headline) && counted(now.days, 'day'),
        remark && (each.watching.length > 0 ? 'gains only' : 'rounded'),
      ];
      return marked(show(now.value), marks.filter(Boolean).join(', '));
    };
    return { name, value: (each) => of(each)?.now?.value ?? null, cell };
  });
  const known = columns.filter(({ value }) => channels.some((each) => value(each) !== null));
  return (
    <Card
      title="In the period"
      note={`Each channel's headlines for ${nameOfPeriod(range)}. One that covers only some of the days says how many.`}
      size="full"
    >
      <Table label="In the period" rows={channels} columns={[nameColumn(channel), ...known]} pageSize={25} />
    </Card>
  );
}

const videosOf = (channel: Channel, format: Format | undefined) =>
  yardsticksOf(channel.videos).filter((video) => video.format === format?.replace('possible_', ''));

function columnsFor(format: Format | undefined): Column<Channel>[] {
  const of =
    (name: Exclude<keyof Compared, 'format'>, otherwise: 0 | null = null) =>
    (each: Channel) =>
      each.compared.find((row) => row.format === format)?.[name] ?? (each.videos.length > 0 ? otherwise : null);
  /** A channel with no upload in the 90 days has its figure of all time, marked as that. */
  const orAllTime = (
    name: string,
    recent: (each: Channel) => Figure,
    ever: (each: Channel) => Figure,
    show: Show,
    hint?: string,
  ): Column<Channel> => {
    const isIdle = (each: Channel) => of('videos_90d')(each) === 0;
    const value = (each: Channel) => (isIdle(each) ? ever : recent)(each);
    return {
      name,
      hint,
      value,
      cell: (each) => marked(show(value(each)), isIdle(each) && value(each) !== null && 'all time'),
    };
  };
  const engagement = (each: Channel) =>
    ratioOf(
      'reactions',
      'views',
    )(
      videosOf(each, format).flatMap(({ likes, comments, views }) =>
        likes === null || comments === null || !views ? [] : { reactions: likes + comments, views },
      ),
    );
  return [
    orAllTime('Median views', of('median_views_90d'), of('median_views'), whole),
    figures('Of all time', of('median_views'), whole, 'The median views of all its videos of this format'),
    figures<Channel>('Subscribers', ({ subscribers }) => subscribers, compact),
    figures('Uploads', of('videos_90d', 0), whole),
    { ...figures('A week', of('uploads_per_week_90d', 0), decimal), isMinor: true },
    orAllTime(
      'Of subscribers',
      of('views_per_subscriber_90d'),
      (each) => ratio(of('median_views')(each), each.subscribers),
      percent,
      'The median views, as a share of the subscribers',
    ),
    orAllTime('Engagement', of('engagement_rate_90d'), engagement, finePercent, 'Likes and comments per view'),
    figures('Reply rate', of('reply_rate_90d'), percent, "The share of viewers' threads that the channel has answered"),
  ];
}

/** Each channel has its own row and line. YouTube's rules forbid adding up those of different owners. */
export function Comparison(shown: Shown) {
  const { channels, channel, range } = shown;
  const formats = (Object.keys(FORMATS) as Format[]).filter((name) =>
    channels.some(({ compared }) => compared.some((row) => row.format === name)),
  );
  const [format, setFormat] = useChoice('compare', formats);
  if (channels.length < 2) return null;

  const drawn = channels.filter(
    (each, place) => each === channel || place < MOST_LINES - Number(channels.indexOf(channel) >= MOST_LINES),
  );
  const videos = drawn.flatMap((each) =>
    videosOf(each, format).map(({ day, views }) => ({ day, views, channel: each })),
  );
  return (
    <Section title="Side by side">
      <InThePeriod {...shown} />
      {format && (
        <Card title="Channels" note="The public videos of the 90 days before each channel's last sync." size="full">
          <Choice
            label="Format to compare"
            options={Object.fromEntries(formats.map((name) => [name, FORMATS[name]]))}
            chosen={format}
            onChoose={(name) => setFormat(name as Format)}
          />
          <Table
            label="Channels"
            rows={channels}
            columns={[nameColumn(channel), ...columnsFor(format)]}
            pageSize={25}
          />
        </Card>
      )}
      <TimeCard
        title="Median views by publishing date"
        note={`Views so far, so the latest are still growing.${drawn.length < channels.length ? ' It has the chosen channel and the first others.' : ''}`}
        size="full"
        rows={videos}
        range={range}
        mostPeriods={30}
        scale="log"
        isJoined
        series={drawn.map((each) => ({
          name: each.title,
          type: 'line',
          of: (rows) => median(rows.filter((row) => row.channel === each).map(({ views }) => views)),
          show: whole,
        }))}
      />
    </Section>
  );
}
