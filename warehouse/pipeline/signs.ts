// What the warehouse knows of a round's channels once their counts are in. activities/look-out/rules.ts says what follows from it.

import { sql } from 'kysely';
import { groupBy } from '../../common/lists.ts';
import { LOOK_OUT, SWEEP_AFTER } from '../../common/policies.ts';
import { DAY, plus } from '../../common/time.ts';
import type { Resource } from '../../resources/index.ts';
import type { Db } from '../database.ts';
import { anyOf, type Row, rowsOf, updateFor } from '../queries.ts';
import { NEVER } from '../youtube/videos.ts';
import { EMPTY_ANSWER } from './gaps.ts';
import { TIER } from './ledger.ts';

type Flags<Name extends string> = Record<Name, boolean | null>;

export type ResourceSigns = Pick<
  Row<'pipeline.resources'>,
  'channel_id' | 'resource' | 'started_at' | 'skip_reason' | 'seen_count' | 'is_due'
> &
  Flags<
    | 'is_unfinished'
    | 'has_failed'
    | 'was_read_whole'
    | 'was_searched'
    | 'is_doubted'
    | 'is_in_question'
    | 'has_urgent_gap'
    | 'has_due_gap'
  >;

export interface Signs
  extends Pick<Row<'pipeline.channels'>, 'channel_id' | 'is_partial' | 'skipped'>,
    Pick<Row<'pipeline.round_channels'>, 'was_found' | 'is_behind' | 'suspects'>,
    Flags<'is_gone' | 'was_missing' | 'has_grant' | 'has_open_run' | 'has_calls_left'>,
    Flags<
      | 'has_private_videos'
      | 'has_lost_videos'
      | 'has_stream'
      | 'have_comments_moved'
      | 'has_unsearched'
      | 'has_doubt'
      | 'has_loss'
    > {
  video_count: string | null;
  resources: ResourceSigns[];
}

function resourceSigns(db: Db, channelIds: string[], now: Date) {
  const query = sql<ResourceSigns>`
    with gaps as (
      select channel_id, resource, bool_or(reason = ${EMPTY_ANSWER}) as is_in_question,
        bool_or(reason = ${EMPTY_ANSWER} or is_failure and resource <> 'captions' and not is_dismissed) as has_urgent_gap,
        bool_or(missed_from is null and case when cursor is null then (channel_id, subject) in (select channel_id, subject from pipeline.gap_problems)
          else (retry_at > ${now}) is not true end) as has_due_gap
      from pipeline.gaps where filled_at is null and channel_id = ${anyOf(channelIds)} group by 1, 2
    ),
    queued as (
      select distinct channel_id, resource, true as is_queued from pipeline.cursors where tier < ${TIER.sweep} and channel_id = ${anyOf(channelIds)}
    )
    select channel_id, resource, started_at, skip_reason, seen_count, is_due, is_in_question, has_urgent_gap, has_due_gap,
      is_due or waiting is not null or is_queued as is_unfinished, error is not null as has_failed,
      read_whole_at is not null as was_read_whole, reached_at is not null as was_searched, doubted_at is not null as is_doubted
    from pipeline.resources
    left join gaps using (channel_id, resource)
    left join queued using (channel_id, resource)
    where channel_id = ${anyOf(channelIds)}`;
  return rowsOf(db, query);
}

