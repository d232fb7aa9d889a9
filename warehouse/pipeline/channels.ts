import { sql } from 'kysely';
import type { ChannelRow } from '../../schema/channel.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import type { Db } from '../database.ts';
import { anyOf, deleteFor, insertRows, type Row, selectFor, updateFor, valuesOf } from '../queries.ts';
import { upsert } from '../youtube/upsert.ts';
import { EMPTY_ANSWER } from './gaps.ts';
import { lockChannel } from './lease.ts';
import { registered, resumeRun, takeRequests, updateRun } from './runs.ts';
import { scheduleNewChannel } from './schedules.ts';

export type RegisteredChannel = Row<'pipeline.channels'>;

export const readChannel = (db: Db, channelId: string): Promise<RegisteredChannel | undefined> =>
  selectFor(db, 'pipeline.channels', channelId).selectAll().executeTakeFirst();

export const updateChannels = (db: Db, channelIds: string[], values: Partial<RegisteredChannel>) =>
  updateFor(db, 'pipeline.channels', channelIds).set(values).execute();

export async function storeChannel(trx: Db, channel: ChannelRow, is_tracked: boolean, now: Date): Promise<void> {
  await trx
    .insertInto('pipeline.channels')
    .values({ channel_id: channel.channel_id, added_at: now, is_tracked })
    .onConflict((conflict) =>
      is_tracked ? conflict.column('channel_id').doUpdateSet({ is_tracked }) : conflict.doNothing(),
    )
    .execute();
  await upsert(trx, 'channels', [channel], now);
  await releaseHandles(trx, [channel], now);
}

/** A handle has one holder, so any other channel that is stored with one of these has lost it. */
export async function releaseHandles(trx: Db, holders: ChannelRow[], now: Date): Promise<void> {
  const handles = holders.flatMap(({ handle }) => handle ?? []);
  if (handles.length === 0) return;
  await trx
    .updateTable('youtube.channels')
    .set({ handle: null, changed_at: now })
    .where(sql<boolean>`lower(handle) in (select lower(unnest(${handles}::text[])))`)
    .where((eb) => eb.not(eb('channel_id', '=', anyOf(holders.map(({ channel_id }) => channel_id)))))
    .execute();
}

/** Makes a channel known to reports and to `forget`, without having it synced. */
export async function noteChannel(db: Db, channel: ChannelRow, now: Date): Promise<void> {
  await db.transaction().execute((trx) => storeChannel(trx, channel, false, now));
}

/**
 * Registers a whole channel, or tracks it again. One that was not being synced whole gets the default schedule, and true is
 * returned. `isChangedOnly` makes that the look-out's.
 */
export const registerChannel = (db: Db, channel: ChannelRow, now: Date, isChangedOnly = false): Promise<boolean> =>
  db.transaction().execute(async (trx) => {
    const { channel_id } = channel;
    const known = await readChannel(trx, channel_id);
    await storeChannel(trx, channel, true, now);
    if (known?.is_tracked && !known.is_partial) return false;
    if (known?.is_partial) {
      await updateChannels(trx, [channel_id], { is_partial: false, leases: {} });
      // What was current for a few videos is not so for the channel.
      await deleteFor(trx, 'pipeline.resources', channel_id, {
        resource: ['videos', 'comments'],
        watermark: null,
      }).execute();
    }
    await scheduleNewChannel(trx, channel_id, isChangedOnly);
    return true;
  });

/** Takes a channel out of the look-out's rounds, and says whether one still had work to do on it. */
async function leaveRounds(trx: Db, channelId: string): Promise<boolean> {
  await deleteFor(trx, 'pipeline.round_videos', channelId).execute();
  return (await valuesOf(deleteFor(trx, 'pipeline.round_channels', channelId).returning('is_done'))).includes(false);
}

/** Stops syncing a channel and keeps its data and cursors. */
export async function untrackChannel(trx: Db, channelId: string, now: Date): Promise<void> {
  await updateChannels(trx, [channelId], { is_tracked: false, leases: {} });
  await deleteFor(trx, 'pipeline.schedules', channelId).execute();
  await takeRequests(trx, channelId);
  await leaveRounds(trx, channelId);
  const error = 'The channel was removed while it was being synced.';
  await updateRun(trx, channelId, { status: 'failed', finished_at: now, error });
}

/** Ends a channel's run and drops its requests, and says whether it had either. Its cursors stay, and its workflow ends by itself. */
export const cancelRun = (db: Db, channelId: string, now: Date): Promise<boolean> =>
  db.transaction().execute(async (trx) => {
    await lockChannel(trx, channelId).execute();
    const requests = await takeRequests(trx, channelId);
    const wasInRound = await leaveRounds(trx, channelId);
    // A request that has not begun gets a run all the same, so that a command which waits for it can say what became of it.
    if (!(await resumeRun(trx, channelId, requests[0], now))) return wasInRound;
    await updateRun(trx, channelId, { status: 'cancelled', finished_at: now });
    await updateChannels(trx, [channelId], { cancelled_at: now, leases: {} });
    return true;
  });

const OPTIONS = [
  'is_tracked',
  'captions',
  'caption_videos',
  'live_chat',
  'report_types',
  'skipped',
  'is_partial',
] as const;
const listed = (db: Db) => registered(db).select(['c.channel_id', 'title', 'handle', ...OPTIONS]);

export const listChannels = (db: Db) => listed(db).execute();

export type ListedChannel = Awaited<ReturnType<typeof listChannels>>[number];

/**
 * Registered channels by the key of each reference that names them without a look-up. A handle is the one that the channel
 * had when it was last read. `isCurrent` leaves out those of channels that are gone, or may be.
 */
export async function channelsByReference(db: Db, { isCurrent = false } = {}): Promise<Map<string, ListedChannel>> {
  const known = new Map<string, ListedChannel>();
  const unanswered = db
    .selectFrom('pipeline.gaps')
    .select('channel_id')
    .where((eb) => eb.and({ subject: 'channel', reason: EMPTY_ANSWER }))
    .where('filled_at', 'is', null);
  const isMissing = sql<boolean>`removed_at is not null or c.channel_id in ${unanswered}`.as('is_missing');
  for (const { is_missing, ...channel } of await listed(db).select(isMissing).execute()) {
    known.set(referenceKey({ kind: 'id', value: channel.channel_id }), channel);
    if (channel.handle?.startsWith('@') && !(isCurrent && is_missing))
      known.set(referenceKey({ kind: 'handle', value: channel.handle.slice(1).normalize('NFC') }), channel);
  }
  return known;
}

/** Channels that were asked for when no unit was left to look them up. */
export const pendingChannels = (db: Db) => db.selectFrom('pipeline.pending_channels').selectAll().execute();

export async function replacePending(db: Db, tried: ChannelReference[], waiting: ChannelReference[]): Promise<void> {
  if (tried.length === 0) return;
  const table = 'pipeline.pending_channels';
  const values = tried.map(({ value }) => value);
  await db.transaction().execute(async (trx) => {
    await trx.deleteFrom(table).where('value', '=', anyOf(values)).execute();
    await insertRows(trx, table, waiting);
  });
}
