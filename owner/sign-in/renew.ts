import { SetupError } from '../../common/errors.ts';
import { declarationOf } from '../../resources/index.ts';
import { type Feature, featuresOf, SCOPES } from '../../resources/scopes.ts';
import type { Session } from '../../runtime/session.ts';
import { readNetworkGrant } from '../../warehouse/credentials/content-owners.ts';
import { openGrant, readGrant } from '../../warehouse/credentials/grants.ts';
import type { Db } from '../../warehouse/database.ts';
import { readsOf } from '../../warehouse/pipeline/analytics-reads.ts';
import { readResources } from '../../warehouse/pipeline/resources.ts';
import type { Credential } from '../../youtube/oauth.ts';

/** Nothing is stored of a token in the environment, so what it allowed is told from what has been read. */
async function featuresInUse(db: Db, channelId: string): Promise<Feature[]> {
  const read = (await readResources(db, channelId)).filter(({ synced_at }) => synced_at);
  const accesses = read.map(({ resource }) => declarationOf(resource).access);
  const hasRevenue = (await readsOf(db, channelId, ['channel_revenue'])).some(({ outcome }) => outcome === 'read');
  const features = accesses.flatMap((access) => (access === 'public' ? [] : access.feature));
  return hasRevenue ? [...features, 'revenue'] : features;
}

/** The implicit flow has no client secret, and a lasting grant needs one. */
const clientOf = (credential: Credential | undefined) =>
  credential?.clientSecret
    ? { clientId: credential.clientId, clientSecret: credential.clientSecret, answeredAt: credential.answeredAt }
    : undefined;

/** How a channel's owner signed in before, so that signing in again narrows nothing. */
export async function earlierSignIn({ db, vault }: Session, channelId: string) {
  const grant = await readGrant(db, channelId);
  const features = grant ? featuresOf(grant.scopes) : await featuresInUse(db, channelId);
  return {
    features: features.length > 0 ? features : undefined,
    contentOwner: grant?.content_owner ?? undefined,
    client: clientOf(grant && openGrant(vault, grant)),
  };
}

/** The same for a content owner. */
export async function earlierNetworkSignIn({ db, vault }: Session, contentOwner: string) {
  const grant = await readNetworkGrant(db, vault, contentOwner);
  if (!grant) throw new SetupError(`The content owner ${contentOwner} has no grant to renew. Leave out --renew.`);
  // Its own scope happens to allow captions, for which a channel's owner would have to grant much more.
  const features = featuresOf(grant.scopes.filter((scope) => scope !== SCOPES.partner));
  return { features, contentOwner, client: clientOf(grant.credential) };
}
