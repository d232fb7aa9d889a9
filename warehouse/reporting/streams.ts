import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { rowsOf, selectFor } from '../queries.ts';

export const latestStreamsOf = (db: Db, channelId: string, limit: number) =>
  selectFor(db, 'reporting.stream_summary', channelId).selectAll().orderBy('started_at', 'desc').limit(limit).execute();

/** Every minute of a stream's last 24 hours. A minute without a sample has the viewers of the one before. */
export function timelineOf(db: Db, channelId: string, videoId: string) {
  const query = sql<{ label: string; messages: number | null; viewers: number | null }>`
    with timeline as (select * from reporting.stream_timeline where channel_id = ${channelId} and video_id = ${videoId})
    select to_char(minute at time zone reporting.time_zone(), 'HH24:MI') as label, messages::int,
      coalesce(concurrent_viewers, lag(concurrent_viewers) over (order by minute))::int as viewers
    from generate_series((select greatest(min(minute), max(minute) - interval '24 hours') from timeline), (select max(minute) from timeline), '1 minute') as minute
    left join timeline using (minute) order by minute`;
  return rowsOf(db, query);
}
