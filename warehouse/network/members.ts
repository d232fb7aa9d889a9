// Which channels each content owner manages.

import { sql } from 'kysely';
import { sha256 } from '../../common/hash.ts';
import { BELIEVED_AFTER } from '../../common/policies.ts';
import { plus } from '../../common/time.ts';
import type { Db } from '../database.ts';
import { anyOf, firstValue, type Row, selectFor, valuesOf } from '../queries.ts';

export type Network = Row<'pipeline.content_owners'>;

export interface ManagedChannel {
  channel_id: string;
  title?: string | null | undefined;
  handle?: string | null | undefined;
  /** When it joined, if YouTube says. */
  linkedAt?: Date | undefined;
}

export const listNetworks = (db: Db): Promise<Network[]> =>
  db.selectFrom('pipeline.content_owners').selectAll().orderBy('content_owner').execute();

export const readNetwork = (db: Db, contentOwner: string): Promise<Network | undefined> =>
  db.selectFrom('pipeline.content_owners').selectAll().where('content_owner', '=', contentOwner).executeTakeFirst();

export const updateNetwork = (db: Db, contentOwner: string, values: Partial<Network>) =>
  db.updateTable('pipeline.content_owners').set(values).where('content_owner', '=', contentOwner).execute();

/** The content owner that manages a channel now, and has not signed out. One that has moved may still be missing from its last. */
export const networkOf = (db: Db, channelId: string): Promise<string | undefined> =>
  firstValue(
    selectFor(db, 'pipeline.managed_channels', channelId, { has_left: false })
      .select('content_owner')
      .where(
        'content_owner',
        'in',
        db.selectFrom('pipeline.content_owners').select('content_owner').where('is_signed_out', '=', false),
      )
      .orderBy('missing_since', (order) => order.desc().nullsFirst()),
  );

export const membersOf = (db: Db, contentOwner: string) =>
  db
    .selectFrom('reporting.network_channels')
    .selectAll()
    .where('content_owner', '=', contentOwner)
    .orderBy('title')
    .orderBy('channel_id')
    .execute();

/** Without those that were forgotten, and have not been registered again since. */
export async function unforgotten<Channel extends { channel_id: string }>(
  db: Db,
  channels: Channel[],
): Promise<Channel[]> {
  const hashes = new Set(await valuesOf(db.selectFrom('pipeline.forgotten_channels').select('channel_hash')));
  const ids = channels.map(({ channel_id }) => channel_id);
  const registered = new Set(await valuesOf(selectFor(db, 'pipeline.channels', ids).select('channel_id')));
  return channels.filter(({ channel_id }) => registered.has(channel_id) || !hashes.has(sha256(channel_id)));
}

/** Stores a whole listing. A channel that it lacks is missing at once, and has left only when that has lasted. */
export const noteListing = (db: Db, contentOwner: string, listed: ManagedChannel[], now: Date) =>
  db.transaction().execute(async (trx) => {
    const network = trx
      .selectFrom('pipeline.content_owners')
      .select('channels_listed_at')
      .where('content_owner', '=', contentOwner);
    const noticedAt = (await firstValue(network.forNoKeyUpdate())) ? now : null;
    const rows = listed.map(({ channel_id, title, handle, linkedAt }) => ({
      channel_id,
      title,
      handle,
      linked_at: linkedAt,
    }));
    await sql`
      insert into pipeline.managed_channels as stored (content_owner, channel_id, title, handle, joined_at, noticed_at)
      select ${contentOwner}, channel_id, title, handle, coalesce(linked_at, ${noticedAt}), ${noticedAt}
      from json_to_recordset(${JSON.stringify(rows)}) as listed (channel_id text, title text, handle text, linked_at timestamptz)
      on conflict (content_owner, channel_id) do update
      set title = excluded.title, handle = excluded.handle, missing_since = null, has_left = false,
        joined_at = coalesce(stored.joined_at, nullif(excluded.joined_at, excluded.noticed_at)),
        is_dismissed = stored.is_dismissed and stored.missing_since is null`.execute(trx);
    const absent = trx
      .updateTable('pipeline.managed_channels')
      .where((eb) => eb.and({ content_owner: contentOwner, has_left: false }))
      .where((eb) => eb.not(eb('channel_id', '=', anyOf(rows.map(({ channel_id }) => channel_id)))));
    await absent.set({ missing_since: now, is_dismissed: false }).where('missing_since', 'is', null).execute();
    await updateNetwork(trx, contentOwner, { channels_listed_at: now });
    const gone = absent
      .set({ has_left: true, title: null, handle: null })
      .where('missing_since', '<=', plus(now, -BELIEVED_AFTER));
    await gone.execute();
  });

/** The listed channels that joined after the sign-in, and that nobody has registered or removed. */
export const newcomersOf = (db: Db, contentOwner: string) =>
  valuesOf(
    db
      .selectFrom('pipeline.managed_channels')
      .select('channel_id')
      .where((eb) => eb.and({ content_owner: contentOwner, is_dismissed: false }))
      .where('noticed_at', 'is not', null)
      .where(
        'channel_id',
        'not in',
        db.selectFrom('pipeline.channels').select('channel_id').where('is_partial', '=', false),
      ),
  );

/** What has been loaded of each type. */
export const loadedTypesOf = (db: Db, contentOwner: string) =>
  db
    .selectFrom('pipeline.content_owner_files')
    .select(['report_type', sql<number>`count(*)::int`.as('files'), sql<number>`sum(row_count)::float8`.as('rows')])
    .select(({ fn }) => [fn.min<string>('day').as('first_day'), fn.max<string>('day').as('last_day')])
    .where('content_owner', '=', contentOwner)
    .groupBy('report_type')
    .orderBy('report_type')
    .execute();
