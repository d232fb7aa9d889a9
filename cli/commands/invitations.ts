import { SetupError } from '../../common/errors.ts';
import { DAY, SECOND } from '../../common/time.ts';
import { counted, moment } from '../../common/words.ts';
import { readAnswer } from '../../inputs/pasted-address.ts';
import { readTextFile } from '../../inputs/text-file.ts';
import { accept as acceptAnswer } from '../../owner/invitations/accept.ts';
import { invite as makeInvitation } from '../../owner/invitations/invite.ts';
import { messageFor } from '../../owner/invitations/message.ts';
import { featuresOf } from '../../resources/scopes.ts';
import { millisecondsIn } from '../../runtime/cadence.ts';
import { channelIdOf } from '../../runtime/choose-channels.ts';
import { openContext } from '../../runtime/context.ts';
import { openSession } from '../../runtime/session.ts';
import { openInvitations, withdrawInvitations } from '../../warehouse/credentials/invitations.ts';
import type { Handler } from '../run.ts';
import { type AskingOptions, askingOf } from '../sign-in/asking.ts';
import { finishSignIn, type Registering } from '../sign-in/outcome.ts';
import { table } from '../table.ts';
import { pasted } from '../terminal.ts';

const LONGEST = 30 * DAY;

const BY_PASTING = [
  'Send the message to the owner. When their address comes back, run `tubewell auth accept` at once, and paste it.',
  "Google's pages neither allow nor ban copying that address. --redirect is the way that they describe: see docs/invitations.md.",
];
const BY_WORKER = ['Send the message to the owner, and keep a worker running with --sign-in-port behind that address.'];

export const invite: Handler<AskingOptions & { expires: string; redirect?: string }> = async (scope, options) => {
  const lastsMs = millisecondsIn(options.expires, '--expires');
  if (lastsMs < SECOND || lastsMs > LONGEST)
    throw new SetupError('--expires takes from a second to 30 days, such as 2d.');
  const { session, context, request } = await askingOf(scope, options);
  const redirect = options.redirect ?? request.client.answeredAt;
  const made = await makeInvitation(session, context, { ...request, lastsMs, redirect });
  const { link, scopes, invitee, channel_id, expires_at } = made;
  const [isForNetwork, isTakenByWorker] = [Boolean(request.contentOwner), redirect !== undefined];
  const name = isForNetwork || !made.title ? invitee : `${made.title} (${invitee})`;
  const lines = messageFor({ name, isForNetwork, link, scopes, expiresAt: expires_at, isTakenByWorker });
  for (const line of [...(isTakenByWorker ? BY_WORKER : BY_PASTING), '']) scope.say(line);
  return {
    value: { link, message: lines.join('\n'), invitee, channel_id, features: featuresOf(scopes), expires_at },
    lines,
  };
};

async function addressOf(given: string[]): Promise<string> {
  if (given.length > 0 && given.join() !== '-') return given.join(' ');
  return process.stdin.isTTY ? pasted("Paste the address that the owner's browser ended on.") : readTextFile('-', 1);
}

export const accept: Handler<Registering & { address: string[] }> = async (scope, options) => {
  const answer = readAnswer(await addressOf(options.address));
  const session = await openSession(scope);
  const context = await openContext(session);
  const signedIn = await acceptAnswer(session, context, answer);
  return finishSignIn(context, signedIn, featuresOf(signedIn.asked), options);
};

export const invitations: Handler<object> = async (scope) => {
  const value = await openInvitations((await openSession(scope)).db, new Date());
  const rows = value.map(({ invitee, created_at, expires_at }) => [invitee, moment(created_at), moment(expires_at)]);
  return {
    value,
    lines: rows.length > 0 ? table(['for', 'made', 'expires'], rows) : ['No invitation waits for an answer.'],
  };
};

export const withdraw: Handler<{ invitee: string }> = async (scope, { invitee }) => {
  const { db } = await openSession(scope);
  const channelId = await channelIdOf(db, invitee).catch((error) =>
    error instanceof SetupError ? undefined : Promise.reject(error),
  );
  const withdrawn = await withdrawInvitations(db, invitee, channelId, new Date());
  if (withdrawn === 0)
    throw new SetupError(
      `No invitation for ${invitee} waits for an answer. \`tubewell auth invitations\` lists those that do.`,
    );
  return { value: { withdrawn }, lines: [`Withdrew ${counted(withdrawn, 'invitation')}.`] };
};
