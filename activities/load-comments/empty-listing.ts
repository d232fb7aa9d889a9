// What follows when the channel-wide listing has no threads at all, though the videos count comments.

import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { noteCommentsLost } from '../../warehouse/youtube/comment-counts.ts';
import {
  countedWithNoneStored,
  hasCountedThreads,
  videosWithCountedThreads,
  witnessThreads,
} from '../../warehouse/youtube/witness-threads.ts';
import { emptyAnswerGap, emptyAnswers } from '../paging/empty-answer.ts';
import { MOST_WITNESSES } from '../paging/lookup.ts';
import type { Scan } from '../paging/overlap.ts';
import type { PageResult, Reading } from '../paging/reader.ts';
import type { TimeBox } from '../paging/time-box.ts';
import { lookUpThreads } from './lookups.ts';

/** A count this high is not all made of comments that are held for review. */
const TOO_MANY_TO_BE_HIDDEN = 50;
const NONE_ARRIVED = { resource: 'comments', kind: 'noComments', subject: '' } as const;

const lacksStoredThreads = async ({ state }: Cursor<Scan>, { db, channelId }: Reading) =>
  state.reached === undefined && (await hasCountedThreads(db, channelId));

/** That listing leaves out unlisted videos, so it proves nothing by itself. This look-up raises the question, if it is empty too. */
const probe = async ({ db, channelId }: Reading) =>
  lookUpThreads(TIER.fresh, await witnessThreads(db, channelId, [], MOST_WITNESSES));

/** For the scan of new threads. Once the emptiness is believed, every video is walked, which marks its comments. */
export async function checkEmptyScan(cursor: Cursor<Scan>, reading: Reading): Promise<PageResult<never>> {
  if (!(await lacksStoredThreads(cursor, reading))) return {};
  if (!(await emptyAnswers(cursor, reading)).areBelieved) return { open: await probe(reading) };
  const videoIds = await videosWithCountedThreads(reading.db, reading.channelId);
  return { write: (trx, now) => noteCommentsLost(trx, videoIds, now) };
}

/** For a sweep or a backfill, which would otherwise go on to walk every video. Undefined if it is to go on. */
export async function checkEmptyListing(
  cursor: Cursor<Scan>,
  reading: Reading,
): Promise<PageResult<never> | undefined> {
  if (!(await lacksStoredThreads(cursor, reading))) return undefined;
  const { areBelieved, areInQuestion } = await emptyAnswers(cursor, reading);
  return areInQuestion && !areBelieved ? { open: await probe(reading) } : undefined;
}

/** For a load that has brought no comment at all. The next scan of new threads reads back to the beginning, so nothing is queued. */
export async function checkAnyArrived(box: TimeBox, wasListedNow: boolean): Promise<PageResult<never>> {
  if (!wasListedNow && !box.briefing.gapSubjects.has(NONE_ARRIVED.kind)) return {};
  const reading = box.readingFor({ tier: TIER.fresh, resource: 'comments' });
  const isInQuestion =
    (await countedWithNoneStored(box.db, box.channelId)) >= TOO_MANY_TO_BE_HIDDEN &&
    !(await emptyAnswers(NONE_ARRIVED, reading)).areBelieved;
  return isInQuestion ? { gap: emptyAnswerGap(NONE_ARRIVED) } : { filled: [NONE_ARRIVED.kind] };
}
