// A content owner's grant. Each of its registered channels that has no grant of its own is given a copy.

import { allows, type Feature } from '../../resources/scopes.ts';
import type { Credential } from '../../youtube/oauth.ts';
import type { Db } from '../database.ts';
import { networkOf, readNetwork, updateNetwork } from '../network/members.ts';
import { hasRows, insertRows, type Row, selectFor, valuesOf } from '../queries.ts';
import { deleteGrants, endOf, type NewGrant, openGrant, readGrant, saveGrant } from './grants.ts';
import type { Vault } from './vault.ts';

export interface NetworkGrant extends Omit<Row<'credentials.content_owners'>, 'sealed'> {
  /** Undefined if it was sealed under another key. */
  credential: Credential | undefined;
}

const purposeOf = (contentOwner: string) => `content owner ${contentOwner}`;
const copiesOf = (db: Db, contentOwner: string) =>
  db.selectFrom('credentials.grants').where('content_owner', '=', contentOwner);

/** A sign-in with an earlier release left only the channels' copies. */
export async function readNetworkGrant(db: Db, vault: Vault, content_owner: string): Promise<NetworkGrant | undefined> {
  const own = await db
    .selectFrom('credentials.content_owners')
    .selectAll()
    .where('content_owner', '=', content_owner)
    .executeTakeFirst();
  if (own) {
    const json = vault.open(own.sealed, purposeOf(content_owner));
    return { ...own, credential: json ? (JSON.parse(json) as Credential) : undefined };
  }
  const copy = await copiesOf(db, content_owner).selectAll().orderBy('granted_at', 'desc').limit(1).executeTakeFirst();
  return copy && { ...copy, content_owner, credential: openGrant(vault, copy) };
}

/** Keeps the grant, and renews the copies that channels have. */
export async function saveNetworkGrant(
  db: Db,
  vault: Vault,
  content_owner: string,
  grant: Omit<NewGrant, 'channelId'>,
  now: Date,
) {
  const values = {
    sealed: vault.seal(JSON.stringify(grant.credential), purposeOf(content_owner)),
    scopes: grant.scopes,
    granted_at: now,
    expires_at: endOf(grant),
  };
  await insertRows(
    db,
    'credentials.content_owners',
    [{ content_owner, ...values }],
    ['content_owner'],
    ['sealed', 'scopes', 'granted_at', 'expires_at'],
  );
  await db
    .insertInto('pipeline.content_owners')
    .values({ content_owner, added_at: now })
    .onConflict((conflict) =>
      conflict.column('content_owner').doUpdateSet({ grant_ended_at: null, is_signed_out: false }),
    )
    .execute();
  for (const channelId of await valuesOf(copiesOf(db, content_owner).select('channel_id')))
    await saveGrant(db, vault, { ...grant, channelId, contentOwner: content_owner }, now);
}

/** Gives a managed channel its copy, unless it has a grant of its own. One that has moved gets that of its new content owner. */
export async function lendNetworkGrant(db: Db, vault: Vault, channelId: string): Promise<void> {
  const contentOwner = await networkOf(db, channelId);
  if (!contentOwner) return;
  const stored = await readGrant(db, channelId);
  if (stored && (stored.content_owner ?? contentOwner) === contentOwner) return;
  if (await hasRows(selectFor(db, 'credentials.environment_owners', channelId, { is_in_use: true }))) return;
  const grant = await readNetworkGrant(db, vault, contentOwner);
  if (!grant?.credential) return;
  const { credential, scopes, expires_at, granted_at } = grant;
  await saveGrant(
    db,
    vault,
    { channelId, credential, scopes, contentOwner, endsAt: expires_at ?? undefined },
    granted_at,
  );
}

/** Takes their copies from the channels that have left. */
export async function withdrawFromLeavers(db: Db, contentOwner: string, now: Date): Promise<void> {
  const left = db
    .selectFrom('pipeline.managed_channels')
    .select('channel_id')
    .where((eb) => eb.and({ content_owner: contentOwner, has_left: true }));
  const channelIds = await valuesOf(copiesOf(db, contentOwner).select('channel_id').where('channel_id', 'in', left));
  if (channelIds.length > 0) await deleteGrants(db, channelIds, now);
}

/** Notes what Google has just said of the grant from `grantedAt`. A later sign-in is not touched. */
export async function noteNetworkGrant(
  db: Db,
  contentOwner: string,
  grantedAt: Date,
  endedAt: Date | null,
): Promise<void> {
  const later = db
    .selectFrom('credentials.content_owners')
    .where('content_owner', '=', contentOwner)
    .where('granted_at', '>', grantedAt);
  await db
    .updateTable('pipeline.content_owners')
    .set({ grant_ended_at: endedAt })
    .where((eb) => eb.and({ content_owner: contentOwner, is_signed_out: false }))
    .where('grant_ended_at', endedAt ? 'is' : 'is not', null)
    .where((eb) => eb.not(eb.exists(later)))
    .execute();
}

/** Deletes the grant and its copies, and returns the channels that had one. */
export async function deleteNetworkGrant(db: Db, contentOwner: string, now: Date): Promise<string[]> {
  await updateNetwork(db, contentOwner, { is_signed_out: true, grant_ended_at: now });
  await db.deleteFrom('credentials.content_owners').where('content_owner', '=', contentOwner).execute();
  await db
    .updateTable('pipeline.managed_channels')
    .set({ title: null, handle: null })
    .where('content_owner', '=', contentOwner)
    .execute();
  const channelIds = await valuesOf(copiesOf(db, contentOwner).select('channel_id'));
  await deleteGrants(db, channelIds, now);
  return channelIds;
}

/** When each content owner's grant ends, where Google has said. */
export async function networkGrantEnds(db: Db): Promise<Map<string, Date | null>> {
  const grants = db.selectFrom('credentials.content_owners').select(['content_owner', 'expires_at']);
  const rows = await grants.where('expires_at', 'is not', null).execute();
  return new Map(rows.map(({ content_owner, expires_at }) => [content_owner, expires_at]));
}

/** The grant of a channel's content owner, if that gives figures which the channel's own grant does not, being dead or narrower. */
export async function widerNetworkGrant(db: Db, vault: Vault, channelId: string): Promise<NetworkGrant | undefined> {
  const contentOwner = await networkOf(db, channelId);
  const own = contentOwner && (await readGrant(db, channelId));
  if (!own || own.content_owner || (await readNetwork(db, contentOwner))?.grant_ended_at) return undefined;
  const grant = await readNetworkGrant(db, vault, contentOwner);
  const adds = (feature: Feature) =>
    grant && allows(grant.scopes, feature) && (own.dead_reason || !allows(own.scopes, feature));
  return adds('reports') || adds('revenue') ? grant : undefined;
}
