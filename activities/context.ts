import type { Semaphore } from 'async-mutex';
import type { Logger } from 'pino';
import type { Pacing } from '../common/policies.ts';
import type { Warehouse } from '../warehouse/database.ts';
import type { Google } from '../youtube/client.ts';
import type { PacedApi, Pacer } from '../youtube/pace.ts';
import type { Owners } from './channels/owners.ts';

/** Everything that an activity depends on. */
export interface Context {
  warehouse: Warehouse;
  google: Google;
  owners: Owners;
  now: () => Date;
  log: Logger;
  /** Tells the user that a server is away, once however often it is called. */
  sayAway(server: 'Postgres' | 'Temporal'): void;
  /** Tells the user why the work has stopped for a while, in the same way. */
  sayWaiting(line: string): void;
  pacers: Record<PacedApi, Pacer>;
  /** Holds a place for each page that is paid for and not yet committed, so it bounds what a crash makes us repeat. */
  uncommitted: Semaphore;
  /** Each report being loaded holds a database connection for as long as it takes. */
  downloads: Semaphore;
  pacing: Record<'load' | 'chat', Pacing>;
}

/** With the six calls that open a sync, a crash then repeats fewer than 25 units. */
export const MOST_UNCOMMITTED_PAGES = 18;
