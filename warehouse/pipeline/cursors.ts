import { sql } from 'kysely';
import { distinctBy } from '../../common/lists.ts';
import type { Resource } from '../../resources/index.ts';
import type { Db } from '../database.ts';
import { deleteFor, recordset, rowCount, selectFor } from '../queries.ts';
import type { Tier } from './ledger.ts';

/** Where a listing stands. */
export interface Paging {
  token: string | undefined;
  pages: number;
  emptyPages: number;
  restarts: number;
  /** Digests of the latest tokens, which show a short loop at once. */
  recent: number[];
  /** The token at the last page whose number was a power of two, which shows a loop of any length in the end. */
  anchor: string | undefined;
}

/** A listing or look-up that is still to be finished. A channel has one of each kind and subject. */
export interface Cursor<State = unknown> {
  kind: string;
  subject: string;
  resource: Resource;
  tier: Tier;
  /** Within a tier, the lowest goes first. */
  rank: number;
  failures: number;
  paging: Paging | null;
  state: State;
}

export const keyOf = ({ kind, subject }: Pick<Cursor, 'kind' | 'subject'>): string =>
  subject ? `${kind} ${subject}` : kind;

/** The most urgent cursors of these kinds and tiers. */
export function loadCursors(db: Db, channelId: string, kinds: string[], tiers: Tier[], limit: number) {
  return selectFor(db, 'pipeline.cursors', channelId, { kind: kinds, tier: tiers })
    .select(['kind', 'subject', 'resource', 'tier', 'rank', 'failures', 'paging', 'state'])
    .orderBy('tier')
    .orderBy('failures')
    .orderBy('rank')
    .limit(limit)
    .execute();
}

/** The cursors that cover the whole channel, and the listings that are past their first page. */
export const mainAndBegunCursors = (db: Db, channelId: string) =>
  selectFor(db, 'pipeline.cursors', channelId)
    .selectAll()
    .where((eb) => eb('subject', '=', '').or('paging', 'is not', null))
    .execute();

/** How many cursors the channel has, for each resource and tier that has any. */
export const countCursors = (db: Db, channelId: string) =>
  selectFor(db, 'pipeline.cursors', channelId)
    .select(['resource', 'tier', rowCount])
    .groupBy(['resource', 'tier'])
    .execute();

export const dropCursors = (
  db: Db,
  channelId: string,
  which: Partial<Pick<Cursor, 'resource' | 'kind' | 'tier'>> & { subject?: string[] },
) => deleteFor(db, 'pipeline.cursors', channelId, which).execute();

const insertion = (channelId: string, cursors: Cursor[]) => sql`
  insert into pipeline.cursors as stored
  select ${channelId}, kind, subject, resource, tier, rank, failures, paging, state
  from ${recordset('pipeline.cursors', JSON.stringify(cursors))}
  on conflict (channel_id, kind, subject) do update`;

/** Work that is already under way keeps its place, and only becomes more urgent. */
const opening = (channelId: string, cursors: Cursor[]) =>
  sql`${insertion(channelId, cursors)} set tier = excluded.tier, rank = excluded.rank where excluded.tier < stored.tier`;

export async function openCursors(db: Db, channelId: string, cursors: Cursor[]): Promise<void> {
  await opening(channelId, distinctBy(cursors, keyOf)).execute(db);
}

/** A cursor is in at most one of the lists. */
export type CursorMoves = Record<'opened' | 'saved' | 'closed', Cursor[]>;

/** Moves the cursors and counts the run's progress, in one statement, since every commit waits for it. */
export function cursorUpdate(channelId: string, { opened, saved, closed }: CursorMoves, pages: number, rows: number) {
  return sql`
    with opened as (${opening(channelId, opened)}),
    saved as (
      ${insertion(channelId, saved)}
      set tier = least(stored.tier, excluded.tier), failures = excluded.failures, paging = excluded.paging, state = excluded.state
    ),
    closed as (
      delete from pipeline.cursors
      where channel_id = ${channelId} and (kind, subject) in (
        select * from unnest(${closed.map(({ kind }) => kind)}::text[], ${closed.map(({ subject }) => subject)}::text[])
      )
    )
    update pipeline.runs set pages = pages + ${pages}, rows_changed = rows_changed + ${rows}
    where channel_id = ${channelId} and finished_at is null
  `;
}
