import { sha256 } from '../../common/hash.ts';
import { DAY, MINUTE, plus } from '../../common/time.ts';
import type { Db } from '../database.ts';
import type { Row } from '../queries.ts';
import type { Vault } from './vault.ts';

export type Invitation = Row<'credentials.invitations'>;

const TABLE = 'credentials.invitations';
/** A check of an answer that has not ended by then has crashed. */
const CLAIM_LASTS = 2 * MINUTE;
/** Until then a late answer can still be told why it is refused. */
const KEPT_AFTER_EXPIRY = 30 * DAY;

const change = (db: Db, { state_hash }: Invitation) => db.updateTable(TABLE).where('state_hash', '=', state_hash);

export const sealFor = (vault: Vault, state_hash: string, secrets: object): string =>
  vault.seal(JSON.stringify(secrets), `invitation ${state_hash}`);

/** Undefined if it was sealed under another key. */
export function openInvitation<Secrets>(vault: Vault, { sealed, state_hash }: Invitation): Secrets | undefined {
  const json = sealed && vault.open(sealed, `invitation ${state_hash}`);
  return json ? (JSON.parse(json) as Secrets) : undefined;
}

export async function storeInvitation(
  db: Db,
  vault: Vault,
  state: string,
  secrets: object,
  about: Pick<Invitation, 'invitee' | 'channel_id' | 'created_at' | 'expires_at'>,
): Promise<void> {
  const state_hash = sha256(state);
  await db
    .insertInto(TABLE)
    .values({ ...about, state_hash, sealed: sealFor(vault, state_hash, secrets) })
    .execute();
}

/** The invitation that has one of these states. */
export const findInvitation = (db: Db, states: string[]): Promise<Invitation | undefined> =>
  db
    .selectFrom(TABLE)
    .selectAll()
    .where('state_hash', 'in', ['', ...states.map(sha256)])
    .executeTakeFirst();

/** Gives it as it is now, or undefined if another answer is being checked or has been. */
export const claimInvitation = (db: Db, invitation: Invitation, now: Date): Promise<Invitation | undefined> =>
  change(db, invitation)
    .set({ claimed_at: now })
    .where('outcome', 'is', null)
    .where((eb) => eb('claimed_at', 'is', null).or('claimed_at', '<', plus(now, -CLAIM_LASTS)))
    .returningAll()
    .executeTakeFirst();

export const updateInvitation = (db: Db, invitation: Invitation, values: Partial<Invitation>) =>
  change(db, invitation).set(values).execute();

export const openInvitations = (db: Db, now: Date) =>
  db
    .selectFrom(TABLE)
    .select(['invitee', 'channel_id', 'created_at', 'expires_at'])
    .where('outcome', 'is', null)
    .where('expires_at', '>', now)
    .orderBy('created_at')
    .execute();

/** Ends the open invitations of this name or channel at once, and returns how many there were. */
export async function withdrawInvitations(
  db: Db,
  invitee: string,
  channelId: string | undefined,
  now: Date,
): Promise<number> {
  const { numUpdatedRows } = await db
    .updateTable(TABLE)
    .set({ expires_at: now, sealed: null })
    .where((eb) => eb(eb.fn('lower', ['invitee']), '=', invitee.toLowerCase()).or('channel_id', '=', channelId ?? ''))
    .where('outcome', 'is', null)
    .where('expires_at', '>', now)
    .executeTakeFirstOrThrow();
  return Number(numUpdatedRows);
}

export async function pruneInvitations(db: Db, now: Date): Promise<void> {
  await db
    .updateTable(TABLE)
    .set({ sealed: null })
    .where('expires_at', '<', now)
    .where('sealed', 'is not', null)
    .execute();
  await db.deleteFrom(TABLE).where('expires_at', '<', plus(now, -KEPT_AFTER_EXPIRY)).execute();
}
