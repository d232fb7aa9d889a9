import { sql } from 'kysely';
import { distinctBy } from '../../common/lists.ts';
import type { Db } from '../database.ts';
import { rowsOf, selectFor } from '../queries.ts';
import { figures, localDay } from './figures.ts';

/** Every minute of a stream's last 24 hours. A minute without a sample has the viewers of the one before. */
function timelineOf(db: Db, channelId: string, videoId: string) {
  const query = sql<{ label: string; messages: number | null; viewers: number | null }>`
    with timeline as (select * from reporting.stream_timeline where channel_id = ${channelId} and video_id = ${videoId})
    select to_char(minute at time zone reporting.time_zone(), 'HH24:MI') as label, messages::int,
      coalesce(concurrent_viewers, lag(concurrent_viewers) over (order by minute))::int as viewers
    from generate_series((select greatest(min(minute), max(minute) - interval '24 hours') from timeline), (select max(minute) from timeline), '1 minute') as minute
    left join timeline using (minute) order by minute`;
  return rowsOf(db, query);
}

/** The latest streams whose chat was recorded, and the latest of those in a period. */
export async function streamsOf(db: Db, channelId: string, limit: number, period?: { from: string; until: string }) {
  const latest = selectFor(db, 'reporting.stream_summary', channelId)
    .select(['video_id as id', 'title', 'revenue', 'messages_per_minute as messagesPerMinute'])
    .select(({ ref }) => localDay(ref('started_at')).as('day'))
    .select((eb) => figures(eb, { peakViewers: 'peak_viewers', superChats: 'super_chats' }))
    .select((eb) => figures(eb, { chatters: 'chatters', memberShare: 'member_share' }))
    .orderBy('started_at', 'desc')
    .limit(limit);
  const startedIn = sql<boolean>`${localDay(sql`started_at`)} between ${period?.from} and ${period?.until}`;
  const streams = distinctBy(
    [...(await latest.execute()), ...(period ? await latest.where(startedIn).execute() : [])],
    ({ id }) => id,
  );
  return Promise.all(streams.map(async (each) => ({ ...each, minutes: await timelineOf(db, channelId, each.id) })));
}
