// Turns an owner's answer into a grant. An invitation is used up by any real answer, and not by a bad paste or an outage.

import type { Context } from '../../activities/context.ts';
import { moment } from '../../common/words.ts';
import type { Answer } from '../../inputs/pasted-address.ts';
import { oauthEndpoints } from '../../runtime/context.ts';
import type { Session } from '../../runtime/session.ts';
import {
  claimInvitation,
  findInvitation,
  type Invitation,
  openInvitation,
  sealFor,
  updateInvitation,
} from '../../warehouse/credentials/invitations.ts';
import { hasReason, hasRemedy } from '../../youtube/errors.ts';
import { explainOAuthError } from '../../youtube/oauth-errors.ts';
import { type Consent, redeem } from '../sign-in/consent.ts';
import { identify, keep, type SignedIn, Unfit } from '../sign-in/keep.ts';
import type { Secrets } from './invite.ts';

const again = ({ invitee, channel_id }: Invitation) =>
  channel_id || invitee.startsWith('@')
    ? `\`tubewell auth invite "${invitee}"\`, with the same options as before, makes a new one.`
    : `\`tubewell auth invite --content-owner=${invitee}\`, with the same options as before, makes a new one.`;
const ASK_AGAIN = 'Nothing was kept. Please ask for a new link.';

const UNKNOWN = [
  `No invitation has this address's state, so it was altered or cut, or is for another warehouse. Nothing was stored. Paste it again, whole.`,
  'This link belongs to no invitation. Please open the one that you were sent, whole.',
] as const;

function refuseClosed(invitation: Invitation, now: Date): void {
  const { outcome, expires_at, invitee } = invitation;
  if (outcome === 'accepted')
    throw new Unfit(
      `The invitation for ${invitee} has been used already, and its grant was stored then. Nothing was changed.`,
      'This link has been used already. If that was you, you are done.',
    );
  if (outcome)
    throw new Unfit(
      `The invitation for ${invitee} has been used already, by an answer that was refused. ${again(invitation)}`,
      `This link has been used already. ${ASK_AGAIN}`,
    );
  if (expires_at <= now)
    throw new Unfit(
      `The invitation for ${invitee} expired or was withdrawn at ${moment(expires_at)}. Nothing was stored. ${again(invitation)}`,
      `This link has expired. ${ASK_AGAIN}`,
    );
}

async function redeemAny({ config }: Session, { asking }: Secrets, codes: string[]): Promise<Consent> {
  for (const code of codes) {
    const consent = await redeem(asking, oauthEndpoints(config), code).catch((error) =>
      hasReason(error, 'grantDead') ? undefined : Promise.reject(error),
    );
    if (consent) return consent;
  }
  throw new Unfit(
    'Google does not take the code in this address. It was altered, or is more than a few minutes old. Nothing was stored. The invitation still stands, so the owner can open the same link again and send the new address.',
    'Google did not confirm the sign-in. Please open the link again.',
  );
}

async function consentOf(
  session: Session,
  invitation: Invitation,
  secrets: Secrets,
  codes: string[],
): Promise<Consent> {
  const { consent: earlier } = secrets;
  if (earlier && codes.some((code) => secrets.codes?.includes(code)))
    return { ...earlier, endsAt: earlier.endsAt ? new Date(earlier.endsAt) : undefined };
  const given = await redeemAny(session, secrets, codes);
  const consent = { ...given, credential: { ...given.credential, answeredAt: secrets.redirect } };
  await updateInvitation(session.db, invitation, {
    sealed: sealFor(session.vault, invitation.state_hash, { ...secrets, consent, codes }),
  });
  return consent;
}

async function answerWith(session: Session, context: Context, invitation: Invitation, { codes, error }: Answer) {
  const { db, vault } = session;
  const close = (outcome: Invitation['outcome']) => updateInvitation(db, invitation, { outcome, sealed: null });
  const secrets = openInvitation<Secrets>(vault, invitation);
  if (!secrets)
    throw new Unfit(
      'The invitation was sealed under another key. Set TUBEWELL_SECRET_KEY to that key, and give the address again.',
      'The sign-in could not be finished. Please tell whoever sent you the link.',
    );
  if (error) {
    await close('refused');
    throw new Unfit(
      `${explainOAuthError(error)} Nothing was stored, and the invitation is used up. ${again(invitation)}`,
      `Google did not grant access. ${ASK_AGAIN}`,
    );
  }
  const consent = await consentOf(session, invitation, secrets, codes);
  const identified = await identify(session, context, consent, secrets).catch(async (cause) => {
    if (!(cause instanceof Unfit || hasRemedy(cause, 'skip'))) throw cause;
    await close('refused');
    const forOwner =
      cause instanceof Unfit ? cause.forOwner : 'YouTube does not allow this for the account that you picked.';
    throw new Unfit(
      `${cause.message.replace(/ Sign in again.*/, '')} The invitation for ${invitation.invitee} is used up. ${again(invitation)}`,
      `${forOwner} ${ASK_AGAIN}`,
    );
  });
  const signedIn = await keep(session, context, identified);
  await close('accepted');
  return { ...signedIn, asked: secrets.asking.scopes };
}

/** `asked` has the scopes that the invitation asked for. */
export async function accept(
  session: Session,
  context: Context,
  answer: Answer,
): Promise<SignedIn & { asked: string[] }> {
  const { db } = session;
  const found = await findInvitation(db, answer.states);
  if (!found) throw new Unfit(...UNKNOWN);
  refuseClosed(found, context.now());
  const invitation = await claimInvitation(db, found, context.now());
  if (!invitation)
    throw new Unfit(
      'This answer is being checked already. `tubewell auth list` will show its grant.',
      'Your answer is being checked already.',
    );
  return answerWith(session, context, invitation, answer).finally(() =>
    updateInvitation(db, invitation, { claimed_at: null }),
  );
}
