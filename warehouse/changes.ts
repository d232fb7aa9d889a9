import type { Rejection } from '../schema/page.ts';
import type { Db } from './database.ts';
import { ForgottenAuthors } from './pipeline/forgotten-authors.ts';
import { type Gap, recordGap, recordRejections } from './pipeline/gaps.ts';
import { type Rows, TABLE_NAMES, type TableName } from './youtube/tables.ts';
import { upsert } from './youtube/upsert.ts';

export type Effect = (trx: Db, now: Date) => Promise<unknown>;

/** What reading one page leads to in the warehouse. */
export interface Changes {
  rows?: { [Name in TableName]?: Rows[Name][] } | undefined;
  rejected?: Rejection[] | undefined;
  gap?: Gap | undefined;
  /** Run after the rows are written, in the same transaction. */
  effects?: Effect[] | undefined;
}

/** Writes the changes of many pages in a few set-based statements, and returns how many rows changed. */
export async function writeChanges(
  trx: Db,
  channelId: string,
  pages: (Changes & { resource: string })[],
  now: Date,
  known?: ForgottenAuthors,
): Promise<number> {
  const forgotten = known ?? (await ForgottenAuthors.load(trx));
  const writeTable = <Name extends TableName>(table: Name) =>
    upsert(
      trx,
      table,
      forgotten.omitFrom(
        table,
        pages.flatMap((page): Rows[Name][] => page.rows?.[table] ?? []),
      ),
      now,
    );

  let changed = 0;
  for (const table of TABLE_NAMES) changed += await writeTable(table);
  for (const { resource, rejected = [], gap, effects = [] } of pages) {
    await recordRejections(
      trx,
      channelId,
      resource,
      rejected.filter(({ item }) => !forgotten.isNamedIn(item)),
      now,
    );
    if (gap) await recordGap(trx, channelId, gap, now);
    for (const effect of effects) await effect(trx, now);
  }
  return changed;
}
