import { declarationOf } from '../../resources/index.ts';
import { type Feature, featuresOf } from '../../resources/scopes.ts';
import type { Session } from '../../runtime/session.ts';
import { openGrant, readGrant } from '../../warehouse/credentials/grants.ts';
import type { Db } from '../../warehouse/database.ts';
import { readsOf } from '../../warehouse/pipeline/analytics-reads.ts';
import { readResources } from '../../warehouse/pipeline/resources.ts';

/** Nothing is stored of a token in the environment, so what it allowed is told from what has been read. */
async function featuresInUse(db: Db, channelId: string): Promise<Feature[]> {
  const read = (await readResources(db, channelId)).filter(({ synced_at }) => synced_at);
  const accesses = read.map(({ resource }) => declarationOf(resource).access);
  const hasRevenue = (await readsOf(db, channelId, ['channel_revenue'])).some(({ outcome }) => outcome === 'read');
  const features = accesses.flatMap((access) => (access === 'public' ? [] : access.feature));
  return hasRevenue ? [...features, 'revenue'] : features;
}

/** How a channel's owner signed in before, so that signing in again narrows nothing. */
export async function earlierSignIn({ db, vault }: Session, channelId: string) {
  const grant = await readGrant(db, channelId);
  const credential = grant && openGrant(vault, grant);
  const features = grant ? featuresOf(grant.scopes) : await featuresInUse(db, channelId);
  return {
    features: features.length > 0 ? features : undefined,
    contentOwner: grant?.content_owner ?? undefined,
    // The implicit flow has no client secret, and a lasting grant needs one.
    client: credential?.clientSecret
      ? { clientId: credential.clientId, clientSecret: credential.clientSecret }
      : undefined,
  };
}
