import { checkCredentials } from '../../activities/channels/admit.ts';
import { borrowedGrant } from '../../activities/channels/borrowed-grant.ts';
import { withYouTube } from '../../activities/channels/resolve.ts';
import type { Context } from '../../activities/context.ts';
import { readPlaylists } from '../../activities/followed/playlists.ts';
import { readVideos } from '../../activities/followed/videos.ts';
import { SetupError } from '../../common/errors.ts';
import { sumOf } from '../../common/lists.ts';
import { counted, moment, nameOf } from '../../common/words.ts';
import { readFollowables, readVideoList } from '../../inputs/video-list.ts';
import { NOTHING_FOLLOWED } from '../../runtime/choose-channels.ts';
import { openContext } from '../../runtime/context.ts';
import { outlasting } from '../../runtime/outage.ts';
import type { Scope } from '../../runtime/scope.ts';
import { openSession } from '../../runtime/session.ts';
import type { Db } from '../../warehouse/database.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';
import { BY_NAME, followVideos, unfollow } from '../../warehouse/pipeline/followed.ts';
import { followPlaylists } from '../../warehouse/pipeline/followed-playlists.ts';
import { reopenBuckets } from '../../warehouse/pipeline/ledger.ts';
import { scheduleFollowed } from '../../warehouse/pipeline/schedules.ts';
import { QuotaSpent } from '../../youtube/errors.ts';
import type { Followable } from '../../youtube/references.ts';
import { refuseUnknownOptions } from '../dashed-ids.ts';
import { among, type Followed, followedIn, isMissing, listing } from '../followed-list.ts';
import { EXIT, type Handler } from '../run.ts';

interface Named {
  videos: string[];
  file?: string;
}

/** One that cannot be read is reported, and does not stop the others. */
async function namedIn(scope: Scope, { videos, file }: Named) {
  refuseUnknownOptions(videos);
  const given = readFollowables(videos);
  const listed = file === undefined ? undefined : await readVideoList(file);
  if (listed) scope.say(listed.account);
  const wanted = [...given.wanted, ...(listed?.wanted ?? [])];
  const problems = [...given.problems, ...(listed?.problems ?? [])];
  if (wanted.length === 0)
    throw new SetupError(problems.slice(0, 5).join(' ') || 'Name a video or a playlist, or give a list with --file.');
  const idsOf = (kind: Followable['kind']) => [
    ...new Set(wanted.flatMap((each) => (each.kind === kind ? each.id : []))),
  ];
  return { videoIds: idsOf('video'), playlistIds: idsOf('playlist'), problems };
}

export const list: Handler<object> = async (scope) => {
  const result = listing(await followedIn((await openSession(scope)).db));
  return result.lines.length > 0 ? result : { ...result, lines: [NOTHING_FOLLOWED] };
};

/** Looks up what is new. If the quota ends first, it returns when there will be more, and a sync goes on from there. */
const lookUp = (context: Context): Promise<Date | undefined> =>
  withYouTube(context, undefined, async (youtube) => {
    const caller = { context, db: context.warehouse.db, youtube };
    for (const read of [readPlaylists, readVideos]) while (await read(caller, new Date(0)));
    return undefined;
  }).catch((error) => (error instanceof QuotaSpent ? error.resumeAt : Promise.reject(error)));

/** What was named and does not exist is most likely mistyped, so it is not kept. Returns a sentence for each. */
async function dropMissing(db: Db, { videos, playlists }: Followed, named: string[]): Promise<string[]> {
  const videoIds = videos.flatMap(({ video_id, state, playlist_ids }) =>
    state === 'not_found' && playlist_ids.length === 0 && named.includes(video_id) ? video_id : [],
  );
  const playlistIds = playlists
    .filter(isMissing)
    .filter(({ playlist_id }) => !videos.some((video) => video.playlist_ids.includes(playlist_id)))
    .map(({ playlist_id }) => playlist_id);
  await unfollow(db, videoIds, playlistIds, new Date());
  const sentence = (kind: string) => (id: string) =>
    `YouTube does not give the ${kind} ${id}, so it is not followed. Check its address, and that it is not private.`;
  return [...videoIds.map(sentence('video')), ...playlistIds.map(sentence('playlist'))];
}

