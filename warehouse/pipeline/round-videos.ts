// The statistics calls of a round: which videos it counts, and in what order.

import { sql } from 'kysely';
import { DAY, plus } from '../../common/time.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import type { Db } from '../database.ts';
import { anyOf, rowsOf, updateFor } from '../queries.ts';
import { type Round, updateRound } from './rounds.ts';

const YOUNG_FOR = 30 * DAY;
/** Each day the sixth of the videos that have waited longest goes first, so all are counted within a week. */
const DAYS_FOR_ALL = 6;
const WEEK = 7 * DAY;

/** How many calls a round may plan: for videos that are not counted today, and in all once those are in. */
export interface Room {
  daily: number;
  again: number;
}

/**
 * Plans the calls, 50 videos to each. Those that are not counted today come first: the ones that have waited longest, then the
 * young and the moving, then the rest. The others, and the removed ones that may have come back, take what room is left.
 */
export async function planCalls(
  trx: Db,
  { round_id, started_at }: Round,
  packing: NonNullable<Round['packing']>,
  room: Room,
  now: Date,
) {
  const byChannel = packing === 'by_channel' ? sql`channel_id` : sql`''`;
  await trx.deleteFrom('pipeline.round_videos').where('round_id', '=', round_id).execute();
  const query = sql<{ videos: number }>`
    with videos as (
      select
        channel_id, video_id, counted_at,
        removed_at is null and (counted_at >= ${quotaDay(now).startsAt}) is not true as is_daily,
        removed_at is null and (published_at > ${plus(now, -YOUNG_FOR)} or changed_at >= counted_at) is true as is_moving,
        ntile(${DAYS_FOR_ALL}) over (partition by removed_at is null order by counted_at nulls first) = 1 as is_oldest
      from pipeline.kept_videos join pipeline.round_channels using (channel_id)
      where round_id = ${round_id} and not is_private and (counted_at between ${started_at} and ${now}) is not true
    ),
    ranked as (
      select *, array[not is_daily, not (is_daily and is_oldest), not is_moving] as rank from videos
    ),
    packed as (
      select *, ${byChannel}::text as pack,
        row_number() over (order by rank, counted_at nulls first, channel_id, video_id) as place,
        (row_number() over (partition by ${byChannel}::text order by rank, counted_at nulls first, channel_id, video_id) - 1) / ${IDS_PER_CALL} as part
      from ranked
    ),
    calls as (
      select pack, part, row_number() over (order by min(place)) as call, bool_or(is_daily) as is_daily from packed group by 1, 2
    ),
    chosen as (
      select packed.*, call, call <= case when calls.is_daily then ${room.daily}::int else ${room.again}::int end as has_room
      from packed join calls using (pack, part)
    ),
    planned as (
      insert into pipeline.round_videos select ${round_id}, call, channel_id, array_agg(video_id) from chosen where has_room group by call, channel_id
    ),
    behind as (
      update pipeline.round_channels set is_behind = true
      where round_id = ${round_id} and channel_id in (select channel_id from chosen where is_daily and not has_room and counted_at < ${plus(now, -WEEK)})
    )
    select count(*)::int as videos from chosen where is_daily and not has_room`;
  const [leftOut] = await rowsOf(trx, query);
  await updateRound(trx, round_id, { packing, videos_left_out: leftOut?.videos ?? 0 });
}

export interface Call {
  call: number;
  has_failed: boolean;
  videos: { video_id: string; channel_id: string; is_removed: boolean }[];
}

/** The next calls, and the plan's last. Videos that always fail gather at its head, so the last shows whether Google is answering. */
export function nextCalls(db: Db, roundId: number, limit: number): Promise<Call[]> {
  const planned = sql`select distinct has_failed, call from pipeline.round_videos where round_id = ${roundId}`;
  const query = sql<Call>`
    select call, bool_or(has_failed) as has_failed, json_agg(json_build_object('video_id', id, 'channel_id', r.channel_id, 'is_removed', v.removed_at is not null)) as videos
    from pipeline.round_videos as r
    cross join unnest(video_ids) as id
    left join youtube.videos as v on v.video_id = id
    where round_id = ${roundId}
      and call = any (array(select call from (
        (${planned} order by has_failed, call limit ${limit - 1}) union (${planned} order by has_failed, call desc limit 1)) as chosen))
    group by call order by call`;
  return rowsOf(db, query);
}

export const finishCalls = (trx: Db, roundId: number, calls: number[]) =>
  trx.deleteFrom('pipeline.round_videos').where('round_id', '=', roundId).where('call', '=', anyOf(calls)).execute();

/** Puts a call that failed behind the others, in two halves, so that in the end only the video at fault is left. */
export async function halveCall(db: Db, roundId: number, { call, videos }: Call): Promise<void> {
  const second = videos.slice(Math.ceil(videos.length / 2)).map(({ video_id }) => video_id);
  await sql`
    with taken as (delete from pipeline.round_videos where round_id = ${roundId} and call = ${call} returning *),
    last as (select max(call) as call from pipeline.round_videos where round_id = ${roundId})
    insert into pipeline.round_videos
    select ${roundId}, last.call + 1 + (id = ${anyOf(second)})::int, channel_id, array_agg(id), true
    from taken cross join unnest(video_ids) as id cross join last group by 2, 3
  `.execute(db);
}

export const addSuspects = (trx: Db, round_id: number, channelId: string, videoIds: string[]) =>
  updateFor(trx, 'pipeline.round_channels', channelId, { round_id })
    .set('suspects', sql`array(select distinct unnest(suspects || ${videoIds}::text[]))`)
    .execute();
