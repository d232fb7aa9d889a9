import { sql } from 'kysely';
import { NETWORK_REPORT } from '../resources/declarations.ts';
import { type ClaimedTable, DATA_TABLES, declarationOf } from '../resources/index.ts';
import type { Db } from './database.ts';
import { rowsOf } from './queries.ts';

/** The declared tables of data, and those that a content owner's files have brought. Users' own tables are not among them. */
export async function claimedTables(db: Db): Promise<ClaimedTable[]> {
  const loaded = sql<{
    name: string;
  }>`select distinct 'analytics.' || report_type as name from pipeline.content_owner_files`;
  const { access } = declarationOf('reports');
  const brought = (await rowsOf(db, loaded)).filter(({ name }) => !DATA_TABLES.some((table) => table.name === name));
  return [
    ...DATA_TABLES,
    ...brought.map(({ name }) => ({ ...NETWORK_REPORT, name, resource: 'reports', access }) as ClaimedTable),
  ];
}
