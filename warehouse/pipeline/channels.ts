import { sql } from 'kysely';
import { HOUR, SECOND } from '../../common/time.ts';
import type { ChannelRow } from '../../schema/channel.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import type { Db } from '../database.ts';
import { anyOf, deleteFor, insertRows, type Row, selectFor, updateFor } from '../queries.ts';
import { upsert } from '../youtube/upsert.ts';
import { EMPTY_ANSWER } from './gaps.ts';
import { lockChannel } from './lease.ts';
import { registered, resumeRun, takeRequests, updateRun } from './runs.ts';

export type RegisteredChannel = Row<'pipeline.channels'>;

const DEFAULT_SYNC_EVERY = 6 * HOUR;

export const readChannel = (db: Db, channelId: string): Promise<RegisteredChannel | undefined> =>
  selectFor(db, 'pipeline.channels', channelId).selectAll().executeTakeFirst();

export const updateChannels = (db: Db, channelIds: string[], values: Partial<RegisteredChannel>) =>
  updateFor(db, 'pipeline.channels', channelIds).set(values).execute();

async function storeChannel(trx: Db, channel: ChannelRow, is_tracked: boolean, now: Date): Promise<void> {
  await trx
    .insertInto('pipeline.channels')
    .values({ channel_id: channel.channel_id, added_at: now, is_tracked })
    .onConflict((conflict) =>
      is_tracked ? conflict.column('channel_id').doUpdateSet({ is_tracked }) : conflict.doNothing(),
    )
    .execute();
  await upsert(trx, 'channels', [channel], now);
  await releaseHandle(trx, channel, now);
}

/** A handle has one holder, so any other channel that is stored with it has lost it. */
export async function releaseHandle(trx: Db, { channel_id, handle }: ChannelRow, now: Date): Promise<void> {
  if (!handle) return;
  await trx
    .updateTable('youtube.channels')
    .set({ handle: null, changed_at: now })
    .where(sql`lower(handle)`, '=', sql`lower(${handle})`)
    .where('channel_id', '<>', channel_id)
    .execute();
}

/** Makes a channel known to reports and to `forget`, without having it synced. */
export async function noteChannel(db: Db, channel: ChannelRow, now: Date): Promise<void> {
  await db.transaction().execute((trx) => storeChannel(trx, channel, false, now));
}

/** Registers a channel, or tracks it again. One that was not tracked gets the default schedule. */
export async function registerChannel(db: Db, channel: ChannelRow, now: Date): Promise<void> {
  const { channel_id } = channel;
  await db.transaction().execute(async (trx) => {
    const known = await readChannel(trx, channel_id);
    await storeChannel(trx, channel, true, now);
    if (known?.is_tracked) return;
    await trx
      .insertInto('pipeline.schedules')
      .values({ kind: 'sync', channel_id, every_seconds: DEFAULT_SYNC_EVERY / SECOND })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  });
}

/** Stops syncing a channel and keeps its data and cursors. */
export async function untrackChannel(db: Db, channelId: string, now: Date): Promise<void> {
  await db.transaction().execute(async (trx) => {
    await updateChannels(trx, [channelId], { is_tracked: false, leases: {} });
    await deleteFor(trx, 'pipeline.schedules', channelId).execute();
    await takeRequests(trx, channelId);
    const error = 'The channel was removed while it was being synced.';
    await updateRun(trx, channelId, { status: 'failed', finished_at: now, error });
  });
}

/** Ends a channel's run and drops its requests, and says whether it had either. Its cursors stay, and its workflow ends by itself. */
export const cancelRun = (db: Db, channelId: string, now: Date): Promise<boolean> =>
  db.transaction().execute(async (trx) => {
    await lockChannel(trx, channelId).execute();
    const requests = await takeRequests(trx, channelId);
    // A request that has not begun gets a run all the same, so that a command which waits for it can say what became of it.
    if (!(await resumeRun(trx, channelId, requests[0], now))) return false;
    await updateRun(trx, channelId, { status: 'cancelled', finished_at: now });
    await updateChannels(trx, [channelId], { cancelled_at: now, leases: {} });
    return true;
  });

const OPTIONS = ['is_tracked', 'captions', 'caption_videos', 'live_chat', 'report_types'] as const;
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
