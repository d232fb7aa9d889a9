import type { Updateable } from 'kysely';
import type { Resource } from '../../common/resources.ts';
import type { Changes, Effect } from '../../warehouse/changes.ts';
import type { Db } from '../../warehouse/database.ts';
import type { RegisteredChannel } from '../../warehouse/pipeline/channels.ts';
import { type Cursor, keyOf } from '../../warehouse/pipeline/cursors.ts';
import type { Gap } from '../../warehouse/pipeline/gaps.ts';
import type { Tier } from '../../warehouse/pipeline/ledger.ts';
import { noteResource } from '../../warehouse/pipeline/resources.ts';
import type { PipelineTables } from '../../warehouse/pipeline/tables.ts';
import type { YouTube } from '../../youtube/client.ts';
import type { YouTubeError } from '../../youtube/errors.ts';
import type { Context } from '../context.ts';

/** What a reader has to hand. */
export interface Reading {
  context: Context;
  db: Db;
  channelId: string;
  channel: RegisteredChannel;
  /** Pays at the cursor's tier. */
  youtube: YouTube;
}

/** All that follows from one page. It commits together or not at all. */
export interface Step<State = unknown> extends Changes {
  /** Further work that the page has revealed. */
  open?: Cursor[] | undefined;
  /** Where to go on from. Without it the cursor is finished. */
  next?: Cursor<State> | undefined;
}

/** One kind of work. `read` makes at most one paid call and describes its writes; the engine commits them. */
export interface ReaderSpec<State> {
  kind: string;
  resource: Resource;
  rank?: number;
  /** Kinds whose cursors must all be finished and committed first. */
  after?: string[];
  /** No failure of it may fail or hold up the run. */
  isOptional?: boolean;
  read(cursor: Cursor<State>, reading: Reading): Promise<Step<State>>;
  /** What to write when YouTube refuses for good. By default, a gap. */
  giveUp?(cursor: Cursor<State>, error: YouTubeError, reading: Reading): Promise<Step<State>>;
}

export interface Reader<State = unknown> extends ReaderSpec<State> {
  cursor(tier: Tier, state: State, subject?: string, rank?: number): Cursor<State>;
}

export function reader<State>(spec: ReaderSpec<State>): Reader<State> {
  const { kind, resource } = spec;
  return {
    ...spec,
    cursor: (tier, state, subject = '', rank = spec.rank ?? 0) => ({
      kind,
      subject,
      resource,
      tier,
      rank,
      failures: 0,
      paging: null,
      state,
    }),
  };
}

export const gapOf = (cursor: Cursor, error: Pick<YouTubeError, 'reason' | 'message'>): Gap => ({
  resource: cursor.resource,
  subject: keyOf(cursor),
  reason: error.reason,
  detail: error.message,
});

export const noting =
  (channelId: string, resource: Resource, values: Updateable<PipelineTables['pipeline.resources']>): Effect =>
  (trx) =>
    noteResource(trx, channelId, resource, values);

/** Refusals that mean there is nothing to fetch, or that nobody asked for it. They are no gap. */
const NOTHING_MISSING = ['commentsDisabled', 'channelMembershipsNotEnabled', 'liveStreamingNotEnabled', 'noGrant'];

/** A refusal of a whole resource skips it with the reason; a refusal of one part of it is only a gap. */
export function refusalStep(cursor: Cursor, error: YouTubeError, channelId: string): Changes {
  return {
    gap: NOTHING_MISSING.includes(error.reason) ? undefined : gapOf(cursor, error),
    effects: cursor.subject ? [] : [noting(channelId, cursor.resource, { skip_reason: error.message })],
  };
}

export function mergeSteps<State>(first: Step<State>, second: Step<State>): Step<State> {
  return {
    ...first,
    ...second,
    gap: second.gap ?? first.gap,
    open: [...(first.open ?? []), ...(second.open ?? [])],
    effects: [...(first.effects ?? []), ...(second.effects ?? [])],
  };
}
