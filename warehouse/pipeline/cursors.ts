import { type RawBuilder, sql } from 'kysely';
import type { Resource } from '../../common/resources.ts';
import type { Db } from '../database.ts';
import { recordset } from '../youtube/upsert.ts';
import { TIER, type Tier } from './ledger.ts';
import { progressUpdate } from './runs.ts';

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

export async function loadCursors(db: Db, channelId: string, limit: number): Promise<Cursor[]> {
  return db
    .selectFrom('pipeline.cursors')
    .select(['kind', 'subject', 'resource', 'tier', 'rank', 'failures', 'paging', 'state'])
    .where('channel_id', '=', channelId)
    .orderBy('tier')
    .orderBy('failures')
    .orderBy('rank')
    .limit(limit)
    .$narrowType<{ paging: Paging | null }>()
    .execute();
}

/** The kinds that have a cursor which a run must wait for. The sweep holds up nothing. */
export async function pendingKinds(db: Db, channelId: string): Promise<Set<string>> {
  const rows = await db
    .selectFrom('pipeline.cursors')
    .select('kind')
    .distinct()
    .where('channel_id', '=', channelId)
    .where('tier', '<', TIER.sweep)
    .execute();
  return new Set(rows.map(({ kind }) => kind));
}

const insertion = (channelId: string, cursors: Cursor[]) => sql`
  insert into pipeline.cursors as stored
  select ${channelId}, kind, subject, resource, tier, rank, failures, paging, state
  from ${recordset('pipeline.cursors', JSON.stringify(cursors))}
  on conflict (channel_id, kind, subject) do update`;

/** Work that is already under way keeps its place, and only becomes more urgent. */
const opening = (channelId: string, cursors: Cursor[]) =>
  sql`${insertion(channelId, cursors)} set tier = excluded.tier, rank = excluded.rank where excluded.tier < stored.tier`;

export async function openCursors(db: Db, channelId: string, cursors: Cursor[]): Promise<void> {
  await opening(channelId, cursors).execute(db);
}

/** A cursor is in at most one of the lists. */
export type CursorMoves = Record<'opened' | 'saved' | 'closed', Cursor[]>;

/** Moves the cursors and counts the run's progress, in one statement, since every commit waits for it. */
export function cursorUpdate(
  channelId: string,
  { opened, saved, closed }: CursorMoves,
  progress: { pages: number; rows: number },
): RawBuilder<unknown> {
  return sql`
    with opened as (${opening(channelId, opened)}),
    saved as (
      ${insertion(channelId, saved)}
      set tier = excluded.tier, failures = excluded.failures, paging = excluded.paging, state = excluded.state
    ),
    closed as (
      delete from pipeline.cursors
      where channel_id = ${channelId} and (kind, subject) in (
        select * from unnest(${closed.map(({ kind }) => kind)}::text[], ${closed.map(({ subject }) => subject)}::text[])
      )
    )
    ${progressUpdate(channelId, progress.pages, progress.rows)}
  `;
}
