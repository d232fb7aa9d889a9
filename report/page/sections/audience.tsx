import { useMemo } from 'preact/hooks';
import { groupBy, sumOf } from '../../../common/lists.ts';
import { lastOfMonth } from '../../../common/time.ts';
import { nameOfPeriod, type Range } from '../../calendar.ts';
import { percent, roundPercent, whole } from '../../figures.ts';
import type { Part } from '../../model.ts';
import { Chart } from '../charts/chart.tsx';
import { TimeCard } from '../charts/time-card.tsx';
import { Card, Empty, type Ranked, Ranking, Section, type Shown } from '../parts.tsx';
import { ratio, ratioOf, totalOf, touchedBy, touches } from '../periods.ts';
import { useIsPrinting } from '../printing.ts';
import { figures, Table, words } from '../table.tsx';

type Counted = Part<'views'> & { title?: string | null };

const LISTED = 8;
const PRINTED_TERMS = 12;

const regions = new Intl.DisplayNames('en', { type: 'region' });
const countryOf = (code: string) => (/^[A-Z]{2}$/.test(code) && regions.of(code)) || code;

/** Views by label, largest first. */
function byLabel(rows: Counted[], range: Range, lastDay: string) {
  const { touched, span } = touchedBy(rows, range, lastDay);
  const totals = [...groupBy(touched, ({ label }) => label)]
    .map(([label, each]) => ({ label, name: each[0]?.title ?? label, views: totalOf('views')(each) ?? 0 }))
    .filter(({ views }) => views > 0);
  return {
    totals: totals.sort((a, b) => b.views - a.views),
    covered: span ? `, ${nameOfPeriod(span)}` : '',
  };
}

type Listing = Shown & { title: string; rows: Counted[] };

function Shares({
  title,
  rows,
  range,
  channel,
  nameOf = (label) => label,
}: Listing & { nameOf?: (label: string) => string }) {
  if (rows.length === 0) return null;
  const { totals, covered } = byLabel(rows, range, channel.lastDay);
  const all = sumOf(totals, ({ views }) => views);
  const items = totals.slice(0, LISTED).map(({ label, views }): Ranked => [nameOf(label), views / all]);
  const others = sumOf(totals.slice(LISTED), ({ views }) => views);
  return (
    <Card title={title} note={`Share of views${covered}.`}>
      <Ranking items={others > 0 ? [...items, ['All others', others / all]] : items} show={percent} />
    </Card>
  );
}

/** For a list of which only the top is known, so that shares would be too large. */
function Counts({ title, what, rows, range, channel }: Listing & { what: string }) {
  if (rows.length === 0) return null;
  const { totals, covered } = byLabel(rows, range, channel.lastDay);
  return (
    <Card title={title} note={`${what}${covered}.`}>
      <Ranking items={totals.slice(0, LISTED).map(({ name, views }) => [name, views])} show={whole} />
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
    <Card title="Age and gender" note={`Share of views${span ? `, ${nameOfPeriod(span)}` : ''}.`}>
      {span ? <Chart label="Age and gender" drawing={{ points, series, tick: roundPercent }} /> : <Empty />}
    </Card>
  );
}

function SearchTerms({ channel, range }: Shown) {
  const isPrinting = useIsPrinting();
  if (channel.terms.length === 0) return null;
  const { totals, covered } = byLabel(channel.terms, range, channel.lastDay);
  type Term = (typeof totals)[number];
  const columns = [words<Term>('Term', ({ label }) => label), figures<Term>('Views', ({ views }) => views, whole)];
  return (
    <Card title="Search terms" note={`From the top 25 of each month or year${covered}.`}>
      <Table
        label="Search terms"
        rows={isPrinting ? totals.slice(0, PRINTED_TERMS) : totals}
        columns={columns}
        sortedBy="Views"
        pageSize={6}
      />
    </Card>
  );
}

const byMonth = <Row extends { day: string }>(rows: Row[]) =>
  [...groupBy(rows, ({ day }) => day)].flatMap(([day, ofMonth]) => {
    const until = lastOfMonth(day);
    return ofMonth.map((row) => ({ ...row, until }));
  });

const SERVICES: Record<string, string> = { WHATS_APP: 'WhatsApp', COPY_PASTE: 'Copied link', LINKEDIN: 'LinkedIn' };

/** YouTube's word for a service, such as TEXT_MESSAGE, in plain letters. */
const serviceOf = (code: string) => SERVICES[code] ?? code.charAt(0) + code.slice(1).toLowerCase().replaceAll('_', ' ');

/** What only an owner is told. */
export function Audience(shown: Shown) {
  const { traffic, devices, places, subscribed, audience, terms, clicks } = shown.channel;
  const monthly = useMemo(() => {
    const { countries, sites, suggesters, playlists, sharing } = shown.channel;
    return {
      countries: byMonth(countries),
      sites: byMonth(sites),
      suggesters: byMonth(suggesters).map((row) => ({ ...row, title: row.title ?? `youtu.be/${row.label}` })),
      playlists: byMonth(playlists),
      sharing: byMonth(sharing).map(({ shares, ...row }) => ({ ...row, label: serviceOf(row.label), views: shares })),
    };
  }, [shown.channel]);
  const lists: { day: string; until?: string }[][] = [
    traffic,
    devices,
    places,
    subscribed,
    audience,
    terms,
    clicks,
    ...Object.values(monthly),
  ];
  if (!lists.some((rows) => rows.some((row) => touches(shown.range, row)))) return null;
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
      <Shares {...shown} title="Countries" rows={monthly.countries} nameOf={countryOf} />
      <Shares {...shown} title="Devices" rows={devices} />
      <Shares {...shown} title="Subscribed or not" rows={subscribed} />
      <Shares {...shown} title="Where it was played" rows={places} />
      <Counts {...shown} title="Outside sites" what="Views, from each month's top 25" rows={monthly.sites} />
      <Counts {...shown} title="Suggested by" what="Views, from each month's top 25 videos" rows={monthly.suggesters} />
      <Counts {...shown} title="Playlists" what="Views within each month's top 25" rows={monthly.playlists} />
      <Counts {...shown} title="Sharing" what="Shares made with YouTube's button" rows={monthly.sharing} />
    </Section>
  );
}
