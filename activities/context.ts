import type { Semaphore } from 'async-mutex';
import type { Logger } from 'pino';
import type { Warehouse } from '../warehouse/database.ts';
import type { Google } from '../youtube/client.ts';
import type { Owners } from './owners.ts';

/** Everything that an activity depends on. */
export interface Context {
  warehouse: Warehouse;
  google: Google;
  owners: Owners;
  now: () => Date;
  log: Logger;
  /** Holds a place for each page that is paid for and not yet committed, so it bounds what a crash makes us repeat. */
  uncommitted: Semaphore;
  /** Each report being loaded holds a database connection for as long as it takes. */
  downloads: Semaphore;
  /** How long an activity works before it reports back. */
  sliceMs: number;
}

/** With the six calls that open a sync, a crash then repeats fewer than 25 units. */
export const MOST_UNCOMMITTED_PAGES = 18;

/** What a slice of work tells its workflow. It holds no rows, text or secrets, because Temporal keeps it. */
export type Progress =
  | { outcome: 'done' | 'more' }
  | { outcome: 'waiting'; waitMs: number }
  /** YouTube keeps failing. `pages` is how many were read all the same. */
  | { outcome: 'troubled'; waitMs: number; pages: number };
