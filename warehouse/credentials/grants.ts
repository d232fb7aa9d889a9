import type { Selectable } from 'kysely';
import type { Credential } from '../../youtube/oauth.ts';
import type { Db } from '../database.ts';
import type { PipelineTables } from '../pipeline/tables.ts';
import type { Vault } from './vault.ts';

export type StoredGrant = Selectable<PipelineTables['credentials.grants']>;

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

/** Starts the clock of YouTube's rule for revoked grants, which `retention` shows. */
export async function noteGrantEnded(db: Db, channelId: string, now: Date): Promise<void> {
  await db
    .updateTable('pipeline.channels')
    .set({ grant_ended_at: now })
    .where('channel_id', '=', channelId)
    .where('grant_ended_at', 'is', null)
    .execute();
}

export async function noteGrantStands(db: Db, channelId: string): Promise<void> {
  await db
    .updateTable('pipeline.channels')
    .set({ grant_ended_at: null })
    .where('channel_id', '=', channelId)
    .where('grant_ended_at', 'is not', null)
    .execute();
}
