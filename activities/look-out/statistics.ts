import { groupBy } from '../../common/lists.ts';
import { DAY, HOUR } from '../../common/time.ts';
import { idOf, parseItems } from '../../schema/page.ts';
import { videoCountsSchema } from '../../schema/video.ts';
import { recordRejections } from '../../warehouse/pipeline/gaps.ts';
import { lockChannels } from '../../warehouse/pipeline/lease.ts';
import { balanceOf } from '../../warehouse/pipeline/ledger.ts';
import {
  addSuspects,
  type Call,
  finishCalls,
  halveCall,
  nextCalls,
  planCalls,
  type Room,
} from '../../warehouse/pipeline/round-videos.ts';
import { countSpending } from '../../warehouse/pipeline/rounds.ts';
import { recordVideoCounts } from '../../warehouse/youtube/statistics.ts';
import { hasRemedy } from '../../youtube/errors.ts';
import { fractionOfDayLeft } from '../../youtube/quota-day.ts';
import type { Look, Step } from './look.ts';

const CALLS_AT_ONCE = 10;
/** The share of the bucket that is left to plain syncs, which would otherwise pay for counts with shared units. */
export const LEFT_TO_SYNCS = 0.1;

/** A video's first count of the day may take all that is left. Later ones are spread over the day, so that every round gets some. */
async function roomOf({ db, context }: Look): Promise<Room> {
  const now = context.now();
  const { budget, left } = await balanceOf(db, 'statistics', now);
  const daily = left - budget * LEFT_TO_SYNCS;
  const keptForLater = budget * (1 - LEFT_TO_SYNCS) * Math.max(0, fractionOfDayLeft(now) - HOUR / DAY);
  return { daily: Math.floor(daily), again: Math.floor(daily - keptForLater) };
}

async function plan(look: Look, packing: 'mixed' | 'by_channel'): Promise<true> {
  const room = await roomOf(look);
  await look.db.transaction().execute((trx) => planCalls(trx, look.round, packing, room, look.context.now()));
  return true;
}

type Answer = Call & { items: unknown[] };

/** `askedAt` dates the counts, so that they cannot replace newer ones which a sync has stored meanwhile. */
function commit({ db, round }: Look, answers: Answer[], askedAt: Date) {
  const asked = groupBy(
    answers.flatMap(({ videos }) => videos),
    ({ channel_id }) => channel_id,
  );
  const items = answers.flatMap((answer) => answer.items);
  const returned = new Set(items.map(idOf));
  const { rows, rejected } = parseItems(videoCountsSchema, items);
  return db.transaction().execute(async (trx) => {
    for (const channelId of await lockChannels(trx, [...asked.keys()])) {
      const videos = asked.get(channelId) ?? [];
      const suspects = videos.filter(({ video_id, is_removed }) => returned.has(video_id) === is_removed);
      if (suspects.length > 0)
        await addSuspects(
          trx,
          round.round_id,
          channelId,
          suspects.map(({ video_id }) => video_id),
        );
      const own = rejected.filter(({ id }) => videos.some(({ video_id }) => video_id === id));
      await recordRejections(trx, channelId, 'videos', own, askedAt);
    }
    await recordVideoCounts(trx, rows, askedAt);
    await finishCalls(
      trx,
      round.round_id,
      answers.map(({ call }) => call),
    );
    await countSpending(trx, round.round_id, 'statistics_calls', answers.length);
  });
}

const isMixed = ({ videos }: Call) => videos.some(({ channel_id }) => channel_id !== videos[0]?.channel_id);

/** Counts the videos, 50 to a call across channels, from the statistics bucket alone. */
export const readStatistics: Step = async (look) => {
  const { context, db, round, youtube } = look;
  if (!round.packing) return plan(look, 'mixed');
  // Two go first, so that a refusal of all costs little.
  const calls = await nextCalls(db, round.round_id, round.statistics_calls > 0 ? CALLS_AT_ONCE : 2);
  if (calls.length === 0) return false;
  const askedAt = context.now();
  const ask = async (call: Call): Promise<Answer> => {
    const id = call.videos.map(({ video_id }) => video_id).join(',');
    return { ...call, items: (await youtube.list('videos.batchGetStats', { part: 'id,statistics', id })).items };
  };
  const results = await Promise.allSettled(calls.map(ask));
  const answers = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  if (answers.length > 0) await commit(look, answers, askedAt);
  const failures = calls.flatMap((call, place) => {
    const result = results[place];
    return result?.status === 'rejected' ? { ...call, error: result.reason as unknown } : [];
  });
  const mixed = calls.filter((call) => isMixed(call) && !call.has_failed);
  const refused = failures.filter((call) => isMixed(call) && !call.has_failed && hasRemedy(call.error, 'skip'));
  if (mixed.length > 0 && refused.length === mixed.length) return plan(look, 'by_channel');

  const halved = failures.filter(({ error }) => hasRemedy(error, 'skip', 'retry'));
  // If all of several calls fail, the fault is not one video's.
  const mayBeOneVideo = calls.length === 1 && (halved[0]?.videos.length ?? 0) > 1;
  if (answers.length === 0 && !mayBeOneVideo) throw failures[0]?.error;
  for (const call of halved) await halveCall(db, round.round_id, call);
  return true;
};
