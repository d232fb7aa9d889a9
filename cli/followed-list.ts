import { figure } from '../common/words.ts';
import type { Db } from '../warehouse/database.ts';
import { listFollowedVideos } from '../warehouse/pipeline/followed.ts';
import { listFollowedPlaylists } from '../warehouse/pipeline/followed-playlists.ts';
import type { Result } from './run.ts';
import { table } from './table.ts';

export const followedIn = async (db: Db) => ({
  videos: await listFollowedVideos(db),
  playlists: await listFollowedPlaylists(db),
});
export type Followed = Awaited<ReturnType<typeof followedIn>>;

/** Those that have these ids, and the videos of those playlists. */
export function among({ videos, playlists }: Followed, videoIds: string[], playlistIds: string[]): Followed {
  const ids = new Set([...videoIds, ...playlistIds]);
  return {
    videos: videos.filter((video) => [video.video_id, ...video.playlist_ids].some((id) => ids.has(id))),
    playlists: playlists.filter(({ playlist_id }) => ids.has(playlist_id)),
  };
}

export const isMissing = ({ asked_at, item_count }: Followed['playlists'][number]) =>
  asked_at !== null && item_count === null;

export function listing(followed: Followed): Result & { lines: string[] } {
  const yesOrNo = (isSo: boolean) => (isSo ? 'yes' : 'no');
  const videos = followed.videos.map((each) => [
    each.video_id,
    each.channel_handle ?? each.channel_id,
    each.video_title,
    each.state.replace('_', ' '),
    figure(each.view_count),
    yesOrNo(each.wants_comments),
  ]);
  const playlists = followed.playlists.map((each) => [
    each.playlist_id,
    isMissing(each) ? 'not found' : each.title,
    figure(each.item_count),
    yesOrNo(each.wants_comments),
  ]);
  const lines = [
    ...(videos.length > 0 ? [...table(['video', 'channel', 'title', 'state', 'views', 'comments'], videos), ''] : []),
    ...(playlists.length > 0 ? [...table(['playlist', 'title', 'videos', 'comments'], playlists), ''] : []),
  ];
  return { value: followed, lines: lines.slice(0, -1) };
}
