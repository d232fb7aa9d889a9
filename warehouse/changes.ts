import type { Resource } from '../resources/index.ts';
import type { Rejection } from '../schema/page.ts';
import { mergeFigures, type TableFigures } from './analytics/figures.ts';
import type { Db } from './database.ts';
import { ForgottenAuthors } from './pipeline/forgotten-authors.ts';
import { type Gap, recordGap, recordRejections } from './pipeline/gaps.ts';
import { noteResource, type ResourceState } from './pipeline/resources.ts';
import type { Rows, TableName } from './youtube/tables.ts';
import { upsert } from './youtube/upsert.ts';

/** What reading one page leads to in the warehouse. */
export interface Changes {
  rows?: { [Name in TableName]?: Rows[Name][] } | undefined;
  /** The rows are most likely not stored yet. If one is, the write fails with a unique violation. */
  areNew?: boolean | undefined;
  figures?: TableFigures | undefined;
  rejected?: Rejection[] | undefined;
  gap?: Gap | undefined;
  /** How far the resource has now been read. */
  note?: ResourceState | undefined;
  /** Any other writes. They follow the rows, in the same transaction. */
  write?: ((trx: Db, now: Date) => Promise<unknown>) | undefined;
}

/** Writes the changes of many pages in a few set-based statements, and returns how many rows changed. */
export async function writeChanges(
  trx: Db,
  channelId: string,
  pages: (Changes & { resource: Resource | 'live_chat' })[],
  now: Date,
  known?: ForgottenAuthors,
): Promise<number> {
  const forgotten = known ?? (await ForgottenAuthors.load(trx));
  const writeTable = <Name extends TableName>(table: Name, areNew: boolean) => {
    const alike = pages.filter((page) => Boolean(page.areNew) === areNew);
    const rows = ([] as Rows[Name][]).concat(...alike.map((page): Rows[Name][] => page.rows?.[table] ?? []));
    return upsert(trx, table, forgotten.omitFrom(table, rows), now, { areNew });
  };

  let changed = 0;
  for (const table of new Set(pages.flatMap(({ rows = {} }) => Object.keys(rows) as TableName[]))) {
    // New rows go first, since a later page may repeat them.
    const [inserted, upserted] = await Promise.all([writeTable(table, true), writeTable(table, false)]);
    changed += inserted + upserted;
  }
  for (const { resource, figures, rejected = [], gap, note, write } of pages) {
    if (figures) changed += await mergeFigures(trx, channelId, figures);
    const storable = rejected.filter(({ item }) => !forgotten.isNamedIn(item));
    await recordRejections(trx, channelId, resource, storable, now);
    if (gap) await recordGap(trx, channelId, gap, now);
    if (note && resource !== 'live_chat') await noteResource(trx, channelId, resource, note);
    await write?.(trx, now);
  }
  return changed;
}

/** Writes what a command has learnt of a chat, in a transaction of its own. */
export const commitChatChanges = (db: Db, channelId: string, changes: Changes, now: Date): Promise<number> =>
  db.transaction().execute((trx) => writeChanges(trx, channelId, [{ ...changes, resource: 'live_chat' }], now));
