import { sql } from 'kysely';
import type { WhenDeleted } from '../resources/declaration.ts';
import type { ClaimedTable, Resource } from '../resources/index.ts';
import { VIDEO_REPORTS } from '../youtube/analytics-reports.ts';
import type { Db } from './database.ts';
import { dropCursors } from './pipeline/cursors.ts';
import { endLease } from './pipeline/lease.ts';
import { anyOf, deleteFor, updateFor } from './queries.ts';
import { noteCommentsLost } from './youtube/comment-counts.ts';
import { workOutDaysAgain } from './youtube/statistics.ts';
import { NEVER, noteVideosLost, updateChecks } from './youtube/videos.ts';

/** Rows that retention has deleted from one table of one channel, at `now`, for being older than `limit`. */
export interface Loss extends Record<'now' | 'limit', Date> {
  channel_id: string;
  table: ClaimedTable;
  /** Where to ask again for those that YouTube may still have: the ids of videos or playlists, or the channel's. */
  parents: string[];
}

/** The column that gives `Loss.parents`, for the kinds of loss that have them. */
const PARENTS: Partial<Record<WhenDeleted, string>> = {
  listAgain: 'channel_id',
  lookUpVideos: 'video_id',
  walkVideos: 'video_id',
  listCaptions: 'video_id',
  listPlaylistItems: 'playlist_id',
  workOutDaysAgain: 'video_id',
};

/** For a deleted row `t`: what goes into `Loss.parents`. */
export function parentIfCurrent({ whenDeleted = 'nothing', removal = 'removed_at' }: Partial<ClaimedTable> = {}) {
  const parent = PARENTS[whenDeleted];
  if (whenDeleted === 'workOutDaysAgain') return sql`t.video_id`;
  return parent ? sql`case when t.${sql.id(removal)} is null then t.${sql.id(parent)} end` : sql`null::text`;
}

/** A listing under way has passed rows that are now gone, so it is begun again or dropped. */
async function forgetReading(trx: Db, { channel_id, table, parents, now, limit }: Loss): Promise<void> {
  const resource = table.resource as Resource;
  const readWhole = updateFor(trx, 'pipeline.resources', channel_id, { resource }).set({ read_whole_at: null });
  const restart = updateFor(trx, 'pipeline.cursors', channel_id, { resource, subject: '' }).set({
    paging: null,
    state: sql`state - 'seen'`,
  });
  // Public rows that stay are kept by that time, so it goes only if it is old. An owner's rows have all gone.
  const keepsOthers = table.access === 'public' && table.keptFor === 'whileListed';
  const unlisted = keepsOthers ? readWhole.where('read_whole_at', '<', limit) : readWhole;
  const listAgain = () => unlisted.execute().then(() => restart.execute());
  const isGone = sql<boolean>`report = ${anyOf(VIDEO_REPORTS)} and not exists (select from youtube.videos where video_id = subject)`;
  const grantEnded = sql<boolean>`channel_id in (select channel_id from pipeline.channels where grant_ended_at is not null)`;
  const steps: Record<Exclude<WhenDeleted, 'workOutDaysAgain'>, () => Promise<unknown>> = {
    nothing: async () => {},
    listAgain,
    lookUpVideos: () => noteVideosLost(trx, parents).then(listAgain),
    // If all videos have aged, one channel-wide listing is cheaper than a walk of each. One that is under way goes on, or a
    // listing that takes over 30 days would never end.
    walkVideos: () =>
      noteCommentsLost(trx, parents, now).then(() => readWhole.where('read_whole_at', '<', limit).execute()),
    listCaptions: () => updateChecks(trx, parents, { captions_signature: null }),
    listPlaylistItems: () => deleteFor(trx, 'pipeline.playlist_checks', channel_id, { playlist_id: parents }).execute(),
    async queryAgain() {
      await dropCursors(trx, channel_id, { resource });
      await deleteFor(trx, 'pipeline.analytics_reads', channel_id)
        .where((eb) => eb.or([grantEnded, isGone]))
        .execute();
    },
    downloadAgain: () => deleteFor(trx, 'pipeline.report_days', channel_id).execute(),
  };
  if (table.whenDeleted === 'workOutDaysAgain') return workOutDaysAgain(trx, channel_id, parents);
  await endLease(trx, channel_id, resource);
  if (table.whenDeleted !== 'lookUpVideos') await dropCursors(trx, channel_id, { resource, subject: parents });
  await steps[table.whenDeleted]();
}

/** Forgets that the deleted rows were read, so that a sync fetches again what it can. */
export async function forgetReadings(trx: Db, loss: Loss): Promise<void> {
  const { whenDeleted, name } = loss.table;
  if (PARENTS[whenDeleted] ? loss.parents.length > 0 : whenDeleted !== 'nothing') await forgetReading(trx, loss);
  if (name !== 'youtube.videos') return;
  await deleteFor(trx, 'pipeline.video_checks', loss.channel_id)
    .where(
      sql<boolean>`read_at <> ${NEVER} and not exists (select from youtube.videos as v where v.video_id = video_checks.video_id)`,
    )
    .execute();
}
