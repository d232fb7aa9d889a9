import type { Selectable } from 'kysely';
import { sha256 } from '../../common/hash.ts';
import type { Credential } from '../../youtube/oauth.ts';
import type { Db } from '../database.ts';
import { updateChannels } from '../pipeline/channels.ts';
import { deleteFor, insertRows, updateFor, valuesOf } from '../queries.ts';
import type { CredentialTables } from './tables.ts';
import type { Vault } from './vault.ts';

export type StoredGrant = Selectable<CredentialTables['credentials.grants']>;

export interface NewGrant {
  channelId: string;
  credential: Credential;
  scopes: string[];
  contentOwner?: string | undefined;
}

export async function saveGrant(
  db: Db,
  vault: Vault,
  { channelId, credential, scopes, contentOwner }: NewGrant,
  now: Date,
): Promise<void> {
  const isImplicit = 'accessToken' in credential;
  const values = {
    sealed: vault.seal(JSON.stringify(credential), channelId),
    scopes,
    flow: isImplicit ? ('implicit' as const) : ('code' as const),
    content_owner: contentOwner ?? null,
    granted_at: now,
    expires_at: isImplicit ? new Date(credential.accessToken.expiresAt) : null,
    dead_reason: null,
  };
  await db
    .insertInto('credentials.grants')
    .values({ channel_id: channelId, ...values })
    .onConflict((conflict) => conflict.column('channel_id').doUpdateSet(values))
    .execute();
  await noteGrantStands(db, channelId);
}

export const readGrant = (db: Db, channelId: string): Promise<StoredGrant | undefined> =>
  db.selectFrom('credentials.grants').selectAll().where('channel_id', '=', channelId).executeTakeFirst();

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
  updateFor(db, 'pipeline.channels', channelId)
    .set({ grant_ended_at: now })
    .where('grant_ended_at', 'is', null)
    .execute();

export const noteGrantStands = (db: Db, channelId: string) => updateChannels(db, [channelId], { grant_ended_at: null });

/** The channel that a refresh token from the environment is for, if that has been learnt. */
export async function channelOfToken(db: Db, token: string): Promise<string | undefined> {
  const owners = db.selectFrom('credentials.environment_owners').select('channel_id');
  return (await valuesOf(owners.where('token_hash', '=', sha256(token))))[0];
}

export const noteChannelOfToken = (db: Db, token: string, channel_id: string) =>
  insertRows(db, 'credentials.environment_owners', [{ token_hash: sha256(token), channel_id }])
    .onConflict((conflict) => conflict.doNothing())
    .execute();