export async function signsOf(db: Db, roundId: number, channelIds: string[], now: Date): Promise<Signs[]> {
  const query = sql<Signs>`
    with videos as (
      select channel_id,
        bool_or(is_private) as has_private_videos,
        bool_or(live_status = 'live' or live_status = 'upcoming' and scheduled_start_at between ${plus(now, -7 * DAY)} and ${now}) as has_stream,
        -- A count that reads 0 is never taken as seen, so it counts as a move only until it is in doubt.
        bool_or(comment_count <> coalesce(seen_count, base_count, 0) and (comment_count > 0 or doubt is null)) filter (where is_walkable) as have_comments_moved,
        bool_or(surplus is null and comment_count > 0) filter (where is_walkable) as has_unsearched,
        bool_or(doubt is not null) filter (where is_walkable) as has_doubt,
        bool_or(doubt = 'loss' and comment_count is not null) filter (where is_walkable) as has_loss
      from pipeline.kept_videos
      cross join lateral (select wants_comments and not is_private and (retry_at > ${now}) is not true as is_walkable) as walkable
      where channel_id = ${anyOf(channelIds)} and removed_at is null
      group by 1
    )
    select videos.*, channel_id, is_partial, skipped, was_found, is_behind, suspects, video_count, y.removed_at is not null as is_gone,
      channel_id in (select channel_id from pipeline.gaps where filled_at is null and subject = 'channel') as was_missing,
      channel_id in (select channel_id from credentials.grants) as has_grant,
      channel_id in (select channel_id from pipeline.runs where finished_at is null) as has_open_run,
      exists (select from pipeline.round_videos as v where (v.channel_id, v.round_id) = (r.channel_id, r.round_id)) as has_calls_left,
      exists (select from pipeline.video_checks as k where k.channel_id = r.channel_id and read_at = ${NEVER}) as has_lost_videos
    from pipeline.round_channels as r
    join pipeline.channels using (channel_id)
    join youtube.channels as y using (channel_id)
    left join videos using (channel_id)
    where round_id = ${roundId} and channel_id = ${anyOf(channelIds)}`;
  const resources = groupBy(await resourceSigns(db, channelIds, now), ({ channel_id }) => channel_id);
  return (await rowsOf(db, query)).map((channel) => ({
    ...channel,
    resources: resources.get(channel.channel_id) ?? [],
  }));
}

/** Notes that the look-out found no sign of a change, which keeps the resource from turning stale. */
export const noteUnchanged = (db: Db, channelIds: string[], resource: Resource, checked_at: Date) =>
  updateFor(db, 'pipeline.resources', channelIds, { resource }).set({ checked_at }).execute();

export interface DueSweep {
  channel_id: string;
  resources: Resource[];
  /** When the rows that have waited longest were last read. */
  read_at: Date;
}

/** The round's channels whose sweep is due or unfinished, the oldest first. One that found nothing to queue rests for a day. */
export function dueSweeps(db: Db, roundId: number, now: Date): Promise<DueSweep[]> {
  const ofRound = sql`channel_id in (select channel_id from pipeline.round_channels where round_id = ${roundId} and was_found)`;
  const query = sql<DueSweep>`
    with readings as (
      select channel_id, resource, read_whole_at as read_at from pipeline.resources where resource in ('videos', 'comments', 'playlists') and ${ofRound}
      union all
      select channel_id, 'playlists', min(read_at) from pipeline.playlist_checks where read_at > ${NEVER} and ${ofRound} group by 1
      union all
      select channel_id, unnest(array['videos', 'comments']), unnest(array[min(read_at), min(walked_at) filter (where wants_comments and comment_count > 0)])
      from pipeline.kept_videos where removed_at is null and not is_private and ${ofRound} group by 1
    ),
    oldest as (select channel_id, resource, min(read_at) as read_at from readings group by 1, 2)
    select channel_id, array_agg(resource order by resource) as resources, coalesce(min(read_at), ${now}) as read_at
    from oldest
    join pipeline.resources as r using (channel_id, resource)
    join pipeline.channels as c using (channel_id)
    where skip_reason is null and error is null and not is_due and (not is_partial or resource = 'comments') and (
      exists (select from pipeline.cursors as q where (q.channel_id, q.resource) = (r.channel_id, r.resource) and tier = ${TIER.sweep})
      or read_at < ${plus(now, -SWEEP_AFTER)} and (sweep_asked_at > ${plus(now, -LOOK_OUT.doubtsEvery)}) is not true)
    group by channel_id order by 3`;
  return rowsOf(db, query);
}
