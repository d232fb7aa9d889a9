import * as z from 'zod';
import {
  type Count,
  cleanText,
  id,
  optionalCount,
  optionalId,
  optionalText,
  optionalTime,
  part,
  time,
} from './fields.ts';
import { idOf, parseItem, type Rejection } from './page.ts';

export interface CommentRow {
  comment_id: string;
  channel_id: string;
  video_id: string | null;
  parent_id: string | null;
  author_channel_id: string | null;
  author_name: string | null;
  author_image_url: string | null;
  text: string;
  like_count: Count | null;
  reply_count: Count | null;
  published_at: string;
  edited_at: string | null;
}

/** Names are indexed, and an index entry has a limit. YouTube's are at most 100 characters. */
const LONGEST_NAME = 400;

/** Where a comment belongs. The comment itself often does not say. */
export type Place = Pick<CommentRow, 'channel_id' | 'video_id' | 'parent_id' | 'reply_count'>;

export const commentSnippet = z.object({
  textOriginal: z.string().nullish(),
  textDisplay: z.string().nullish(),
  authorDisplayName: optionalText,
  authorProfileImageUrl: optionalText,
  authorChannelId: part({ value: optionalId }),
  likeCount: optionalCount,
  publishedAt: time,
  updatedAt: optionalTime,
});

/** textOriginal is promised only to the author; textDisplay is asked for as plain text. */
export const textOf = (snippet: z.output<typeof commentSnippet>) =>
  cleanText(snippet.textOriginal ?? snippet.textDisplay ?? '');

// Compiled, since nearly every item that Tubewell reads is a comment.
const commentSchema = z.compile(z.object({ id, snippet: commentSnippet }));

/** Comments stay unparsed here, so that one bad comment does not take its thread with it. */
const threadSchema = z.compile(
  z.object({
    id,
    snippet: z.object({ videoId: optionalId, totalReplyCount: optionalCount, topLevelComment: z.unknown() }),
    replies: part({ comments: z.array(z.unknown()).nullish() }),
  }),
);

export function parseComments(items: unknown[], place: Place, rejected: Rejection[]): CommentRow[] {
  const rows: CommentRow[] = [];
  for (const item of items) {
    const comment = parseItem(commentSchema, item, rejected);
    if (!comment) continue;
    const { snippet } = comment;
    rows.push({
      comment_id: comment.id,
      channel_id: place.channel_id,
      video_id: place.video_id,
      parent_id: place.parent_id,
      author_channel_id: snippet.authorChannelId?.value || null,
      author_name: snippet.authorDisplayName?.slice(0, LONGEST_NAME).toWellFormed() ?? null,
      author_image_url: snippet.authorProfileImageUrl ?? null,
      text: textOf(snippet),
      like_count: snippet.likeCount ?? null,
      reply_count: place.reply_count,
      published_at: snippet.publishedAt,
      edited_at: snippet.updatedAt === snippet.publishedAt ? null : (snippet.updatedAt ?? null),
    });
  }
  return rows;
}

export interface Thread {
  id: string;
  videoId: string | null;
  /** Missing when the top-level comment was rejected. */
  top: CommentRow | undefined;
  replyCount: number;
  replies: CommentRow[];
  /** The ids of all inline replies, rejected ones included. */
  inlineIds: (string | undefined)[];
}

export function parseThreads(
  items: unknown[],
  channelId: string,
  rejected: Rejection[],
  knownVideoId?: string,
): Thread[] {
  const threads: Thread[] = [];
  for (const item of items) {
    const thread = parseItem(threadSchema, item, rejected);
    if (!thread) continue;
    const inline = thread.replies?.comments ?? [];
    const videoId = thread.snippet.videoId || knownVideoId || null;
    const replyCount = Number(thread.snippet.totalReplyCount ?? inline.length);
    const topPlace = { channel_id: channelId, video_id: videoId, parent_id: null, reply_count: replyCount };
    const [top] = parseComments([thread.snippet.topLevelComment ?? item], topPlace, rejected);
    const threadId = top?.comment_id ?? thread.id;
    const replyPlace = { channel_id: channelId, video_id: videoId, parent_id: threadId, reply_count: null };
    const replies = parseComments(inline, replyPlace, rejected);
    threads.push({ id: threadId, videoId, top, replyCount, replies, inlineIds: inline.map(idOf) });
  }
  return threads;
}
