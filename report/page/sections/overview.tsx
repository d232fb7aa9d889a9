import { clock, signed, whole } from '../../figures.ts';
import type { Channel } from '../../model.ts';
import { TimeCard } from '../charts/time-card.tsx';
import { ViewsByDate } from '../charts/views-by-date.tsx';
import { Card, Empty, Section, type Shown } from '../parts.tsx';
import { ratio, ratioOf, totalOf, within } from '../periods.ts';
import { FORMATS, yardsticksOf } from '../video/link.tsx';
import { Headlines, netSubscribers } from './headlines.tsx';

/** One day makes no line. */
const overDays = <Row,>(rows: Row[]): Row[] => (rows.length > 1 ? rows : []);

function OwnersDays({ report, channel: { watching, hasPast }, range }: Shown) {
  const days = { rows: watching, range, idleUntil: hasPast ? watching.at(-1)?.day : undefined };
  return (
    <>
      <TimeCard
        {...days}
        title="Views"
        note="Days are Pacific, and YouTube gives each two or three days late."
        size="full"
        redefinitions={report.redefinitions}
        mostPeriods={190}
        series={[{ name: 'Views', type: 'bar', of: totalOf('views'), show: whole }]}
      />
      <TimeCard
        {...days}
        title="Watch time"
        note="In hours."
        series={[{ name: 'Hours', type: 'bar', of: (rows) => ratio(totalOf('minutes')(rows), 60), show: whole }]}
      />
      <TimeCard
        {...days}
        title="New subscribers"
        note="Those gained, less those lost."
        series={[{ name: 'Subscribers', type: 'bar', of: netSubscribers, show: signed }]}
      />
      <TimeCard
        {...days}
        title="Average view"
        note="Weighted by engaged views."
        tick={clock}
        series={[{ name: 'Length', type: 'line', of: ratioOf('seconds', 'timedViews'), show: clock }]}
      />
    </>
  );
}

function PublicDays({ report, channel: { counts }, range }: Shown) {
  const known = (name: 'viewsGained' | 'subscribers' | 'views') => overDays(counts.filter((day) => day[name] !== null));
  const last = (name: 'subscribers' | 'views') => (rows: Channel['counts']) => rows.at(-1)?.[name] ?? null;
  const level = { range, scale: 'level', isJoined: true } as const;
  return (
    <>
      <TimeCard
        title="Views gained"
        note="Between the syncs around each midnight."
        rows={known('viewsGained')}
        range={range}
        redefinitions={report.redefinitions}
        series={[{ name: 'Views', type: 'bar', of: totalOf('viewsGained'), show: whole }]}
      />
      <TimeCard
        {...level}
        title="Total views"
        note="Of all videos, as syncs saw it."
        rows={known('views')}
        series={[{ name: 'Views', type: 'line', of: last('views'), show: whole }]}
      />
      <TimeCard
        {...level}
        title="Subscribers"
        note="YouTube rounds them down to three digits."
        rows={known('subscribers')}
        series={[{ name: 'Subscribers', type: 'line', of: last('subscribers'), show: whole }]}
      />
    </>
  );
}

function Uploads({ channel, range }: Shown) {
  const all = yardsticksOf(channel.videos);
  const published = within(all, range);
  const formats = Object.entries(FORMATS).map(([format, name], colour) => ({ format, name, colour }));
  return (
    <>
      <Card
        title="Views by publishing date"
        note="Each dot is a public video, with its views so far. Click one to open it."
        size="wide"
      >
        {published.length > 0 ? (
          <ViewsByDate videos={published} />
        ) : (
          <Empty>
            {all.length > 0 ? 'No video was published in this range.' : 'The channel has no public videos.'}
          </Empty>
        )}
      </Card>
      <TimeCard
        title="Uploads"
        note="Public videos."
        rows={all}
        range={range}
        idleUntil={channel.lastDay}
        mostPeriods={30}
        isStacked
        series={formats
          .filter(({ format }) => all.some((video) => video.format === format))
          .map(({ format, name, colour }) => ({
            name,
            colour,
            type: 'bar',
            of: (rows) => rows.filter((video) => video.format === format).length,
            show: whole,
          }))}
      />
    </>
  );
}

export function Overview(shown: Shown) {
  const { watching, hasPast } = shown.channel;
  return (
    <Section title="Overview">
      <Headlines {...shown} />
      {watching.length > 1 && <OwnersDays {...shown} />}
      <Uploads {...shown} />
      {!hasPast && <PublicDays {...shown} />}
    </Section>
  );
}
