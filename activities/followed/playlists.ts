import { parseItems } from '../../schema/page.ts';
import { playlistLengthSchema, uploadSchema } from '../../schema/playlist.ts';
import { followVideos } from '../../warehouse/pipeline/followed.ts';
import {
  type FollowedPlaylist,
  playlistsToAsk,
  playlistToList,
  updatePlaylist,
} from '../../warehouse/pipeline/followed-playlists.ts';
import { hasReason } from '../../youtube/errors.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import type { Caller } from '../paging/reader.ts';

/** A playlist holds 5,000 videos, and a channel's uploads about 20,000. More pages than this are a loop. */
const MOST_PAGES = 500;
const NOT_FOUND = { title: null, channel_id: null, item_count: null, listed_count: null };

async function askLengths(ids: string[], { context, db, youtube }: Caller): Promise<void> {
  const { items } = await youtube.list('playlists.list', {
    part: 'snippet,contentDetails',
    id: ids.join(','),
    maxResults: IDS_PER_CALL,
  });
  const { rows } = parseItems(playlistLengthSchema, items);
  for (const id of ids)
    await updatePlaylist(db, id, {
      ...(rows.find(({ playlist_id }) => playlist_id === id) ?? NOT_FOUND),
      asked_at: context.now(),
    });
}

async function listPage(playlist: FollowedPlaylist, { context, db, youtube }: Caller): Promise<void> {
  const { playlist_id: playlistId, page_token, pages, item_count, wants_comments } = playlist;
  const params = { part: 'contentDetails', playlistId, maxResults: IDS_PER_CALL, pageToken: page_token ?? undefined };
  const page = await youtube.list('playlistItems.list', params).catch((error) => {
    if (!hasReason(error, 'playlistNotFound', 'playlistItemsNotAccessible', 'invalidPageToken')) throw error;
    // A token can expire while the listing waits for quota. A null one begins it again.
    return { items: [], nextToken: error.reason === 'invalidPageToken' ? null : undefined };
  });
  const goesOn = page.nextToken !== undefined && pages < MOST_PAGES;
  const now = context.now();
  const place = goesOn
    ? { page_token: page.nextToken ?? null, pages: pages + 1 }
    : { page_token: null, pages: 0, listed_count: item_count, listed_at: now };
  const videoIds = parseItems(uploadSchema, page.items).rows.map(({ videoId }) => videoId);
  await db.transaction().execute(async (trx) => {
    if (await updatePlaylist(trx, playlistId, place))
      await followVideos(trx, videoIds, playlistId, wants_comments, now);
  });
}

/** Makes one call for the followed playlists: for the lengths that were not asked for `since`, or a page of one that has changed. False if none is due. */
export async function readPlaylists(caller: Caller, since: Date): Promise<boolean> {
  const { db, context } = caller;
  const ids = await playlistsToAsk(db, since, context.now());
  if (ids.length > 0) return askLengths(ids, caller).then(() => true);
  const playlist = await playlistToList(db, context.now());
  if (playlist) await listPage(playlist, caller);
  return playlist !== undefined;
}
