import { sql } from 'kysely';
import { RESOURCES, type Resource } from '../../common/resources.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import { type Db, rowsOf } from '../database.ts';
import type { Status } from '../pipeline/tables.ts';

function byChannel<Row extends { channel_id: string }>(rows: Row[]): Map<string, Omit<Row, 'channel_id'>[]> {
  const groups = new Map<string, Omit<Row, 'channel_id'>[]>();
  for (const { channel_id, ...row } of rows) groups.set(channel_id, [...(groups.get(channel_id) ?? []), row]);
  return groups;
}

export interface Freshness {
  resource: Resource;
  state: 'current' | 'backfilling' | 'syncing' | 'skipped';
  synced_at: Date | null;
  skip_reason: string | null;
  open_cursors: number;
  open_gaps: number;
  rejected_items: number;
}

export async function freshnessOf(db: Db, channelIds: string[]): Promise<Map<string, Freshness[]>> {
  return byChannel(
    await rowsOf(
      db,
      sql<Freshness & { channel_id: string }>`
    select channel_id, resource, state, synced_at, skip_reason, open_cursors::int, open_gaps::int, rejected_items::int
    from reporting.freshness where channel_id = any (${channelIds}::text[])
    order by array_position(${RESOURCES}::text[], resource)
  `,
    ),
  );
}

export async function gapsOf(db: Db, channelIds: string[]) {
  return byChannel(
    await rowsOf(
      db,
      sql<{ channel_id: string; resource: string; subject: string; reason: string; detail: string }>`
    select * from reporting.open_gaps where channel_id = any (${channelIds}::text[]) order by noticed_at desc
  `,
    ),
  );
}

/** Today's shared units. */
export async function usageOf(db: Db, channelIds: string[], now: Date) {
  return byChannel(
    await db
      .selectFrom('pipeline.quota_usage')
      .select(['channel_id', 'resource', 'units'])
      .where('bucket', '=', 'shared')
      .where('day', '=', quotaDay(now).day)
      .where(sql<boolean>`channel_id = any (${channelIds}::text[])`)
      .execute(),
  );
}

export async function unfinishedCapturesOf(db: Db, channelIds: string[]) {
  return byChannel(
    await db
      .selectFrom('pipeline.live_captures')
      .select(['channel_id', 'video_id', 'status', 'polled_at', 'error'])
      .where('status', '<>', 'done')
      .where(sql<boolean>`channel_id = any (${channelIds}::text[])`)
      .execute(),
  );
}

export interface Holdings {
  /** Current rows. */
  stored: Partial<Record<Resource, number>>;
  /** YouTube's own count, where it gives one. */
  counted: Partial<Record<Resource, number | null>>;
  /** When the first reports are due, while none has come. */
  first_reports_at: Date | null;
}

export async function holdingsOf(db: Db, channelIds: string[]): Promise<Map<string, Holdings>> {
  const rows = (table: string, isCurrent = 'removed_at is null') =>
    sql`(select count(*) from ${sql.id('youtube', table)} as t where t.channel_id = c.channel_id and ${sql.raw(isCurrent)})`;
  const holdings = await rowsOf(
    db,
    sql<Holdings & { channel_id: string }>`
    select channel_id,
      json_build_object(
        'videos', ${rows('videos')}, 'comments', ${rows('comments')}, 'sections', ${rows('channel_sections')},
        'playlists', ${rows('playlists')}, 'members', ${rows('members', 'left_at is null')},
        'super_chats', ${rows('super_chat_events', 'true')}, 'broadcasts', ${rows('live_broadcasts')},
        'streams', ${rows('live_streams')}, 'captions', ${rows('caption_tracks')},
        'reports', (select coalesce(sum(row_count), 0) from pipeline.report_days as d where d.channel_id = c.channel_id)
      ) as stored,
      json_build_object(
        'videos', video_count,
        'comments', (select sum(comment_count) from youtube.videos as v where v.channel_id = c.channel_id and removed_at is null)
      ) as counted,
      (select min(created_at) + interval '48 hours' from pipeline.report_jobs as j
        where j.channel_id = c.channel_id and not exists (select from pipeline.report_days as d where d.channel_id = c.channel_id)) as first_reports_at
    from youtube.channels as c where channel_id = any (${channelIds}::text[])
  `,
  );
  return new Map(holdings.map((each) => [each.channel_id, each]));
}

export function usageByMethod(db: Db, now: Date) {
  return rowsOf(
    db,
    sql<{ method: string; bucket: string; calls: number; units: number }>`
    select method, bucket, sum(calls)::int as calls, sum(units)::int as units
    from pipeline.quota_usage where day = ${quotaDay(now).day} group by 1, 2 order by 4 desc, 1
  `,
  );
}

export interface CaptureState {
  status: Status;
  resume_at: Date | null;
  error: string | null;
  messages: number;
  gaps: number;
}

export async function captureState(db: Db, videoId: string): Promise<CaptureState> {
  const [state] = await rowsOf(
    db,
    sql<CaptureState>`
    select status, resume_at, error,
      (select count(*) from youtube.live_chat_messages as m where m.video_id = c.video_id)::int as messages,
      (select count(*) from reporting.open_gaps as g where g.channel_id = c.channel_id and starts_with(g.subject, c.video_id))::int as gaps
    from pipeline.live_captures as c where video_id = ${videoId}
  `,
  );
  return state ?? { status: 'failed', resume_at: null, error: 'The channel was forgotten.', messages: 0, gaps: 0 };
}
