import { iso } from './call.ts';
import { viewersAt } from './live-stream.ts';
import {
  type Channel,
  type Comment,
  commentCountOf,
  isPublic,
  isShown,
  type Json,
  type Live,
  type Person,
  type Thread,
  type Video,
} from './model.ts';

const INLINE_REPLIES = 5;

const thumbnails = (id: string) => ({
  default: { url: `https://images.invalid/${id}/default.jpg` },
  high: { url: `https://images.invalid/${id}/high.jpg` },
});

export const profileOf = (person: Person) => ({
  channelId: person.id,
  displayName: person.name,
  profileImageUrl: `https://images.invalid/${person.id}.jpg`,
});

/** Down to three significant digits. */
function rounded(count: number): number {
  const step = 10 ** Math.max(0, String(count).length - 3);
  return count - (count % step);
}

export function renderChannel(channel: Channel): Json {
  const { id, title, handle, subscribers } = channel;
  const videos = channel.videos.filter(isShown);
  return {
    id,
    snippet: {
      title,
      customUrl: handle.toLowerCase(),
      description: 'A simulated channel.',
      publishedAt: iso(channel.createdAt),
      thumbnails: thumbnails(id),
    },
    contentOwnerDetails: { contentOwner: channel.contentOwner, timeLinked: iso(channel.linkedAt ?? channel.createdAt) },
    contentDetails: { relatedPlaylists: { likes: '', uploads: `UU${id.slice(2)}` } },
    statistics: {
      viewCount: String(videos.reduce((sum, video) => sum + video.views, 0)),
      videoCount: String(channel.staleCount ?? videos.filter(isPublic).length),
      subscriberCount: String(rounded(subscribers ?? 0)),
      hiddenSubscriberCount: subscribers === null,
    },
    status: { privacyStatus: 'public' },
  };
}

export const statisticsOf = (video: Video) => ({
  viewCount: String(video.views),
  likeCount: video.likes?.toString(),
  commentCount: video.hasCommentsOff ? undefined : String(video.staleCount ?? commentCountOf(video)),
});

export const phaseOf = (live: Live | undefined, now: number) =>
  !live || now >= live.endsAt ? 'none' : now < live.startsAt ? 'upcoming' : 'live';

/** The player has a size only if the call limits its height. */
function playerOf({ seconds, aspectRatio = seconds < 60 ? 9 / 16 : 16 / 9 }: Video, maxHeight: number): Json {
  const size = maxHeight &&
    aspectRatio && { embedHeight: String(maxHeight), embedWidth: String(Math.round(maxHeight * aspectRatio)) };
  return { embedHtml: '<iframe></iframe>', ...(size || {}) };
}

export function renderVideo(video: Video, channel: Channel, now: number, maxHeight = 0): Json {
  const { id, title, description, seconds, live } = video;
  const phase = phaseOf(live, now);
  return {
    id,
    snippet: {
      channelId: channel.id,
      title,
      description,
      publishedAt: iso(video.publishedAt),
      thumbnails: thumbnails(id),
      tags: ['water'],
      categoryId: '28',
      liveBroadcastContent: phase,
    },
    contentDetails: {
      duration: phase === 'none' ? `PT${Math.floor(seconds / 60)}M${seconds % 60}S` : 'P0D',
      definition: 'hd',
      caption: String(video.captions.some((track) => isShown(track) && !track.isAutomatic)),
    },
    statistics: statisticsOf(video),
    player: playerOf(video, maxHeight),
    status: { uploadStatus: 'processed', privacyStatus: video.privacy ?? 'public', embeddable: true },
    liveStreamingDetails: live && {
      scheduledStartTime: iso(live.startsAt),
      ...(phase !== 'upcoming' && { actualStartTime: iso(live.startsAt) }),
      ...(phase === 'live' && { concurrentViewers: String(viewersAt(live, now)) }),
      ...(phase === 'none'
        ? { actualEndTime: iso(live.endsAt) }
        : { activeLiveChatId: live.isChatOff ? undefined : live.chatId }),
    },
  };
}

/** As in the real API, a comment does not name its video, and its text is HTML unless plain text is asked for. */
export function renderComment(
  { id, author, text, likes, publishedAt, editedAt, isHeld }: Comment,
  isPlain: boolean,
): Json {
  return {
    id,
    snippet: {
      textDisplay: isPlain ? text : text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('\n', '<br>'),
      authorDisplayName: author.name,
      authorProfileImageUrl: profileOf(author).profileImageUrl,
      authorChannelId: { value: author.id },
      canRate: true,
      viewerRating: 'none',
      likeCount: likes,
      publishedAt: iso(publishedAt),
      updatedAt: iso(editedAt ?? publishedAt),
      ...(isHeld && { moderationStatus: 'heldForReview' }),
    },
  };
}

export function renderThread(thread: Thread, isPlain: boolean, replies = thread.replies.filter(isShown)): Json {
  const inline = (reply: Comment) => reply.tamper?.(renderComment(reply, isPlain)) ?? renderComment(reply, isPlain);
  return {
    id: thread.id,
    snippet: {
      videoId: thread.video.id,
      topLevelComment: renderComment(thread, isPlain),
      canReply: true,
      totalReplyCount: replies.length,
      isPublic: true,
    },
    replies: replies.length > 0 ? { comments: replies.slice(0, INLINE_REPLIES).map(inline) } : undefined,
  };
}
