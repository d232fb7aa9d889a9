// Google gives no row for what it has revised to nothing. But a reply can also be cut short, so a stored row that a reply
// lacks is taken for revised only on evidence.

import { type RawBuilder, sql } from 'kysely';
import { groupBy, sumOf } from '../../common/lists.ts';
import { claimOf } from '../../resources/index.ts';
import type { Figures } from '../../schema/analytics.ts';
import { REPORTS } from '../../youtube/analytics-reports.ts';
import type { Db } from '../database.ts';
import { anyOf, names, recordset, rowsOf } from '../queries.ts';
import type { TableFigures } from './figures.ts';

type Test = RawBuilder<unknown>;

/** The columns by which a table's key can name a period. */
const PERIODS = ['day', 'month', 'period_start'] as const;
type Period = (typeof PERIODS)[number];

const ITS_DAY = sql`day = whole.period`;
const ITS_MONTH = sql`day >= whole.period and day < whole.period + interval '1 month'`;

/** Google rounds each percentage. */
const WHOLE_PERCENTAGE = 99;

const distinctValues = (rows: Figures[], column: keyof Figures) => [...new Set(rows.map((row) => row[column]))];

/** The row would have come before the reply's last, so no cut explains its absence. */
function wasPassedOver({ query, rows }: TableFigures, period: Period): Test {
  const { series, top, metrics } = REPORTS[query.report];
  const [metric] = metrics;
  if (top)
    return sql`${sql.id('stored', metric)} > ${Math.min(...rows.map((row) => Number(row[metric] ?? Infinity)))}::numeric`;
  if (!series) return sql.lit(sumOf(rows, (row) => Number(row.viewer_percentage ?? 0)) >= WHOLE_PERCENTAGE);
  const isEarlier = sql`${sql.id('stored', period)} < ${distinctValues(rows, period).sort().at(-1)}`;
  // A video that has just been deleted is left out of every day, and its views still count.
  return query.videoIds
    ? sql`${isEarlier} and stored.video_id = ${anyOf(distinctValues(rows, 'video_id'))}`
    : isEarlier;
}

/** Without the rows that the reply lacks, the parts of the period already come to the channel's total. */
function isAccountedFor(channelId: string, { query, table, rows }: TableFigures, period: Period): Test {
  const { metrics, top } = REPORTS[query.report];
  const metric = metrics.find((name) => name === 'views' || name === 'shares');
  // A list of the top few lacks rows by design.
  if (!metric || Number.isFinite(top)) return sql`false`;
  const sums = [...groupBy(rows, (row) => row[period])].map(([key, parts]) => [
    key,
    sumOf(parts, (row) => Number(row[metric] ?? 0)),
  ]);
  const given = sql`(${JSON.stringify(Object.fromEntries(sums))}::jsonb ->> whole.period::text)::numeric`;
  const sum = (from: string, test: Test) =>
    sql`(select sum(${sql.id(metric)}) from ${sql.table(from)} where channel_id = ${channelId} and ${test})`;
  const total = sum('analytics.channel_days', period === 'day' ? ITS_DAY : ITS_MONTH);
  // Other videos' rows may not have been revised yet, so only an exact sum shows that nothing is left for this one.
  const others = query.videoIds && sum(table, sql`${ITS_DAY} and video_id <> all (${query.videoIds}::text[])`);
  const test = others ? sql`${given} + coalesce(${others}, 0) = ${total}` : sql`${given} >= ${total}`;
  return sql`exists (select from (select ${sql.id('stored', period)} as period) as whole where ${test})`;
}

/** Picks the rows `stored` that the reply shows to be revised to nothing. Undefined if it can show none. */
function revisedAway(channelId: string, figures: TableFigures) {
  const { table, rows, query, rejected } = figures;
  const key = claimOf(table).key.filter((name) => name !== 'channel_id');
  const period = key.find((name): name is Period => PERIODS.some((each) => each === name));
  const metrics = REPORTS[query.report].metrics.filter((name) => name in (rows[0] ?? {}));
  // A row that could not be read may be the very one that seems to be lacking.
  if (!period || key.length === 1 || metrics.length === 0 || rejected.length > 0) return undefined;
  const source = rows[0]?.traffic_source;
  const tests = [
    sql`stored.channel_id = ${channelId}`,
    sql`${sql.id('stored', period)} = ${anyOf(distinctValues(rows, period))}`,
    ...(query.videoIds ? [sql`stored.video_id = ${anyOf(query.videoIds)}`] : []),
    ...(source ? [sql`stored.traffic_source = ${source}`] : []),
    sql`0 <> any (array[${names(metrics, 'stored')}])`,
  ];
  // The case keeps the costly sums for the few rows that the reply lacks.
  const test = sql`${sql.join(tests, sql` and `)} and case
    when (${names(key, 'stored')}) not in (select ${names(key)} from ${recordset(table, JSON.stringify(rows, key))})
    then ${wasPassedOver(figures, period)} or ${isAccountedFor(channelId, figures, period)} end`;
  return { key, metrics, test };
}

/** Sets those rows' figures to zero, and returns how many it changed. The reply's own rows must be stored first. */
export async function zeroRevisedAway(db: Db, channelId: string, figures: TableFigures): Promise<number> {
  const found = revisedAway(channelId, figures);
  if (!found) return 0;
  const zeros = found.metrics.map((name) => (name.startsWith('average_') ? sql`null` : sql`0`));
  const result = await sql`
    update ${sql.table(figures.table)} as stored set (${names(found.metrics)}) = row(${sql.join(zeros)}) where ${found.test}
  `.execute(db);
  return Number(result.numAffectedRows);
}

/** Those rows, each with its key as one text. */
export async function findRevisedAway(db: Db, channelId: string, figures: TableFigures) {
  const found = revisedAway(channelId, figures);
  if (!found) return [];
  const query = sql<{ id: string; row: Figures }>`
    select concat_ws(' ', ${names(found.key)}) as id, to_json(stored) as row from ${sql.table(figures.table)} as stored where ${found.test}`;
  return rowsOf(db, query);
}
