import { sql } from 'kysely';
import { sha256 } from '../../common/hash.ts';
import type { Credential } from '../../youtube/oauth.ts';
import type { Db } from '../database.ts';
import { readChannel, updateChannels } from '../pipeline/channels.ts';
import { fillGrantGaps, OWNER_GAP, recordGap } from '../pipeline/gaps.ts';
import { deleteFor, firstValue, hasRows, insertRows, type Row, selectFor, updateFor } from '../queries.ts';
import type { Vault } from './vault.ts';

export type StoredGrant = Row<'credentials.grants'>;

export type NewGrant = {
  channelId: string;
  credential: Credential;
  scopes: string[];
  contentOwner?: string | undefined;
  /** When Google has said that its refresh token ends. */
  endsAt?: Date | undefined;
};

export const endOf = ({ credential, endsAt }: Pick<NewGrant, 'credential' | 'endsAt'>): Date | null =>
  'accessToken' in credential ? new Date(credential.accessToken.expiresAt) : (endsAt ?? null);

export async function saveGrant(db: Db, vault: Vault, grant: NewGrant, granted_at: Date): Promise<void> {
  const { channelId: channel_id, credential, scopes, contentOwner: content_owner } = grant;
  const expires_at = endOf(grant);
  const sealed = vault.seal(JSON.stringify(credential), channel_id);
  const flow = 'accessToken' in credential ? 'implicit' : 'code';
  const values = { sealed, scopes, flow, content_owner, granted_at, expires_at, dead_reason: null };
  const updated = Object.keys(values) as (keyof typeof values)[];
  await insertRows(db, 'credentials.grants', [{ channel_id, ...values }], ['channel_id'], updated);
  await noteGrantStands(db, channel_id, granted_at);
}

export const readGrant = (db: Db, channelId: string): Promise<StoredGrant | undefined> =>
  selectFor(db, 'credentials.grants', channelId).selectAll().executeTakeFirst();

export const listGrants = (db: Db): Promise<StoredGrant[]> =>
  db.selectFrom('credentials.grants').selectAll().orderBy('granted_at').execute();

export function openGrant(vault: Vault, grant: StoredGrant): Credential | undefined {
  const json = vault.open(grant.sealed, grant.channel_id);
  return json ? (JSON.parse(json) as Credential) : undefined;
}

/** Only for `invalid_grant`. It puts the owner's data up for deletion, unless a token in the environment has replaced the grant. */
export async function markGrantDead(db: Db, grant: StoredGrant, dead_reason: string, now: Date): Promise<void> {
  const { channel_id, sealed, granted_at } = grant;
  const marking = updateFor(db, 'credentials.grants', channel_id, { sealed }).set({ dead_reason });
  if (await firstValue(marking.returning('channel_id')))
    await endUnlessReplaced(db, channel_id, granted_at, dead_reason, now);
}

export async function markGrantAlive(db: Db, { channel_id, sealed }: StoredGrant, now: Date): Promise<void> {
  const dead = updateFor(db, 'credentials.grants', channel_id, { sealed }).where('dead_reason', 'is not', null);
  if (await firstValue(dead.set({ dead_reason: null }).returning('channel_id')))
    await noteGrantStands(db, channel_id, now);
}

/** Google counts the time that is left in seconds, so each answer gives a slightly different end. */
const isNewEnd = (endsAt: Date) => sql<boolean>`coalesce(abs(extract(epoch from expires_at - ${endsAt})) > 600, true)`;

export const noteGrantEnd = (db: Db, { channel_id, sealed }: StoredGrant, endsAt: Date) =>
  updateFor(db, 'credentials.grants', channel_id, { sealed })
    .set({ expires_at: endsAt })
    .where(isNewEnd(endsAt))
    .execute();

export const noteTokenEnd = (db: Db, token: string, endsAt: Date) =>
  db
    .updateTable('credentials.environment_owners')
    .set({ expires_at: endsAt })
    .where('token_hash', '=', sha256(token))
    .where(isNewEnd(endsAt))
    .execute();

/** Like `markGrantDead`, for a token in the environment. One that never worked belongs to no channel, and so ends no grant. */
export async function noteTokenDead(db: Db, token: string, reason: string, now: Date): Promise<void> {
  const owner = await ownersOf(db, token).selectAll().executeTakeFirst();
  if (owner) await endUnlessReplaced(db, owner.channel_id, owner.noted_at ?? new Date(0), reason, now);
}

/** An old token that is left in one shell or worker must not end the grant that took its place. */
async function endUnlessReplaced(db: Db, channelId: string, since: Date, detail: string, now: Date): Promise<void> {
  const stored = selectFor(db, 'credentials.grants', channelId, { dead_reason: null }).where('granted_at', '>', since);
  const given = selectFor(db, 'credentials.environment_owners', channelId).where('noted_at', '>', since);
  if ((await hasRows(stored)) || (await hasRows(given))) return;
  await noteGrantEnded(db, channelId, now);
  if (await readChannel(db, channelId))
    await recordGap(db, channelId, { resource: 'channel', subject: OWNER_GAP, reason: 'grantDead', detail }, now);
}

export async function deleteGrants(db: Db, channelIds: string[], now: Date): Promise<void> {
  await db.transaction().execute(async (trx) => {
    await deleteFor(trx, 'credentials.grants', channelIds).execute();
    for (const id of channelIds) {
      await noteGrantEnded(trx, id, now);
      // Signing out is a choice, so nothing is left to cure.
      await fillGrantGaps(trx, id, now);
    }
  });
}

/** Starts the clock of YouTube's rule for revoked grants, which `retention` shows. */
const noteGrantEnded = (db: Db, channelId: string, now: Date) =>
  updateFor(db, 'pipeline.channels', channelId, { grant_ended_at: null }).set({ grant_ended_at: now }).execute();

export async function noteGrantStands(db: Db, channelId: string, now: Date): Promise<void> {
  await updateChannels(db, [channelId], { grant_ended_at: null });
  await fillGrantGaps(db, channelId, now);
}

const ownersOf = (db: Db, token: string) =>
  db.selectFrom('credentials.environment_owners').where('token_hash', '=', sha256(token));

/** The channel that a refresh token from the environment is for, if that has been learnt. */
export const channelOfToken = (db: Db, token: string): Promise<string | undefined> =>
  firstValue(ownersOf(db, token).select('channel_id'));

export const noteChannelOfToken = (db: Db, token: string, channel_id: string, noted_at: Date) =>
  insertRows(db, 'credentials.environment_owners', [
    { token_hash: sha256(token), channel_id, noted_at, is_in_use: true },
  ]);

/** Notes which token the environment holds now, if any. A token that has been replaced is no problem any more. */
export function noteTokenInUse(db: Db, token: string) {
  const isInUse = sql<boolean>`(token_hash = ${sha256(token)})`;
  const owners = db.updateTable('credentials.environment_owners');
  return owners.set({ is_in_use: isInUse }).where('is_in_use', 'is distinct from', isInUse).execute();
}
