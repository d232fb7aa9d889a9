// The first step: a key that Google accepts, kept in .env.

import { messageOf, SetupError } from '../../common/errors.ts';
import { readTextFile } from '../../inputs/text-file.ts';
import { openContext } from '../../runtime/context.ts';
import { tryKey } from '../../runtime/doctor.ts';
import type { Session } from '../../runtime/session.ts';
import { reopenBuckets } from '../../warehouse/pipeline/ledger.ts';
import { QuotaSpent, YouTubeError } from '../../youtube/errors.ts';
import { KEY_CURES, KEY_STEPS, whyNoKey } from './console.ts';
import { checkEnvIsFile, saveSetting } from './env-writer.ts';
import { ask } from './questions.ts';

const NAME = 'YOUTUBE_API_KEY';

/** Without what is copied along with a key: quotes, invisible marks, or its whole line of a .env. */
const tidy = (text: string) =>
  text
    .replace(/\p{Cf}/gu, '')
    .trim()
    .replace(/^(export +)?(\w*KEY|key) *= */, '')
    .replace(/^["'“‘]+|["'”’]+$/g, '');

/** Why the key does not work, if it does not. Google's failing to answer says nothing of it, and is thrown. */
async function refusalOf(session: Session, key: string): Promise<string | undefined> {
  const wrongKind = whyNoKey(key);
  if (wrongKind) return wrongKind;
  await reopenBuckets(session.db);
  try {
    await tryKey(await openContext({ ...session, config: { ...session.config, [NAME]: key } }));
    return undefined;
  } catch (error) {
    if (error instanceof QuotaSpent) {
      session.scope.say(`The key is taken on trust, since today's quota is spent. ${error.message}`);
      return undefined;
    }
    if (error instanceof YouTubeError && error.remedy !== 'retry') return KEY_CURES[error.reason] ?? error.message;
    throw error;
  }
}

/** Shows steps one at a time, since each is done in the browser before the next. Returns a key that is pasted early, and never shows it. */
export async function walkThrough({ scope }: Session, steps: string[]): Promise<string | undefined> {
  for (const [index, step] of steps.entries()) {
    scope.say('');
    scope.say(`Step ${index + 1} of ${steps.length}. ${step}`);
    const typed = index < steps.length - 1 ? tidy(await ask('Press Enter when that is done.', { isSecret: true })) : '';
    if (/^\S{12,}$/.test(typed)) return typed;
  }
  return undefined;
}

/** Asks until a key works. Enter alone tries the last one again, once its cause has been mended. */
async function askForKey(session: Session, refused: string | undefined, pasted?: string): Promise<string> {
  for (let key = refused, early = pasted; ; early = undefined) {
    const question = key ? 'Paste a key, or press Enter to try the same one again:' : 'Paste the key. It is not shown:';
    key = early ?? (tidy(await ask(question, { isSecret: true })) || key);
    if (!key) continue;
    const refusal = await refusalOf(session, key).catch((error) => `The key could not be tested. ${messageOf(error)}`);
    if (!refusal) return key;
    session.scope.say(refusal);
  }
}

async function workingKey(session: Session, keyFile: string | undefined, mayAsk: boolean): Promise<string> {
  const { say } = session.scope;
  const given = keyFile === undefined ? session.config[NAME] : tidy(await readTextFile(keyFile, 1));
  if (given) {
    say('Testing the key, for 1 unit.');
    const refusal = await refusalOf(session, given);
    if (!refusal) return given;
    if (!mayAsk) throw new SetupError(`${refusal} Nothing was written.`);
    say(refusal);
    return askForKey(session, given);
  }
  if (!mayAsk) {
    for (const [index, step] of KEY_STEPS.entries()) say(`${index + 1}. ${step}`);
    throw new SetupError(
      'There is no key yet, and no terminal to ask on. Make one by those steps, and give it with `tubewell init --key-file key.txt`, or on stdin with --key-file -.',
    );
  }
  say('Tubewell reads YouTube with an API key from Google. It is free, and takes about five minutes to make.');
  say('If you have one already, paste it at any step. It is not shown.');
  return askForKey(session, undefined, await walkThrough(session, KEY_STEPS));
}

/** Returns the key, and whether it was written to .env. One that the settings have already is left where it is. */
export async function setUpKey(session: Session, keyFile: string | undefined, mayAsk: boolean) {
  const { say } = session.scope;
  if (keyFile !== undefined || !session.config[NAME]) checkEnvIsFile();
  const key = await workingKey(session, keyFile, mayAsk);
  const isNew = key !== session.config[NAME];
  const warnings = isNew ? await saveSetting(NAME, key) : [];
  say(isNew ? 'The key is kept in .env, so run Tubewell in this folder.' : `The key in ${NAME} is set up already.`);
  if (isNew && process.env[NAME] !== undefined)
    warnings.push(`Your shell sets ${NAME} too, and that goes before .env. Unset it there.`);
  for (const warning of warnings) say(warning);
  return { key, isNew };
}
