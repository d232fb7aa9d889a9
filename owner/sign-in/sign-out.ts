import { isDeepStrictEqual } from 'node:util';
import { messageOf, SetupError } from '../../common/errors.ts';
import { oauthEndpoints } from '../../runtime/context.ts';
import type { Session } from '../../runtime/session.ts';
import { deleteGrants, listGrants, openGrant } from '../../warehouse/credentials/grants.ts';
import { revoke } from '../../youtube/oauth.ts';

export const REVOKE_BY_HAND = 'The owner can revoke it at https://myaccount.google.com/connections.';

/**
 * Revokes a channel's grant at Google, then deletes it. A content partner's channels share one token, so they are all
 * signed out, unless `sparesOthers`: then a shared token is only deleted here.
 */
export async function signOut(
  { db, vault, config }: Session,
  channelId: string,
  { sparesOthers = false } = {},
): Promise<{ channelIds: string[]; isRevoked: boolean }> {
  const grants = await listGrants(db);
  const grant = grants.find((each) => each.channel_id === channelId);
  if (!grant)
    throw new SetupError(`${channelId} has no stored grant. \`tubewell auth list\` shows those that there are.`);
  const credential = openGrant(vault, grant);
  const sharing = grants.filter(
    (each) => each === grant || (credential && isDeepStrictEqual(openGrant(vault, each), credential)),
  );
  const isRevoked = credential !== undefined && !(sparesOthers && sharing.length > 1);
  if (isRevoked) {
    await revoke(credential, oauthEndpoints(config)).catch((error) => {
      throw new Error(`The grant was not revoked. ${messageOf(error)} ${REVOKE_BY_HAND}`);
    });
  }
  const channelIds = isRevoked ? sharing.map((each) => each.channel_id) : [channelId];
  await deleteGrants(db, channelIds, new Date());
  return { channelIds, isRevoked };
}
