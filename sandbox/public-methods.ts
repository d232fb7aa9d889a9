import {
  type Call,
  filterOf,
  idsIn,
  iso,
  listOf,
  type Method,
  ownChannel,
  pageOf,
  positionIn,
  READ,
  tokenFor,
} from './call.ts';
import {
  type Channel,
  heldIn,
  isPublic,
  isShown,
  isThreadShown,
  type Playlist,
  type Thread,
  type Video,
} from './model.ts';
import { find, found, Refusal } from './refusal.ts';
import { renderChannel, renderComment, renderThread, renderVideo, statisticsOf } from './render.ts';

const open = { cost: 1, isPublic: true, scopes: READ };
const comments = { ...open, scopes: ['youtube.force-ssl'] };
const isPlain = ({ params }: Call) => params.get('textFormat') === 'plainText';

const channelWithId = ({ channels }: Call, id: string | null) =>
  find(channels, (channel) => channel.id === id && isShown(channel), 'channelNotFound');

const isOwners = ({ grant }: Call, channel: Channel) => grant?.channel === channel;
const isListed = (call: Call, channel: Channel, item: Video | Playlist) =>
  isOwners(call, channel) ? isShown(item) : isPublic(item);
const isFound = (call: Call, channel: Channel, item: Video | Playlist) =>
  isShown(item) && (item.privacy !== 'private' || isOwners(call, channel));

export function videosWithIds(call: Call, ids: string[]): (Video & { channel: Channel })[] {
  const wanted = new Set(ids);
  return call.channels.flatMap((channel) =>
    channel.videos
      .filter((video) => wanted.has(video.id) && isFound(call, channel, video))
      .map((video) => ({ ...video, channel })),
  );
}

const threadIndexes = new WeakMap<Channel, Map<string, Thread>>();

function threadWithId(call: Call, id: string): Thread | undefined {
  for (const channel of call.channels) {
    if (threadIndexes.get(channel)?.size !== channel.threads.length)
      threadIndexes.set(channel, new Map(channel.threads.map((thread) => [thread.id, thread])));
    const thread = threadIndexes.get(channel)?.get(id);
    if (thread && isThreadShown(thread) && isFound(call, channel, thread.video)) return thread;
  }
  return undefined;
}

function listChannels(call: Call) {
  const [filter, value] = filterOf(call, 'id', 'forHandle', 'forUsername', 'mine', 'managedByMe');
  const ids = new Set(filter === 'id' ? idsIn(value) : []);
  const matches: Record<string, (channel: Channel) => boolean> = {
    id: ({ id }) => ids.has(id),
    forHandle: ({ handle }) => handle.toLowerCase() === `@${value.replace(/^@/, '').toLowerCase()}`,
    forUsername: ({ username }) => username === value,
    mine: (channel) => channel === ownChannel(call),
    managedByMe: ({ contentOwner }) =>
      contentOwner === call.params.get('onBehalfOfContentOwner') && contentOwner === call.grant?.contentOwner,
  };
  const items = call.channels.filter((channel) => isShown(channel) && matches[filter]?.(channel));
  // No match is a success with no items at all.
  return items.length > 0
    ? pageOf(call, { items: items.reverse(), most: 50 }, renderChannel)
    : listOf(call, [], () => ({}), { items: undefined });
}

function listPlaylists(call: Call) {
  const [filter, value] = filterOf(call, 'channelId', 'id');
  const render = ({ id, title, items, privacy }: Playlist, channel: Channel) => ({
    id,
    snippet: { title, channelId: channel.id, publishedAt: iso(channel.createdAt) },
    status: { privacyStatus: privacy ?? 'public' },
    contentDetails: { itemCount: items.filter(isShown).length },
  });
  if (filter === 'id') {
    const ids = idsIn(value);
    const items = call.channels.flatMap((channel) =>
      channel.playlists
        .filter((each) => ids.includes(each.id) && isFound(call, channel, each))
        .map((each) => ({ ...each, channel })),
    );
    return pageOf(call, { items, most: 50 }, (each) => render(each, each.channel));
  }
  const channel = channelWithId(call, value);
  const { playlists } = channel;
  if (playlists.length === 0) throw new Refusal(404, 'channelNotFound');
  const isSeen = (playlist: Playlist) => isListed(call, channel, playlist);
  const paged = { items: playlists, most: 50, isListed: isSeen, total: playlists.filter(isSeen).length };
  return pageOf(call, paged, (each) => render(each, channel));
}

