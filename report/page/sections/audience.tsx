import { groupBy, sumOf } from '../../../common/lists.ts';
import { earlier } from '../../../common/time.ts';
import { daySpan, percent, roundPercent, whole } from '../../figures.ts';
import type { Channel } from '../../model.ts';
import { Chart } from '../charts/chart.tsx';
import { TimeCard } from '../charts/time-card.tsx';
import { Card, Empty, Ranking, Section, type Shown } from '../parts.tsx';
import { overlapOf, periodAround, type Range, ratio, ratioOf, spanOf, totalOf } from '../periods.ts';
import { figures, Table, words } from '../table.tsx';

type Counted = Channel['traffic'][number] & { until?: string };

const regions = new Intl.DisplayNames('en', { type: 'region' });
const countryOf = (code: string) => (/^[A-Z]{2}$/.test(code) && regions.of(code)) || code;

/** A row for a month or a year counts whole if the range touches it, so the span that the rows cover is given too. */
function touchedBy<Row extends { day: string; until?: string }>(rows: Row[], range: Range, lastDay: string) {
  const touched = rows.filter(({ day, until = day }) => overlapOf(range, { from: day, until }));
  const span = spanOf(touched.flatMap(({ day, until = day }) => [{ day }, { day: earlier(until, lastDay) }]));
  return { touched, span };
}

/** Views by label, largest first. */
function byLabel(rows: Counted[], range: Range, lastDay: string) {
  const { touched, span } = touchedBy(rows, range, lastDay);
  const totals = [...groupBy(touched, ({ label }) => label)]
    .map(([label, each]) => ({ label, views: totalOf('views')(each) ?? 0 }))
    .filter(({ views }) => views > 0);
  return {
    totals: totals.sort((a, b) => b.views - a.views),
    covered: span ? `, ${daySpan(span.from, span.until)}` : '',
  };
}

function Shares({ title, rows, range, channel }: Shown & { title: string; rows: Counted[] }) {
  if (rows.length === 0) return null;
  const { totals, covered } = byLabel(rows, range, channel.lastDay);
  const all = sumOf(totals, ({ views }) => views);
  return (
    <Card title={title} note={`Share of views${covered}.`}>
      <Ranking items={totals.slice(0, 8).map(({ label, views }) => [label, views / all])} show={percent} />
    </Card>
  );
}

function AgeAndGender({ channel, range }: Shown) {
  if (channel.audience.length === 0) return null;
  const { touched, span } = touchedBy(
    channel.audience.filter(({ views }) => views),
    range,
    channel.lastDay,
  );
  const rows = touched.map(({ age, gender, ...row }) => ({
    ...row,
    age: age ?? 'Unknown',
    gender: gender === 'female' ? 'Women' : gender === 'male' ? 'Men' : 'Other',
  }));
  const all = totalOf('views')(rows);
  const ages = [...new Set(rows.map(({ age }) => age))].sort();
  const series = [...groupBy(rows, ({ gender }) => gender)]
    .sort(([a], [b]) => b.localeCompare(a))
    .map(([gender, each]) => ({
      name: `${gender} (${percent(ratio(totalOf('views')(each), all))})`,
      type: 'bar' as const,
      values: ages.map((age) => ratio(totalOf('views')(each.filter((row) => row.age === age)), all)),
      show: percent,
    }));
  const points = ages.map((age) => ({ x: age, heading: `Age ${age}` }));
  return (
    <Card title="Age and gender" note={`Share of views${span ? `, ${daySpan(span.from, span.until)}` : ''}.`}>
      {span ? <Chart label="Age and gender" drawing={{ points, series, tick: roundPercent }} /> : <Empty />}
    </Card>
  );
}

function SearchTerms({ channel, range }: Shown) {
  if (channel.terms.length === 0) return null;
  const { totals, covered } = byLabel(channel.terms, range, channel.lastDay);
  type Term = (typeof totals)[number];
  const columns = [words<Term>('Term', ({ label }) => label), figures<Term>('Views', ({ views }) => views, whole)];
  return (
    <Card title="Search terms" note={`From the top 25 of each month or year${covered}.`}>
      <Table label="Search terms" rows={totals} columns={columns} sortedBy="Views" pageSize={6} />
    </Card>
  );
}

/** What only an owner is told. */
export function Audience(shown: Shown) {
  const { traffic, devices, countries, audience, terms, clicks } = shown.channel;
  if ([traffic, devices, countries, audience, terms, clicks].every((rows) => rows.length === 0)) return null;
  const months = countries.map((row) => ({
    ...row,
    label: countryOf(row.label),
    until: periodAround(row.day, 'month').until,
  }));
  return (
    <Section title="Audience">
      <Shares {...shown} title="Traffic sources" rows={traffic} />
      <SearchTerms {...shown} />
      <TimeCard
        title="Click-through"
        note="Clicks per impression of a thumbnail."
        rows={clicks}
        range={shown.range}
        tick={roundPercent}
        series={[{ name: 'Rate', type: 'line', of: ratioOf('clicks', 'impressions'), show: percent }]}
      />
      <AgeAndGender {...shown} />
      <Shares {...shown} title="Countries" rows={months} />
      <Shares {...shown} title="Devices" rows={devices} />
    </Section>
  );
}
