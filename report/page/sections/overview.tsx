import { isSame, nameOfPeriod, spanOf } from '../../calendar.ts';
import { clock, daySpan, signed, whole } from '../../figures.ts';
import { headlinesOf, subscribersIn } from '../../headlines.ts';
import type { Channel } from '../../model.ts';
import { TimeCard } from '../charts/time-card.tsx';
import { ViewsByDate } from '../charts/views-by-date.tsx';
import { Card, Empty, Section, type Shown, type WithEarned } from '../parts.tsx';
import { knowing, ratio, ratioOf, totalOf, within } from '../periods.ts';
import { FORMATS, yardsticksOf } from '../video/link.tsx';
import { Headlines } from './headlines.tsx';
import { WhatMoved } from './what-moved.tsx';

/** One day makes no line. */
const overDays = <Row,>(rows: Row[]): Row[] => (rows.length > 1 ? rows : []);

function OwnersDays({ report, channel: { watching, viewLengths }, range }: Shown) {
  const subscribers = subscribersIn(watching, range);
  return (
    <>
      <TimeCard
        title="Views"
        note="Days are Pacific, and YouTube gives each two or three days late."
        size="full"
        rows={knowing(watching, 'views')}
        range={range}
        redefinitions={report.redefinitions}
        mostPeriods={190}
        series={[{ name: 'Views', type: 'bar', of: totalOf('views'), show: whole }]}
      />
      <TimeCard
        title="Watch time"
        note="In hours."
        rows={knowing(watching, 'minutes')}
        range={range}
        series={[{ name: 'Hours', type: 'bar', of: (rows) => ratio(totalOf('minutes')(rows), 60), show: whole }]}
      />
      <TimeCard
        title={subscribers.name}
        note={subscribers.remark || 'Those gained, less those lost.'}
        rows={knowing(
          watching.map((row) => ({ day: row.day, count: subscribers.figureOf(row) })),
          'count',
        )}
        range={range}
        series={[{ name: 'Subscribers', type: 'bar', of: totalOf('count'), show: signed }]}
      />
      <TimeCard
        title="Average view"
        note="Weighted by engaged views."
        rows={viewLengths}
        range={range}
        tick={clock}
        series={[{ name: 'Length', type: 'line', of: ratioOf('seconds', 'timedViews'), show: clock }]}
      />
    </>
  );
}

function PublicDays({ report, channel: { counts }, range }: Shown) {
  const known = (name: 'viewsGained' | 'subscribers' | 'views') => overDays(knowing(counts, name));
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
      <TimeCard
        title="Uploads"
        note="Public videos."
        rows={channel.videos.filter(({ unwatchable }) => !unwatchable)}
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
      <Card title="Views by publishing date" note="Each dot is a public video, with all its views so far." size="wide">
        {published.length > 0 ? (
          <ViewsByDate videos={published} />
        ) : (
          <Empty>
            {all.length > 0 ? 'No video was published in this period.' : 'The channel has no public videos.'}
          </Empty>
        )}
      </Card>
    </>
  );
}

export function Overview(shown: WithEarned) {
  const { channel, range, history } = shown;
  const { watching, hasPast } = channel;
  const [headlines, isAll] = [headlinesOf(channel, range), isSame(range, history)];
  const [known, isKnown] = [spanOf(watching), within(watching, range).length > 0];
  return (
    <Section title="Overview" heading={nameOfPeriod(range)}>
      {known && !isKnown && (
        <p class="caution">
          There are no owner's figures for these days. The report has them for {daySpan(known.from, known.until)}.
        </p>
      )}
      {!known && !isAll && !headlines[0]?.now && (
        <p class="caution">
          The views of these days are not known. Without the owner's figures, they count only from the first sync.
        </p>
      )}
      <Headlines headlines={headlines.filter(({ now }) => now || known || !isAll)} isCompared={!isAll} />
      <WhatMoved {...shown} headlines={headlines} />
      {isKnown && watching.length > 1 && <OwnersDays {...shown} />}
      <Uploads {...shown} />
      {!(hasPast && isKnown) && <PublicDays {...shown} />}
    </Section>
  );
}
