import { distinctBy } from '../../common/lists.ts';
import type { Figures } from '../../schema/analytics.ts';
import { publishingDays } from '../../warehouse/analytics/days.ts';
import type { TableFigures } from '../../warehouse/analytics/figures.ts';
import { tableOfReport } from '../../warehouse/analytics/tables.ts';
import { type Query, queryAnalytics } from '../../youtube/analytics.ts';
import { REPORTS } from '../../youtube/analytics-reports.ts';
import type { Reading } from '../paging/reader.ts';

/** A stream is counted as live and later as on demand, so a video can have several types. The most viewed is its own. */
function mainTypes(rows: Figures[]): Figures[] {
  const known = rows.filter(({ content_type }) => !/unspecified/.test(String(content_type)));
  known.sort((a, b) => Number(a.views) - Number(b.views));
  return distinctBy(known, (row) => row.video_id).map(({ video_id, content_type }) => ({ video_id, content_type }));
}

/** Google documents a stream's position as a minute, and Studio's own files give that minute in seconds. */
function inMinutes(rows: Figures[]): Figures[] {
  const areSeconds = rows.length > 1 && rows.every(({ minute }) => Number(minute) % 60 === 0);
  return areSeconds ? rows.map((row) => ({ ...row, minute: Number(row.minute) / 60 })) : rows;
}

/** Videos of different ages share a query, and Google can give each a row of zeros for the days before it existed. */
async function sincePublishing({ db, channelId }: Reading, { report, videoIds = [] }: Query, rows: Figures[]) {
  const published = await publishingDays(db, channelId, videoIds);
  const isTooEarly = (row: Figures) => String(row.day) < (published.get(row.video_id) ?? '');
  return rows.filter((row) => !isTooEarly(row) || REPORTS[report].metrics.some((metric) => row[metric]));
}

/** Gives the rows what only their query says, such as their month, and drops those that it did not ask for. */
async function tableRows(reading: Reading, query: Query, rows: Figures[]): Promise<Figures[]> {
  const { report, from, until, videoIds } = query;
  const { series, videos, source } = REPORTS[report];
  const having = (more: Figures) => rows.map((row) => ({ ...row, ...more }));
  if (report === 'search_terms') return having({ period_start: from, period_end: until });
  if (!videoIds) return series ? rows : having({ month: from, ...(source && { traffic_source: source }) });
  if (report === 'stream_minutes') return inMinutes(having({ video_id: videoIds[0] }));
  if (videos === 'one') return having({ video_id: videoIds[0] });
  const asked = rows.filter(({ video_id }) => videoIds.includes(String(video_id)));
  if (report === 'video_types') return mainTypes(asked);
  return series ? sincePublishing(reading, query, asked) : asked;
}

export const ask = ({ youtube, context, channelId }: Reading, query: Query, canShrink = false) =>
  queryAnalytics(youtube, context.pacers.analytics, channelId, query, canShrink);

/** Asks for a report, and gives its rows as their table takes them. */
export async function fetchFigures(reading: Reading, query: Query, canShrink = false): Promise<TableFigures> {
  const { rows, rejected } = await ask(reading, query, canShrink);
  return { query, table: tableOfReport(query.report), rejected, rows: await tableRows(reading, query, rows) };
}
