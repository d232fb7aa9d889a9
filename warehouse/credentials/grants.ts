import { sha256 } from '../../common/hash.ts';
import type { Credential } from '../../youtube/oauth.ts';
import type { Db } from '../database.ts';
import { updateChannels } from '../pipeline/channels.ts';
import { deleteFor, firstValue, insertRows, type Row, selectFor, updateFor } from '../queries.ts';
import type { Vault } from './vault.ts';

export type StoredGrant = Row<'credentials.grants'>;

export type NewGrant = {
  channelId: string;
  credential: Credential;
  scopes: string[];
  contentOwner?: string | undefined;
};

export async function saveGrant(db: Db, vault: Vault, grant: NewGrant, granted_at: Date): Promise<void> {
  const { channelId: channel_id, credential, scopes, contentOwner: content_owner } = grant;
  const expires_at = 'accessToken' in credential ? new Date(credential.accessToken.expiresAt) : null;
  const sealed = vault.seal(JSON.stringify(credential), channel_id);
  const flow = expires_at ? 'implicit' : 'code';
  const values = { sealed, scopes, flow, content_owner, granted_at, expires_at, dead_reason: null };
  const updated = Object.keys(values) as (keyof typeof values)[];
  await insertRows(db, 'credentials.grants', [{ channel_id, ...values }], ['channel_id'], updated);
  await noteGrantStands(db, channel_id);
}

export const readGrant = (db: Db, channelId: string): Promise<StoredGrant | undefined> =>
  selectFor(db, 'credentials.grants', channelId).selectAll().executeTakeFirst();

export const listGrants = (db: Db): Promise<StoredGrant[]> =>
  db.selectFrom('credentials.grants').selectAll().orderBy('granted_at').execute();

export function openGrant(vault: Vault, grant: StoredGrant): Credential | undefined {
  const json = vault.open(grant.sealed, grant.channel_id);
  return json ? (JSON.parse(json) as Credential) : undefined;
}

export const markGrantDead = (db: Db, { sealed }: StoredGrant, dead_reason: string) =>
  db.updateTable('credentials.grants').set({ dead_reason }).where('sealed', '=', sealed).execute();

export async function deleteGrants(db: Db, channelIds: string[], now: Date): Promise<void> {
  await db.transaction().execute(async (trx) => {
    await deleteFor(trx, 'credentials.grants', channelIds).execute();
    for (const id of channelIds) await noteGrantEnded(trx, id, now);
  });
}

/** Starts the clock of YouTube's rule for revoked grants, which `retention` shows. */
export const noteGrantEnded = (db: Db, channelId: string, now: Date) =>
  updateFor(db, 'pipeline.channels', channelId, { grant_ended_at: null }).set({ grant_ended_at: now }).execute();

export const noteGrantStands = (db: Db, channelId: string) => updateChannels(db, [channelId], { grant_ended_at: null });

/** The channel that a refresh token from the environment is for, if that has been learnt. */
export async function channelOfToken(db: Db, token: string): Promise<string | undefined> {
  const owners = db.selectFrom('credentials.environment_owners').select('channel_id');
  return firstValue(owners.where('token_hash', '=', sha256(token)));
}

export const noteChannelOfToken = (db: Db, token: string, channel_id: string) =>
  insertRows(db, 'credentials.environment_owners', [{ token_hash: sha256(token), channel_id }]);
