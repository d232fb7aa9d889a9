import { openSession } from '../../runtime/session.ts';
import { buildAnalysisIndexes } from '../../warehouse/youtube/analysis-indexes.ts';
import type { Handler } from '../run.ts';

export const migrate: Handler<object> = async (scope) => {
  const { db, migrated } = await openSession(scope);
  await buildAnalysisIndexes(db);
  return { value: { migrated }, lines: [...migrated.map((name) => `Ran ${name}.`), 'The database is up to date.'] };
};
