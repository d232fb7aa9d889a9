import { sql } from 'kysely';
import { LOOK_OUT } from '../../common/policies.ts';
import { plus } from '../../common/time.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import type { Db } from '../database.ts';
import { anyOf, type Row, valuesOf } from '../queries.ts';

export type FollowedPlaylist = Row<'pipeline.followed_playlists'>;

const playlists = (db: Db) => db.selectFrom('pipeline.followed_playlists').orderBy('added_at').orderBy('playlist_id');

export const listFollowedPlaylists = (db: Db) =>
  playlists(db)
    .select(['playlist_id', 'title', 'channel_id', 'item_count', 'wants_comments', 'added_at', 'asked_at'])
    .execute();

/** Comments that were once asked for stay so. */
export async function followPlaylists(db: Db, playlistIds: string[], wantsComments: boolean, now: Date): Promise<void> {
  await sql`
    insert into pipeline.followed_playlists as stored (playlist_id, wants_comments, added_at)
    select distinct unnest(${playlistIds}::text[]), ${wantsComments}::boolean, ${now}::timestamptz
    on conflict (playlist_id) do update set wants_comments = stored.wants_comments or excluded.wants_comments
  `.execute(db);
  if (wantsComments)
    await db
      .updateTable('pipeline.followed_videos')
      .set({ wants_comments: true })
      .where('playlist_id', '=', anyOf(playlistIds))
      .execute();
}

/** Up to 50 playlists whose length has not been asked for since that time. */
export const playlistsToAsk = (db: Db, since: Date, now: Date): Promise<string[]> =>
  valuesOf(
    playlists(db)
      .select('playlist_id')
      .where(sql<boolean>`(asked_at between ${since} and ${now}) is not true`)
      .limit(IDS_PER_CALL),
  );

/** One whose listing is under way, whose length has changed, or that was last listed a week ago. */
export const playlistToList = (db: Db, now: Date): Promise<FollowedPlaylist | undefined> =>
  playlists(db)
    .selectAll()
    .where('item_count', 'is not', null)
    .where(
      sql<boolean>`(pages > 0 or listed_count is distinct from item_count or listed_at not between ${plus(now, -LOOK_OUT.followedEvery)} and ${now})`,
    )
    .limit(1)
    .executeTakeFirst();

/** False if it is no longer followed. */
export async function updatePlaylist(db: Db, playlistId: string, values: Partial<FollowedPlaylist>): Promise<boolean> {
  const update = db.updateTable('pipeline.followed_playlists').set(values).where('playlist_id', '=', playlistId);
  return (await valuesOf(update.returning('playlist_id'))).length > 0;
}