/** The followed videos of a channel that is synced whole keep that channel's schedule and settings. */
async function wholeChannelNotices(db: Db, { videos }: Followed): Promise<string[]> {
  const owners = new Set(videos.map(({ channel_id }) => channel_id));
  const whole = (await listChannels(db)).filter(({ channel_id, is_partial }) => owners.has(channel_id) && !is_partial);
  return whole.map((channel) => {
    const lost = channel.skipped.filter((resource) => resource === 'videos' || resource === 'comments');
    const skips =
      lost.length > 0
        ? ` They leave out ${lost.join(' and ')}, which \`tubewell channels set ${channel.channel_id} --skip none\` changes.`
        : '';
    return `${nameOf(channel)} is registered whole, so its own syncs read its videos.${skips}`;
  });
}

/** A unit reads 100 threads, and some comments are replies that come with them. */
const unitsForComments = ({ videos }: Followed) =>
  sumOf(videos, ({ comment_count }) => Math.ceil(Number(comment_count) / 100));

export const add: Handler<Named & { comments?: boolean }> = async (scope, options) => {
  const { videoIds, playlistIds, problems } = await namedIn(scope, options);
  const { comments = false } = options;
  const session = await openSession(scope);
  const { db } = session;
  const context = await openContext(session);
  await checkCredentials(context);
  await reopenBuckets(db);
  await followVideos(db, videoIds, BY_NAME, comments, context.now());
  await followPlaylists(db, playlistIds, comments, context.now());
  await scheduleFollowed(db);
  const resumeAt = await outlasting(scope, () => lookUp(context));
  const named = async () => among(await followedIn(db), videoIds, playlistIds);
  const errors = [...problems, ...(await dropMissing(db, await named(), videoIds))];
  const added = await named();
  const grant = await borrowedGrant(
    context,
    added.videos.flatMap(({ channel_id }) => channel_id ?? []),
  );
  for (const line of [...errors, ...(await wholeChannelNotices(db, added)), ...(grant ? [grant] : [])]) scope.say(line);
  if (resumeAt)
    scope.say(`The quota is spent. The rest will be looked up by the first sync after ${moment(resumeAt)}.`);
  const { value, lines } = listing(added);
  const next = `\`tubewell sync\` or \`tubewell up\` keeps them current${comments ? `, and loads their comments for about ${counted(unitsForComments(added), 'unit')}` : ''}.`;
  return {
    value,
    lines: lines.length > 0 ? [...lines, '', next] : [],
    exitCode: errors.length > 0 ? EXIT.setup : resumeAt ? EXIT.paused : EXIT.done,
  };
};

export const remove: Handler<Named> = async (scope, options) => {
  const { videoIds, playlistIds, problems } = await namedIn(scope, options);
  const { db } = await openSession(scope);
  const before = await followedIn(db);
  const known = new Set([
    ...before.videos.map(({ video_id }) => video_id),
    ...before.playlists.map(({ playlist_id }) => playlist_id),
  ]);
  const unknown = [...videoIds, ...playlistIds].filter((id) => !known.has(id));
  const errors = [
    ...problems,
    ...unknown.map((id) => `${id} is not followed. \`tubewell videos list\` shows what is.`),
  ];
  for (const line of errors) scope.say(line);
  await unfollow(db, videoIds, playlistIds, new Date());
  const after = await followedIn(db);
  const value = {
    videos: before.videos.length - after.videos.length,
    playlists: before.playlists.length - after.playlists.length,
  };
  const line = `Stopped following ${counted(value.videos, 'video')} and ${counted(value.playlists, 'playlist')}. Their data stays.`;
  return { value, lines: [line], exitCode: errors.length > 0 ? EXIT.setup : EXIT.done };
};

export const sync: Handler<{ wait?: boolean; strict?: boolean; retry?: true }> = async (scope, options) =>
  (await import('./sync.ts')).sync(scope, { ...options, channels: [], onlyFollowed: true });