function listPlaylistItems(call: Call) {
  const [, playlistId] = filterOf(call, 'playlistId');
  const pointer = (video: Video) => ({
    videoId: video.id,
    videoPublishedAt: isShown(video) ? iso(video.publishedAt) : undefined,
  });
  const uploader = call.channels.find(({ id, videos }) => `UU${id.slice(2)}` === playlistId && videos.some(isShown));
  if (uploader) {
    const items = uploader.videos
      .filter((video) => isListed(call, uploader, video))
      .map((video) => ({ id: `upload-${video.id}`, video }));
    return pageOf(call, { items, most: 50, depth: call.quirks.uploadsDepth, total: items.length }, ({ id, video }) => ({
      id,
      contentDetails: pointer(video),
    }));
  }
  const playlists = call.channels.flatMap((channel) =>
    channel.playlists.filter((each) => isFound(call, channel, each)),
  );
  const playlist = find(playlists, (each) => each.id === playlistId, 'playlistNotFound');
  const items = playlist.items.filter(isShown).map((item, position) => ({ ...item, position }));
  return pageOf(call, { items: items.reverse(), most: 50, total: items.length }, ({ id, video, position }) => ({
    id,
    snippet: {
      title: isShown(video) ? video.title : 'Deleted video',
      position,
      publishedAt: iso(video.publishedAt),
      resourceId: { videoId: video.id },
    },
    contentDetails: pointer(video),
  }));
}

function listHeldThreads(call: Call, channel: Channel) {
  if (!isOwners(call, channel)) throw new Refusal(403, 'forbidden');
  const heldReplies = (thread: Thread) => heldIn(thread).filter((each) => each !== thread);
  const { queueWithoutStatus } = call.quirks;
  const render = (thread: Thread) =>
    renderThread(queueWithoutStatus ? { ...thread, isHeld: false } : thread, isPlain(call), heldReplies(thread));
  const isListed = (thread: Thread) => heldIn(thread).length > 0 || Boolean(queueWithoutStatus?.includes(thread.id));
  return pageOf(call, { items: channel.threads, most: 100, isListed }, render);
}

function listThreads(call: Call) {
  const [filter, value] = filterOf(call, 'id', 'videoId', 'allThreadsRelatedToChannelId');
  const render = (thread: Thread) => renderThread(thread, isPlain(call));
  const withId = (id: string) => threadWithId(call, id) ?? [];
  if (call.params.has('moderationStatus')) return listHeldThreads(call, channelWithId(call, value));
  if (filter === 'id') {
    const threads = idsIn(value).flatMap(withId);
    const from = positionIn(call) ?? 0;
    const until = from + (call.quirks.lookupPageSize ?? threads.length);
    return listOf(
      call,
      threads.slice(from, until),
      render,
      until < threads.length ? { nextPageToken: tokenFor(call, until) } : {},
    );
  }
  const paged = { most: 100, isListed: isThreadShown };
  if (filter === 'videoId') {
    const video = found(videosWithIds(call, [value])[0], 'videoNotFound');
    if (video.hasCommentsOff) throw new Refusal(403, 'commentsDisabled');
    return pageOf(call, { ...paged, items: video.threads, pinned: video.pinned ? [video.pinned] : [] }, render);
  }
  const { threads, videos } = channelWithId(call, value);
  const pinned = call.quirks.pinsChannelWide ? videos.flatMap((video) => video.pinned ?? []) : [];
  const isOfPublicVideo = (thread: Thread) => isThreadShown(thread) && !thread.video.privacy;
  const depth = call.quirks.threadsDepth;
  return pageOf(call, { ...paged, isListed: isOfPublicVideo, items: threads, pinned, depth }, render);
}

export const PUBLIC_METHODS: Record<string, Method> = {
  'GET channels': { ...open, answer: listChannels },
  'GET playlistItems': { ...open, answer: listPlaylistItems },
  'GET commentThreads': { ...comments, answer: listThreads },
  'GET comments': {
    ...comments,
    answer(call) {
      const { replies } = found(threadWithId(call, filterOf(call, 'parentId')[1]), 'commentNotFound');
      return pageOf(call, { items: replies, most: 100 }, (reply) => renderComment(reply, isPlain(call)));
    },
  },
  'GET videos': {
    ...open,
    answer(call) {
      if (/fileDetails|processingDetails|suggestions/.test(call.params.get('part') ?? '') && !call.grant)
        throw new Refusal(403, 'forbidden');
      return listOf(call, videosWithIds(call, idsIn(filterOf(call, 'id')[1])), (video) =>
        renderVideo(video, video.channel, call.now, Number(call.params.get('maxHeight'))),
      );
    },
  },
  'GET videos:batchGetStats': {
    ...open,
    bucket: 'statistics',
    answer(call) {
      const videos = videosWithIds(call, idsIn(filterOf(call, 'id')[1]));
      if (call.quirks.refusesMixedStatistics && videos.some(({ channel }) => channel !== videos[0]?.channel))
        throw new Refusal(400, 'badRequest');
      return listOf(call, videos, (video) => ({ id: video.id, statistics: statisticsOf(video) }));
    },
  },
  'GET playlists': { ...open, answer: listPlaylists },
  'GET channelSections': {
    ...open,
    answer(call) {
      const sections = channelWithId(call, filterOf(call, 'channelId')[1]).sections.filter(isShown);
      return listOf(call, sections, (section) => ({
        id: section.id,
        snippet: { type: section.type, position: sections.indexOf(section) },
        contentDetails: section.playlistIds && { playlists: section.playlistIds },
      }));
    },
  },
};
