import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { names, recordset, rowsOf } from '../queries.ts';
import { specOf, type TableName } from './tables.ts';
import { isVisible } from './videos.ts';

/** How each of these rows, fresh from YouTube, stands in the warehouse. */
export function compareRows(db: Db, table: TableName, rows: object[], columns: string[]) {
  const { key, removal } = specOf(table);
  const compared = [key, ...columns];
  const query = sql<{ id: string; state: 'missing' | 'marked' | 'stale' | 'same' }>`
    select fresh.${sql.id(key)} as id, case
      when stored.${sql.id(key)} is null then 'missing'
      when ${removal ? sql`stored.${sql.id(removal)} is not null` : sql`false`} then 'marked'
      when (${names(compared, 'stored')}) is distinct from (${names(compared, 'fresh')}) then 'stale'
      else 'same'
    end as state
    from ${recordset(`youtube.${table}`, JSON.stringify(rows))} as fresh
    left join ${sql.id('youtube', table)} as stored using (${sql.id(key)})`;
  return rowsOf(db, query);
}

/** The keys of the current rows whose `column` has this value. */
export async function currentKeys(db: Db, table: TableName, column: string, value: string) {
  const { key, removal = 'removed_at' } = specOf(table);
  const query = sql<{ id: string }>`
    select ${sql.id(key)} as id from ${sql.id('youtube', table)} where ${sql.id(column)} = ${value} and ${sql.id(removal)} is null`;
  return (await rowsOf(db, query)).map(({ id }) => id);
}

const visibleVideos = (db: Db, channelId: string, seesPrivate: boolean) =>
  db.selectFrom('youtube.videos as v').where('v.channel_id', '=', channelId).where(isVisible(seesPrivate));

/** Stored videos at random, removed ones too. */
export const sampleVideos = (db: Db, channelId: string, seesPrivate: boolean, limit: number) =>
  visibleVideos(db, channelId, seesPrivate)
    .select(['video_id', 'removed_at'])
    .orderBy(sql`random()`)
    .limit(limit)
    .execute();

const commentable = (db: Db, channelId: string, seesPrivate: boolean) =>
  visibleVideos(db, channelId, seesPrivate).where('v.removed_at', 'is', null).where('v.comment_count', 'is not', null);

/** Stored threads at random, removed ones too, of the videos whose comments can be read. */
export const sampleThreads = (db: Db, channelId: string, seesPrivate: boolean, limit: number) =>
  commentable(db, channelId, seesPrivate)
    .innerJoin('youtube.comments as m', 'm.video_id', 'v.video_id')
    .select(['m.comment_id', 'v.video_id', 'm.removed_at'])
    .where('m.parent_id', 'is', null)
    .orderBy(sql`random()`)
    .limit(limit)
    .execute();

/** Videos that have comments, at random, but those first that have fewer stored than their count calls for. */
export function sampleCommentedVideos(db: Db, channelId: string, seesPrivate: boolean, limit: number) {
  const stored = sql`(select count(*) from youtube.comments as m where m.video_id = v.video_id and m.removed_at is null)`;
  return commentable(db, channelId, seesPrivate)
    .leftJoin('pipeline.video_checks as c', 'c.video_id', 'v.video_id')
    .select(['v.video_id', 'v.privacy_status'])
    .where('v.comment_count', '>', '0')
    .orderBy(sql`v.comment_count - coalesce(c.surplus, 0) > ${stored}`, 'desc')
    .orderBy(sql`random()`)
    .limit(limit)
    .execute();
}
