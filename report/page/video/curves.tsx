// One video's curves, each beside the median of the channel's other videos of its format.

import { useState } from 'preact/hooks';
import { clock, counted, decimal, roundPercent, whole } from '../../figures.ts';
import { AGES, type Figure, type Video } from '../../model.ts';
import { Chart } from '../charts/chart.tsx';
import { ViewsByDate } from '../charts/views-by-date.tsx';
import { Card, Choice } from '../parts.tsx';
import { median, ratio } from '../periods.ts';

type Props = { video: Video; peers: Video[] };

/** Fewer videos than this say nothing of what is typical. */
const FEWEST_PEERS = 3;
const NEIGHBOURS = 20;
const SPANS = { 'First week': 7, '28 days': 28, '1 year': 365, All: Infinity };

function typicalOf(figures: Figure[]): Figure {
  const known = figures.filter((each) => each !== null);
  return known.length >= FEWEST_PEERS ? median(known) : null;
}

const viewsAt = ({ growth }: Video, age: number): Figure => growth.find(([at]) => at === age)?.[1] ?? null;

/** The typical views at any age, on the line between the ages at which videos are compared. */
function typicalCurve(peers: Video[]) {
  const medians = AGES.map((age) => ({ age, views: typicalOf(peers.map((peer) => viewsAt(peer, age))) }));
  return (age: number): Figure => {
    const [before, after] = [medians.findLast((each) => each.age <= age), medians.find((each) => each.age >= age)];
    if (!before || !after || before.views === null || after.views === null) return null;
    return before.views + (after.views - before.views) * (ratio(age - before.age, after.age - before.age) ?? 0);
  };
}

export function Growth({ video, peers, neighbours }: Props & { neighbours: Video[] }) {
  const [firstAge = 0] = video.growth[0] ?? [];
  const [lastAge = 0] = video.growth.at(-1) ?? [];
  const spans = Object.entries(SPANS).filter(([, days]) => days === Infinity || (days > firstAge && days < lastAge));
  const [span, setSpan] = useState<string>('All');
  const until = Math.min(spans.find(([name]) => name === span)?.[1] ?? Infinity, Math.max(lastAge, 7));

  // A curve that is known from its first days began at nothing.
  const start = firstAge <= 2 ? [0] : [];
  const compared = AGES.filter((age) => age >= (start[0] ?? firstAge));
  const ages = [...new Set([...start, ...compared, ...video.growth.map(([age]) => age)])]
    .filter((age) => age <= until)
    .sort((a, b) => a - b);
  const typical = ages.map(typicalCurve(peers));
  const hasTypical = typical.some((views) => views !== null);
  const fromNothing = (values: Figure[]) => values.map((views, index) => (ages[index] === 0 ? (views ?? 0) : views));
  const drawing = {
    points: ages.map((age) => ({
      x: age,
      heading: `After ${Number.isInteger(age) ? counted(age, 'day') : `${decimal(age)} days`}`,
    })),
    series: [
      {
        name: 'This video',
        type: 'line' as const,
        values: fromNothing(ages.map((age) => viewsAt(video, age))),
        show: whole,
      },
      ...(hasTypical
        ? [{ name: 'Typical', type: 'yardstick' as const, values: fromNothing(typical), show: whole }]
        : []),
    ],
    across: {
      type: 'value' as const,
      tick: (age: number) => `Day ${whole(age)}`,
      min: Math.floor(ages[0] ?? 0),
      max: Math.ceil(until),
      minInterval: 1,
    },
    isJoined: true,
    ...(start.length === 0 && { scale: 'level' as const }),
  };

  const hasCurve = video.growth.length > 1 || (video.growth.length > 0 && hasTypical);
  const byDate = [...neighbours, video].sort((a, b) => b.day.localeCompare(a.day));
  const place = byDate.indexOf(video);
  const around = byDate.slice(Math.max(0, place - NEIGHBOURS), place + NEIGHBOURS + 1);
  return (
    <>
      {hasCurve && (
        <Card
          title="Growth"
          note={`Views by age.${hasTypical ? " Typical is the median of the channel's other videos of this format." : ''}`}
          size="wide"
        >
          {spans.length > 1 && (
            <Choice
              label="Ages"
              options={Object.fromEntries(spans.map(([name]) => [name, name]))}
              chosen={span}
              onChoose={setSpan}
            />
          )}
          <Chart label="Growth" drawing={drawing} />
        </Card>
      )}
      {!(hasCurve && hasTypical) && video.views !== null && (
        <Card
          title="Among its neighbours"
          note="Views so far of the videos of this format from around its date. A typical curve needs three videos that were seen at its age."
          size="wide"
        >
          <ViewsByDate videos={around} marked={video} />
        </Card>
      )}
    </>
  );
}

export function Retention({ video: { retention, seconds }, peers }: Props) {
  if (retention.length === 0) return null;
  const placeOf = (hundredths: number) => (seconds ? clock((seconds * hundredths) / 100) : `${hundredths}%`);
  const typical = retention.map((_, index) =>
    ratio(typicalOf(peers.map((peer) => peer.retention[index] ?? null)), 100),
  );
  const drawing = {
    points: retention.map((_, index) => ({
      x: placeOf(index + 1),
      heading: `At ${placeOf(index + 1)}`,
      note: `${index + 1}% of its length`,
    })),
    series: [
      {
        name: 'This video',
        type: 'line' as const,
        values: retention.map((each) => ratio(each, 100)),
        show: roundPercent,
      },
      { name: 'Typical', type: 'yardstick' as const, values: typical, show: roundPercent },
    ].filter(({ values }) => values.some((value) => value !== null)),
    tick: roundPercent,
  };
  return (
    <Card title="Retention" note="The viewers who are still watching. It passes 100% where they rewind." size="wide">
      <Chart label="Retention" drawing={drawing} />
    </Card>
  );
}
