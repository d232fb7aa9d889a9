import { type RawBuilder, sql } from 'kysely';
import type { Report } from '../../youtube/analytics-reports.ts';
import { pacificDay } from '../analytics/days.ts';
import type { Db } from '../database.ts';
import { countOf, deleteFor, type Row, selectFor, valuesOf } from '../queries.ts';

export type AnalyticsRead = Row<'pipeline.analytics_reads'>;
const READS = 'pipeline.analytics_reads';

/** When the Pacific day began, and the sync. */
export interface Occasion {
  dayAt: Date;
  syncAt: Date;
}

export async function noteReads(
  db: Db,
  channel_id: string,
  reports: Report[],
  subjects: string[],
  how: Pick<AnalyticsRead, 'outcome' | 'read_until' | 'reason' | 'read_at'>,
): Promise<void> {
  const refusals = how.outcome === 'refused' ? 1 : 0;
  await db
    .insertInto(READS)
    .values(reports.flatMap((report) => subjects.map((subject) => ({ ...how, channel_id, report, subject, refusals }))))
    .onConflict((conflict) =>
      conflict.columns(['channel_id', 'report', 'subject']).doUpdateSet({
        ...how,
        read_until: sql`coalesce(excluded.read_until, analytics_reads.read_until)`,
        refusals: refusals && sql`analytics_reads.refusals + 1`,
      }),
    )
    .execute();
}

export const readsOf = (db: Db, channelId: string, reports: Report[]) =>
  selectFor(db, READS, channelId, { report: reports }).selectAll().execute();

/** What is forgotten is read again from the first day. */
export const forgetReads = (db: Db, channelId: string, report?: Report[], subject?: string[]) =>
  deleteFor(db, READS, channelId, { ...(report && { report }), ...(subject && { subject }) }).execute();

/** The reason that is noted with a video's lifetime views when its stored days did not add up to them. */
export const DAYS_DIFFER = 'daysDiffer';

export const reportsRefusedSince = (db: Db, channelId: string, since: Date) =>
  valuesOf(
    selectFor(db, READS, channelId, { outcome: 'refused' }).select('report').distinct().where('read_at', '>=', since),
  );

export const countReadsSince = (db: Db, channelId: string, report: Report, since: Date) =>
  countOf(selectFor(db, READS, channelId, { report }).where('read_at', '>=', since));

const withReads = (db: Db, channelId: string, report: Report) =>
  db
    .selectFrom('youtube.videos as v')
    .leftJoin(`${READS} as r`, (join) =>
      join.on('r.channel_id', '=', channelId).on('r.report', '=', report).onRef('r.subject', '=', 'v.video_id'),
    )
    .where('v.channel_id', '=', channelId)
    .where('v.removed_at', 'is', null);

/** A first refusal is tried again at the next sync, and one that repeats once a day. */
const isOwed = ({ dayAt, syncAt }: Occasion) =>
  sql<boolean>`(r.read_at is null or r.refusals = 1 and r.read_at < ${syncAt} or r.refusals > 0 and r.read_at < ${dayAt})`;
const isDaily = (occasion: Occasion) => sql<boolean>`(${isOwed(occasion)} or r.read_at < ${occasion.dayAt})`;
const hasDaysAfter = (day: unknown) =>
  sql<boolean>`exists (select from analytics.video_days as d where d.video_id = v.video_id and d.day > coalesce(${day}, '-infinity'::date))`;

const mayHaveViews = sql<boolean>`(r.outcome = 'empty' and v.view_count = 0) is not true`;
const hasRead = (channelId: string, report: Report, test: RawBuilder<unknown>) =>
  sql<boolean>`exists (select from pipeline.analytics_reads as o where (o.channel_id, o.report, o.subject) = (${channelId}, ${report}, v.video_id) and ${test})`;

/** Videos whose days are due, with those that are read from the same day side by side. */
export const videosDueDays = (db: Db, channelId: string, report: Report, occasion: Occasion, limit: number) =>
  withReads(db, channelId, report)
    .select(['v.video_id', 'r.read_until', pacificDay('v.published_at').as('published_on')])
    .select(hasRead(channelId, 'lifetime_views', sql`o.reason = ${DAYS_DIFFER}`).as('did_differ'))
    .where(isDaily(occasion))
    .where(mayHaveViews)
    .orderBy('r.read_until', 'desc')
    .orderBy('v.published_at', 'desc')
    .limit(limit)
    .execute();

/** Videos whose days have been asked for, and have yet to be checked against their lifetime views. */
export const videosDueCheck = (db: Db, channelId: string, occasion: Occasion, limit: number) =>
  valuesOf(
    withReads(db, channelId, 'lifetime_views')
      .select('v.video_id')
      .where(isDaily(occasion))
      .where(mayHaveViews)
      .where('r.read_until', 'is', null)
      .where(hasRead(channelId, 'video_days', sql`o.outcome <> 'refused'`))
      .limit(limit),
  );

export const videosDueTypes = (db: Db, channelId: string, occasion: Occasion, limit: number) =>
  valuesOf(
    withReads(db, channelId, 'video_types')
      .select('v.video_id')
      .where(isDaily(occasion))
      .where(hasDaysAfter(null))
      .where(sql<boolean>`not exists (select from analytics.video_types as t where t.video_id = v.video_id)`)
      .limit(limit),
  );

const curves = (db: Db, channelId: string, limit: number) =>
  withReads(db, channelId, 'audience_retention')
    .select('v.video_id')
    .where(hasDaysAfter(sql`r.read_until`))
    .limit(limit);

export const videosOwedCurves = (db: Db, channelId: string, occasion: Occasion, limit: number) =>
  valuesOf(curves(db, channelId, limit).where(isOwed(occasion)).orderBy('v.published_at', 'desc'));

/** A curve settles as its video ages, so it rests for a quarter of that age, and at most 30 days. */
export function videosWithOldCurves(db: Db, channelId: string, { dayAt }: Occasion, limit: number) {
  const dueAt = sql<Date>`r.read_at + least(greatest(r.read_at - v.published_at, '0') / 4, '30 days')`;
  return valuesOf(curves(db, channelId, limit).where(dueAt, '<', dayAt).orderBy('v.published_at', 'desc'));
}

/** Videos whose report has been read, with how far: the oldest, whose days have settled, and others at random. */
export const sampleReads = (db: Db, channelId: string, report: Report, limit: number) =>
  withReads(db, channelId, report)
    .select(['v.video_id', 'r.read_until'])
    .where('r.read_until', 'is not', null)
    .orderBy(sql`v.published_at = min(v.published_at) over () and ${limit > 1}`, 'desc')
    .orderBy(sql`random()`)
    .limit(limit)
    .execute();

export const countCurrentVideos = (db: Db, channelId: string) =>
  countOf(selectFor(db, 'youtube.videos', channelId, { removed_at: null }));
