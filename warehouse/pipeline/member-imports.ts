import type { Db } from '../database.ts';
import { insertRows, type Row, selectFor } from '../queries.ts';

/** The latest first. */
export const importsOf = (db: Db, channelId: string) =>
  selectFor(db, 'pipeline.member_imports', channelId).selectAll().orderBy('as_of', 'desc').execute();

export const noteImport = (db: Db, row: Row<'pipeline.member_imports'>) =>
  insertRows(db, 'pipeline.member_imports', [row]);
