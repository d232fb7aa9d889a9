import { writeFile } from 'node:fs/promises';
import { counted } from '../../common/words.ts';
import { renderReport } from '../../report/index.ts';
import { type Choice, choosesAny, wholeChannels } from '../../runtime/choose-channels.ts';
import { openSession } from '../../runtime/session.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';
import { incompleteChannels } from '../../warehouse/pipeline/followed.ts';
import { replaceFile } from '../output-file.ts';
import type { Handler } from '../run.ts';

/** More would make the page slow to open. */
const MOST_CHANNELS = 25;

export const saveReport = (out: string, page: string) => replaceFile(out, (draft) => writeFile(draft, page));

export const report: Handler<Choice & { out: string }> = async (scope, options) => {
  const { db } = await openSession(scope);
  const incomplete = await incompleteChannels(db);
  const chosen = choosesAny(options) ? await wholeChannels(db, options) : await listChannels(db);
  const all = chosen.filter(({ channel_id }) => !incomplete.includes(channel_id));
  if (all.length < chosen.length)
    scope.say(
      `The report leaves out ${counted(chosen.length - all.length, 'channel')} of which only single videos are stored.`,
    );
  const channels = choosesAny(options) ? all : all.slice(0, MOST_CHANNELS);
  if (channels.length < all.length)
    scope.say(`The report has the first ${MOST_CHANNELS} of ${all.length} channels. Name those that you want.`);
  const path = await saveReport(options.out, await renderReport(db, channels));
  return { value: { path, channels: channels.length }, lines: [`Wrote ${path}`] };
};
