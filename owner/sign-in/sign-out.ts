import { messageOf, SetupError } from '../../common/errors.ts';
import { oauthEndpoints } from '../../runtime/context.ts';
import type { Session } from '../../runtime/session.ts';
import { deleteNetworkGrant, readNetworkGrant } from '../../warehouse/credentials/content-owners.ts';
import { deleteGrants, openGrant, readGrant } from '../../warehouse/credentials/grants.ts';
import { hasFinancialFiles } from '../../warehouse/network/files.ts';
import { type Credential, revoke } from '../../youtube/oauth.ts';

export const REVOKE_BY_HAND = 'The owner can revoke it at https://myaccount.google.com/connections.';

export interface SignedOut {
  channelIds: string[];
  contentOwner?: string;
  /** False if it was sealed under another key. */
  isRevoked: boolean;
}

async function revokeAtGoogle({ config }: Session, credential: Credential | undefined): Promise<boolean> {
  if (!credential) return false;
  await revoke(credential, oauthEndpoints(config)).catch((error) => {
    throw new Error(`The grant was not revoked. ${messageOf(error)} ${REVOKE_BY_HAND}`);
  });
  return true;
}

/** Revokes a content owner's grant at Google, then deletes it, for all its channels. */
export async function signOutNetwork(session: Session, contentOwner: string): Promise<SignedOut> {
  const grant = await readNetworkGrant(session.db, session.vault, contentOwner);
  if (!grant)
    throw new SetupError(
      `The content owner ${contentOwner} has no stored grant. \`tubewell auth list\` shows those that there are.`,
    );
  const isRevoked = await revokeAtGoogle(session, grant.credential);
  return { contentOwner, isRevoked, channelIds: await deleteNetworkGrant(session.db, contentOwner, new Date()) };
}

/**
 * Revokes a channel's grant at Google, then deletes it. A content owner's channels share one token, so they are all
 * signed out, unless `sparesOthers`: then only this channel's copy is deleted.
 */
export async function signOut(session: Session, channelId: string, { sparesOthers = false } = {}): Promise<SignedOut> {
  const { db, vault } = session;
  const grant = await readGrant(db, channelId);
  if (!grant)
    throw new SetupError(`${channelId} has no stored grant. \`tubewell auth list\` shows those that there are.`);
  if (grant.content_owner && !sparesOthers) {
    if (await hasFinancialFiles(db, grant.content_owner))
      throw new SetupError(
        `This channel shares the grant of the content owner ${grant.content_owner}, whose financial reports retention would then delete. Nothing was done. \`tubewell channels remove ${channelId}\` stops syncing this channel, and \`tubewell auth logout --content-owner=${grant.content_owner}\` signs out all.`,
      );
    return signOutNetwork(session, grant.content_owner);
  }
  const isRevoked = !grant.content_owner && (await revokeAtGoogle(session, openGrant(vault, grant)));
  await deleteGrants(db, [channelId], new Date());
  return { channelIds: [channelId], isRevoked };
}
