import { sql } from 'kysely';
import { type Db, rowsOf } from '../database.ts';
import type { Transport } from './tables.ts';

const LIVE_WATCH_MS = 5 * 60_000;
const SUPER_CHAT_RETRY_MS = 15 * 60_000;
const RUNS_KEPT_DAYS = 90;

/** Pausing a channel's schedule pauses its polls too. */
const isWatched = sql`c.is_tracked and not exists (
  select from pipeline.schedules as s where s.channel_id = c.channel_id and s.kind = 'sync' and s.is_paused)`;

/** Takes the channels whose Super Chats are flowing and due to be read. Of several workers, one gets each. */
export async function claimSuperChatPolls(db: Db, now: Date): Promise<string[]> {
  const rows = await rowsOf(
    db,
    sql<{ channel_id: string }>`
    update pipeline.resources as r set next_poll_at = ${new Date(now.getTime() + SUPER_CHAT_RETRY_MS)}
    from pipeline.channels as c
    where c.channel_id = r.channel_id and r.resource = 'super_chats' and r.next_poll_at <= ${now} and ${isWatched}
    returning r.channel_id
  `,
  );
  return rows.map((row) => row.channel_id);
}

/** Takes the channels that record their chats and are due to be checked for a new stream. */
export async function claimLiveWatches(db: Db, now: Date): Promise<string[]> {
  const rows = await rowsOf(
    db,
    sql<{ channel_id: string }>`
    update pipeline.resources as r set next_poll_at = ${new Date(now.getTime() + LIVE_WATCH_MS)}
    from pipeline.channels as c
    where c.channel_id = r.channel_id and r.resource = 'videos' and c.live_chat <> 'off'
      and (r.next_poll_at is null or r.next_poll_at <= ${now}) and ${isWatched}
    returning r.channel_id
  `,
  );
  return rows.map((row) => row.channel_id);
}

/** Streams of opted-in channels that are live, and whose chat nobody has begun to record. */
export function unrecordedStreams(db: Db) {
  return rowsOf(
    db,
    sql<{ video_id: string; channel_id: string; live_chat_id: string; transport: Transport }>`
    select distinct on (video_id) video_id, channel_id, live_chat_id, c.live_chat as transport
    from pipeline.channels as c
    cross join lateral (
      select video_id, live_chat_id from youtube.videos as v where v.channel_id = c.channel_id and live_status = 'live' and removed_at is null
      union
      select broadcast_id, live_chat_id from youtube.live_broadcasts as b where b.channel_id = c.channel_id and life_cycle_status = 'live' and removed_at is null
    ) as streams
    where c.live_chat <> 'off' and ${isWatched} and live_chat_id is not null
      and not exists (select from pipeline.live_captures as begun where begun.video_id = streams.video_id)
  `,
  );
}

/** Takes the channels whose request has gone unheard: whoever made it may have died before waking the workflow. */
export async function claimUnheardRequests(db: Db): Promise<string[]> {
  const rows = await rowsOf(
    db,
    sql<{ channel_id: string }>`
    update pipeline.requests set requested_at = now() where requested_at < now() - interval '20 seconds' returning channel_id
  `,
  );
  return [...new Set(rows.map((row) => row.channel_id))];
}

/** Channels that a workflow should be working on now. After Temporal loses its store, this is how they are found. */
export async function runsUnderWay(db: Db, now: Date): Promise<string[]> {
  const rows = await rowsOf(
    db,
    sql<{ channel_id: string }>`
    select channel_id from pipeline.runs where finished_at is null and (resume_at is null or resume_at <= ${now})
  `,
  );
  return rows.map((row) => row.channel_id);
}

export async function openCaptures(db: Db): Promise<string[]> {
  const rows = await db
    .selectFrom('pipeline.live_captures')
    .select('video_id')
    .where('status', 'in', ['running', 'paused'])
    .execute();
  return rows.map((row) => row.video_id);
}

/** Each channel keeps its latest run, however old. */
export async function pruneRuns(db: Db, now: Date): Promise<void> {
  await sql`
    delete from pipeline.runs as r
    where finished_at < ${now}::timestamptz - make_interval(days => ${RUNS_KEPT_DAYS})
      and exists (select from pipeline.runs as later where later.channel_id = r.channel_id and later.run_id > r.run_id)
  `.execute(db);
}
