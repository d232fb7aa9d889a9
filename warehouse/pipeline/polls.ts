import { sql } from 'kysely';
import { HOUR, plus } from '../../common/time.ts';
import type { Db } from '../database.ts';
import { firstValue, lasting, valuesOf } from '../queries.ts';
import type { Transport } from './tables.ts';

// What is read between syncs: Super Chats while they flow, and the newest uploads of channels that record their chats.

/** Pausing a channel's schedule pauses its polls too. */
function watched(db: Db) {
  const paused = db
    .selectFrom('pipeline.schedules')
    .select('channel_id')
    .where('kind', '=', 'sync')
    .where('is_paused', '=', true);
  return db
    .selectFrom('pipeline.channels')
    .where((eb) => eb.and({ is_tracked: true, is_partial: false }))
    .where('channel_id', 'not in', paused);
}

const recording = (db: Db) => watched(db).where('live_chat', '<>', 'off');

const polled = (db: Db, resource: 'super_chats' | 'videos') => {
  const channels = (resource === 'videos' ? recording(db) : watched(db)).select('channel_id');
  return db
    .selectFrom('pipeline.resources')
    .where('resource', '=', resource)
    .where('channel_id', 'in', channels.where(sql<boolean>`${resource} <> all (skipped)`))
    .$if(resource === 'super_chats', (query) => query.where('next_poll_at', 'is not', null));
};

/** When the next poll of any channel is due. Undefined if there is none to wait for. */
export async function nextPollAt(db: Db): Promise<Date | undefined> {
  const times = polled(db, 'super_chats').select('next_poll_at').unionAll(polled(db, 'videos').select('next_poll_at'));
  return (await firstValue(times.orderBy('next_poll_at').limit(1))) ?? undefined;
}

/**
 * Takes the channels whose poll is due, and sets their next, in case nothing else does. That is `soonest` from now. While
 * polls fail it is a tenth of the outage so far, if that is longer, up to `latest`.
 */
export function claimPolls(db: Db, resource: 'super_chats' | 'videos', soonest: number, latest: number, now: Date) {
  const pause = sql`least(greatest((${now}::timestamptz - failing_since) / 10, ${lasting(soonest)}), ${lasting(latest)})`;
  const claim = db
    .updateTable('pipeline.resources')
    .set({ next_poll_at: sql`${now}::timestamptz + ${pause}` })
    .where('resource', '=', resource)
    .where('channel_id', 'in', polled(db, resource).select('channel_id'))
    // A time further off than any poll is set comes from a clock that was ahead.
    .where((eb) =>
      eb('next_poll_at', 'is', null)
        .or('next_poll_at', '<=', now)
        .or('next_poll_at', '>', plus(now, latest + HOUR)),
    );
  return valuesOf(claim.returning('channel_id'));
}

/** Streams of opted-in channels that are live, and whose chat nobody has begun to record. */
export function unrecordedStreams(db: Db) {
  const live = (table: 'youtube.videos' | 'youtube.live_broadcasts') =>
    db.selectFrom(table).select(['channel_id as of', 'live_chat_id']).where('removed_at', 'is', null);
  const videos = live('youtube.videos').select('video_id').where('live_status', '=', 'live');
  const broadcasts = live('youtube.live_broadcasts')
    .select('broadcast_id as video_id')
    .where('life_cycle_status', '=', 'live');
  return recording(db)
    .innerJoin(videos.unionAll(broadcasts).as('streams'), 'of', 'channel_id')
    .select(['video_id', 'channel_id', 'live_chat_id', 'live_chat as transport'])
    .distinctOn('video_id')
    .where('live_chat_id', 'is not', null)
    .where('video_id', 'not in', db.selectFrom('pipeline.live_captures').select('video_id'))
    .$narrowType<{ live_chat_id: string; transport: Transport }>()
    .execute();
}
