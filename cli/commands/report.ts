import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { codeOf, SetupError } from '../../common/errors.ts';
import { renderReport } from '../../report/index.ts';
import { openSession } from '../../runtime/session.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';
import { registeredChannels } from '../choose-channels.ts';
import type { Handler } from '../run.ts';

/** Each adds about 200 kB. */
const MOST_CHANNELS = 25;

export async function saveReport(out: string, page: string): Promise<string> {
  const path = resolve(out);
  await writeFile(path, page).catch((error) => {
    throw new SetupError(
      `Cannot write ${path} (${codeOf(error)}). Give --out a file in a folder that exists and is yours.`,
    );
  });
  return path;
}

export const report: Handler<{ channels: string[]; out: string }> = async (scope, options) => {
  const { db } = await openSession(scope);
  const all = options.channels.length > 0 ? await registeredChannels(db, options.channels) : await listChannels(db);
  const channels = options.channels.length > 0 ? all : all.slice(0, MOST_CHANNELS);
  if (channels.length < all.length)
    scope.say(`The report has the first ${MOST_CHANNELS} of ${all.length} channels. Name those that you want.`);
  const path = await saveReport(options.out, await renderReport(db, channels));
  return { value: { path, channels: channels.length }, lines: [`Wrote ${path}`] };
};
