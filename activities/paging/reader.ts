import type { Resource } from '../../resources/index.ts';
import type { Changes } from '../../warehouse/changes.ts';
import type { Db } from '../../warehouse/database.ts';
import { type Cursor, keyOf } from '../../warehouse/pipeline/cursors.ts';
import type { Gap } from '../../warehouse/pipeline/gaps.ts';
import type { Tier } from '../../warehouse/pipeline/ledger.ts';
import type { YouTube } from '../../youtube/client.ts';
import type { YouTubeError } from '../../youtube/errors.ts';
import type { Context } from '../context.ts';

/** What a reader has to hand. */
export interface Reading {
  context: Context;
  db: Db;
  channelId: string;
  /** Pays at the cursor's tier. */
  youtube: YouTube;
}

/** The same, for calls that concern many channels. */
export type Caller = Omit<Reading, 'channelId'>;

/** The same, for work that makes no call. */
export type Place = Omit<Reading, 'youtube'>;

/** All that follows from one page. It commits together or not at all. */
export interface PageResult<State = unknown> extends Changes {
  /** Further work that the page has revealed. */
  open?: Cursor[] | undefined;
  /** Where to go on from. Without it the cursor is finished. */
  next?: Cursor<State> | undefined;
  /** The subjects of gaps that are now filled. A cursor that finishes fills its own. */
  filled?: string[];
  /** Rows that the reader has streamed in by itself. */
  streamedRows?: number;
}

/** One kind of cursor. `read` makes at most one paid call, and leaves the commit to the paging loop. */
export interface ReaderSpec<State> {
  /** Kinds and their states are stored in `pipeline.cursors`, so changing either needs a migration. */
  kind: string;
  resource: Resource;
  rank?: number;
  /** The most cursors that its loop may have read and not yet committed. */
  mostAtOnce?: number;
  /** Failed rounds of retries after which its cursor becomes a gap, if that is sooner than others'. */
  givesUpAfter?: number;
  /** No failure of it may fail or hold up the run. */
  isOptional?: boolean;
  read(cursor: Cursor<State>, reading: Reading): Promise<PageResult<State>>;
  /** The state with which a later sync begins a refused cursor again. Without it, the loader must open the cursor anew. */
  again?(state: State): State;
  /** What to write when YouTube refuses for good. By default, a gap. */
  giveUp?(cursor: Cursor<State>, error: YouTubeError, reading: Reading): Promise<PageResult<State>>;
}

export interface Reader<State = unknown> extends ReaderSpec<State> {
  cursor(tier: Tier, state: State, subject?: string, rank?: number): Cursor<State>;
}

export function reader<State>(spec: ReaderSpec<State>): Reader<State> {
  const always = { kind: spec.kind, resource: spec.resource, failures: 0, paging: null };
  return {
    ...spec,
    cursor: (tier, state, subject = '', rank = spec.rank ?? 0) => ({ ...always, subject, tier, rank, state }),
  };
}

/** processingFailure is retried too, but it is a 400 that seldom heals, so it counts as a refusal. */
export const isFailure = ({ remedy, reason }: YouTubeError) => remedy === 'retry' && reason !== 'processingFailure';

export const gapOf = (cursor: Cursor, error: YouTubeError): Gap => ({
  resource: cursor.resource,
  subject: keyOf(cursor),
  reason: error.reason,
  detail: error.message,
  isFailure: isFailure(error),
});

/** Refusals that mean there is nothing to fetch, or that nobody asked for it. They are no gap. */
const NOTHING_MISSING = ['commentsDisabled', 'channelMembershipsNotEnabled', 'liveStreamingNotEnabled', 'noGrant'];

/** A refusal of a whole resource skips it with the reason; a refusal of one part of it is only a gap. */
export const refusalOf = (cursor: Cursor, error: YouTubeError): Changes => ({
  gap: NOTHING_MISSING.includes(error.reason) ? undefined : gapOf(cursor, error),
  note: cursor.subject ? undefined : { skip_reason: error.message },
});

/** A listing's last page, with what its end leads to. */
export const merge = <State>(page: PageResult<State>, end: PageResult<State> = {}): PageResult<State> => ({
  ...page,
  next: end.next ?? page.next,
  gap: end.gap ?? page.gap,
  note: (page.note ?? end.note) && { ...page.note, ...end.note },
  filled: [...(page.filled ?? []), ...(end.filled ?? [])],
  open: [...(page.open ?? []), ...(end.open ?? [])],
  async write(trx, now) {
    await page.write?.(trx, now);
    await end.write?.(trx, now);
  },
});

/** Ends a cursor that YouTube has refused. Its gap keeps it for a later sync; with no gap, an earlier one is closed. */
export async function giveUp(reader: Reader, cursor: Cursor, error: YouTubeError, reading: Reading) {
  const result: PageResult = (await reader.giveUp?.(cursor, error, reading)) ?? refusalOf(cursor, error);
  if (!result.gap) return { ...result, filled: [keyOf(cursor)] };
  const again = reader.again && { ...cursor, failures: 0, paging: null, state: reader.again(cursor.state) };
  return { ...result, gap: { ...result.gap, cursor: again } };
}
