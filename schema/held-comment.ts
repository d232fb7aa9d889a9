import * as z from 'zod';
import { commentSnippet, textOf } from './comment.ts';
import { id, label, optionalId, part } from './fields.ts';

/** The status of a thread that is listed as held though no comment of it says so. It is never stored. */
const NO_STATUS = '';

const WAITING = ['heldForReview', 'likelySpam'];

const comment = z.object({ id, snippet: commentSnippet.extend({ moderationStatus: label }) });
const waits = ({ snippet }: z.output<typeof comment>) => WAITING.includes(snippet.moderationStatus ?? '');

/** The comments of a thread that wait for review. A thread is listed if its first comment does, or any reply. */
export const heldThreadSchema = z
  .object({
    snippet: z.object({ videoId: optionalId, topLevelComment: comment }),
    replies: part({ comments: z.array(comment).nullish() }),
  })
  .transform(({ snippet: { videoId, topLevelComment: top }, replies }) => {
    const marked = [top, ...(replies?.comments ?? [])].filter(waits);
    // Where no comment gives its status, the thread may be held. The loader checks that.
    return (marked.length > 0 || top.snippet.moderationStatus ? marked : [top]).map(({ id, snippet }) => ({
      comment_id: id,
      video_id: videoId || null,
      parent_id: id === top.id ? null : top.id,
      author_channel_id: snippet.authorChannelId?.value || null,
      author_name: snippet.authorDisplayName,
      text: textOf(snippet),
      moderation_status: snippet.moderationStatus ?? NO_STATUS,
      published_at: snippet.publishedAt,
    }));
  });
export type HeldComment = z.output<typeof heldThreadSchema>[number];
