import { idOf } from '../../schema/page.ts';
import { videosWithCountedThreads, witnessThreads } from '../../warehouse/youtube/witness-threads.ts';
import { MOST_WITNESSES } from '../paging/lookup.ts';
import type { Reading } from '../paging/reader.ts';
import { threadsWithIds } from './lookups.ts';
import { THREAD_PAGE } from './replies.ts';

/** Asks by id for some of the threads that an empty walk lacked, and for witnesses. Only the witnesses may come back. */
async function askForLacked(missing: string[], { db, channelId, youtube }: Reading) {
  const asked = [
    ...missing.slice(0, MOST_WITNESSES),
    ...(await witnessThreads(db, channelId, missing, MOST_WITNESSES)),
  ];
  const { items } = await youtube.list('commentThreads.list', threadsWithIds(asked.join(',')));
  return { isAnswering: items.length > 0, areThere: items.some((item) => missing.includes(idOf(item) ?? '')) };
}

/** With no thread of its own to ask for, another video's listing is the witness. */
async function listAnother({ db, channelId, youtube }: Reading) {
  const [videoId] = await videosWithCountedThreads(db, channelId, 1);
  const page = videoId
    ? await youtube.list('commentThreads.list', { ...THREAD_PAGE, videoId, maxResults: 1 })
    : undefined;
  return { isAnswering: !page || page.items.length > 0, areThere: false };
}

/** One call that shows whether YouTube is answering, and whether the threads that an empty walk lacked are there after all. */
export const askWitnesses = (missing: string[], reading: Reading) =>
  missing.length > 0 ? askForLacked(missing, reading) : listAnother(reading);
