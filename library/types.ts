// The library's contract. It names no type from inside Tubewell, so that a program needs none of their packages' types.

import type { Kysely } from 'kysely';
import type { Resource, Warehouse } from './tables.ts';

export interface OpenOptions {
  /** Settings by the names in .env.example. They go before the environment and `.env`. */
  env?: Record<string, string | undefined>;
  /** Gets each line that a command would write to stderr, such as a wait for a server. */
  onMessage?: (line: string) => void;
}

/** One channel's work. Whatever is asked for while a channel's run is open becomes part of that run. */
export interface Run {
  /** Null only while the run is queued. */
  run_id: string | null;
  channel_id: string;
  title: string | null;
  status: 'queued' | 'running' | 'paused' | 'done' | 'failed' | 'cancelled';
  units: number;
  rows_changed: number;
  /** When a paused run goes on. */
  resume_at: Date | null;
  error: string | null;
}

/** Something that needs a person: a row of reporting.problems. */
export interface Problem {
  /** Null if it concerns the whole warehouse. */
  channel_id: string | null;
  resource: string | null;
  kind: string;
  since: Date;
  message: string;
  cure: string;
  command: string;
  title: string | null;
  handle: string | null;
}

export interface SyncResult {
  runs: Run[];
  /** Those of these channels, and those of the whole warehouse. */
  problems: Problem[];
}

export interface ResourceStatus {
  resource: Resource;
  /** As in reporting.freshness. */
  state: string;
  synced_at: Date | null;
  checked_at: Date | null;
  skip_reason: string | null;
}

/** One channel of what `status --json` gives. */
export interface ChannelStatus {
  channel_id: string;
  title: string | null;
  handle: string | null;
  is_partial: boolean;
  last_run: { run_id?: string | null; status: Exclude<Run['status'], 'queued'>; error?: string | null } | null;
  next_run_at: Date | null;
  units_today: number;
  resources: ResourceStatus[];
  problems: Problem[];
}

export interface Abortable {
  signal?: AbortSignal;
}

export interface ByLabel {
  /** The channels of these labels are chosen too. */
  labels?: readonly string[];
}

export interface WaitOptions extends Abortable {
  /** Is called a few times a second while any run is under way. */
  onProgress?: (runs: Run[]) => void;
  /** Sleep through the quota's reset instead of throwing a QuotaError. */
  waitForQuota?: boolean;
}

interface LoadOptions extends WaitOptions, ByLabel {
  /** Aborting cancels the runs, and keeps their place. */
  signal?: AbortSignal;
  only?: readonly Resource[];
  /** With false, the call returns as soon as the runs have their ids. */
  wait?: boolean;
}

export interface SyncOptions extends LoadOptions {
  /** Ask cheaply what has moved, and sync only that. */
  changed?: boolean;
  /** Ask again now for whatever YouTube has refused. */
  retry?: boolean;
}

export interface BackfillOptions extends LoadOptions {
  /** A day such as 2026-03-01, or a time. */
  since?: string | Date;
  until?: string | Date;
}

/** An open warehouse. Channels are ids, @handles or addresses, and none means all that are registered. */
export interface Tubewell {
  /** Registers channels and brings them up to date. */
  sync(channels?: readonly string[], options?: SyncOptions): Promise<SyncResult>;
  /** Reads history again, whatever has been read. */
  backfill(channels?: readonly string[], options?: BackfillOptions): Promise<SyncResult>;
  /** How these runs stand now. */
  runs(runs: readonly (Run | string)[]): Promise<Run[]>;
  /** Works on these runs until they end. Aborting stops only the waiting. */
  waitFor(runs: readonly (Run | string)[], options?: WaitOptions): Promise<SyncResult>;
  status(channels?: readonly string[], options?: ByLabel): Promise<ChannelStatus[]>;
  problems(channels?: readonly string[], options?: ByLabel): Promise<Problem[]>;
  /** Runs one statement that only reads. `values` fill $1, $2 and so on. */
  query<Row = Record<string, unknown>>(sql: string, values?: readonly unknown[], options?: Abortable): Promise<Row[]>;
  /** kysely, on the same read-only `query`. */
  readonly db: Kysely<Warehouse>;
  /** Stops what this object has started. Runs that are not finished keep their place. */
  close(): Promise<void>;
}
