import type { Selectable } from 'kysely';
import type { ChannelRow } from '../../schema/channel.ts';
import { referenceKey } from '../../youtube/references.ts';
import type { Db } from '../database.ts';
import { upsert } from '../youtube/upsert.ts';
import type { PipelineTables } from './tables.ts';

export type RegisteredChannel = Selectable<PipelineTables['pipeline.channels']>;

const DEFAULT_SYNC_SECONDS = 6 * 3600;

/** Registers a channel, or tracks it again. A new one gets the default schedule. */
export async function registerChannel(db: Db, channel: ChannelRow, now: Date): Promise<void> {
  const { channel_id } = channel;
  await db.transaction().execute(async (trx) => {
    const known = await trx
      .selectFrom('pipeline.channels')
      .select('is_tracked')
      .where('channel_id', '=', channel_id)
      .executeTakeFirst();
    await trx
      .insertInto('pipeline.channels')
      .values({ channel_id, added_at: now })
      .onConflict((conflict) => conflict.column('channel_id').doUpdateSet({ is_tracked: true }))
      .execute();
    await upsert(trx, 'channels', [channel], now);
    if (known?.is_tracked) return;
    await trx
      .insertInto('pipeline.schedules')
      .values({ kind: 'sync', channel_id, every_seconds: DEFAULT_SYNC_SECONDS })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  });
}

/** Makes a channel known to reports and to `forget`, without having it synced. */
export async function noteChannel(db: Db, channel: ChannelRow, now: Date): Promise<void> {
  await db.transaction().execute(async (trx) => {
    await trx
      .insertInto('pipeline.channels')
      .values({ channel_id: channel.channel_id, added_at: now, is_tracked: false })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    await upsert(trx, 'channels', [channel], now);
  });
}

/** Stops syncing a channel and keeps its data and cursors. */
export async function untrackChannel(db: Db, channelId: string, now: Date): Promise<void> {
  await db.transaction().execute(async (trx) => {
    await trx
      .updateTable('pipeline.channels')
      .set((eb) => ({ is_tracked: false, lease: eb('lease', '+', 1) }))
      .where('channel_id', '=', channelId)
      .execute();
    await trx.deleteFrom('pipeline.schedules').where('channel_id', '=', channelId).execute();
    await trx.deleteFrom('pipeline.requests').where('channel_id', '=', channelId).execute();
    await trx
      .updateTable('pipeline.runs')
      .set({ status: 'failed', finished_at: now, error: 'The channel was removed while it was being synced.' })
      .where('channel_id', '=', channelId)
      .where('finished_at', 'is', null)
      .execute();
  });
}

export function listChannels(db: Db) {
  return db
    .selectFrom('pipeline.channels as c')
    .innerJoin('youtube.channels as y', 'y.channel_id', 'c.channel_id')
    .select(['c.channel_id', 'y.title', 'y.handle', 'c.is_tracked', 'c.captions', 'c.live_chat', 'c.report_types'])
    .orderBy('c.added_at')
    .orderBy('c.channel_id')
    .execute();
}

export type ListedChannel = Awaited<ReturnType<typeof listChannels>>[number];

/** Registered channels by the key of each reference that names them without a look-up. */
export async function channelsByReference(db: Db): Promise<Map<string, ListedChannel>> {
  const known = new Map<string, ListedChannel>();
  for (const channel of await listChannels(db)) {
    known.set(referenceKey({ kind: 'id', value: channel.channel_id }), channel);
    if (channel.handle?.startsWith('@'))
      known.set(referenceKey({ kind: 'handle', value: channel.handle.slice(1).normalize('NFC') }), channel);
  }
  return known;
}

export const storedChannel = (db: Db, channelId: string) =>
  db.selectFrom('youtube.channels').selectAll().where('channel_id', '=', channelId).executeTakeFirst();

export async function countTracked(db: Db): Promise<number> {
  const row = await db
    .selectFrom('pipeline.channels')
    .select((eb) => eb.fn.countAll<string>().as('count'))
    .where('is_tracked', '=', true)
    .executeTakeFirstOrThrow();
  return Number(row.count);
}
