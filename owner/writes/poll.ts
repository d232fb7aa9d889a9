import * as z from 'zod';
import { fetchVideo } from '../../activities/record-chat/open-capture.ts';
import { SetupError } from '../../common/errors.ts';
import { liveChatMessageSchema } from '../../schema/live-chat-message.ts';
import { parseItems } from '../../schema/page.ts';
import { commitChatChanges } from '../../warehouse/changes.ts';
import { storedPoll } from '../../warehouse/youtube/live.ts';
import type { YouTube } from '../../youtube/client.ts';
import { parseVideoReference } from '../../youtube/references.ts';
import { readChatPage, readJson } from '../../youtube/retry.ts';
import type { Planner } from './action.ts';

const GONE = 'YouTube has no such open poll. It may have been closed, or its chat has ended.';
const CURES = {
  forbidden: "Only the chat's owner may close its poll. Sign in as them with `tubewell auth login --features write`.",
  liveChatEnded: 'The chat has ended, and its poll with it.',
  liveChatMessageNotFound: GONE,
  notFound: GONE,
  invalidTransition: GONE,
  failedPrecondition: GONE,
};

async function openPollOf(youtube: YouTube, given: string) {
  let video_id: string;
  try {
    video_id = parseVideoReference(given);
  } catch {
    throw new SetupError("No recorded poll of the channel has that id. Give the stream's address instead.");
  }
  const liveChatId = (await fetchVideo(youtube, video_id, true))?.live_chat_id;
  if (!liveChatId) throw new SetupError(`${video_id} has no open chat. Give the address of a stream that is live.`);
  const params = { liveChatId, part: 'id,snippet' };
  const page = await youtube.call('liveChatMessages.list', params, readChatPage, { asOwner: true });
  const poll = parseItems(liveChatMessageSchema, page.items).rows.findLast(({ type }) => type === 'pollEvent');
  if (poll?.poll_status !== 'active') throw new SetupError(`The chat of ${video_id} has no open poll.`);
  return { ...poll, video_id };
}

export const closePoll =
  (given: string): Planner =>
  async (youtube, channel_id, { warehouse: { db }, now }) => {
    const stored = await storedPoll(db, channel_id, given);
    if (stored?.poll_status === 'closed') throw new SetupError('That poll is closed already.');
    const poll = stored ?? (await openPollOf(youtube, given));
    return {
      method: 'liveChatMessages.transition',
      description: `Close the poll "${poll.poll_question}" in the chat of ${poll.video_id}. It cannot be opened again.`,
      params: { id: poll.message_id, status: 'closed' },
      cures: CURES,
      async record(answer) {
        const { rows, rejected } = parseItems(liveChatMessageSchema, [readJson(z.unknown(), answer)]);
        // The answer may have no author details, which the recorded message has.
        const { author_name, is_owner, is_member, is_moderator, is_verified, video_id } = poll;
        const kept = { author_name, is_owner, is_member, is_moderator, is_verified, video_id, channel_id };
        const closed = rows.map((row) => ({ ...row, ...kept }));
        await commitChatChanges(db, channel_id, { rows: { live_chat_messages: closed }, rejected }, now());
        return rows.flatMap(({ poll_options = [], poll_tallies }) =>
          poll_options.map((option, index) => `${option}: ${poll_tallies?.[index] ?? 0}`),
        );
      },
    };
  };
