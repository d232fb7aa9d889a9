import { openSession } from '../../runtime/session.ts';
import { buildAnalysisIndexes } from '../../warehouse/youtube/analysis-indexes.ts';
import type { Handler } from '../run.ts';

export const migrate: Handler<object> = async (scope) => {
  const { db, upgrade } = await openSession(scope);
  await buildAnalysisIndexes(db, scope.sayWaiting);
  const ran = [...upgrade.migrated, ...upgrade.views.map((name) => `views/${name}.sql`)];
  return { value: upgrade, lines: [...ran.map((name) => `Ran ${name}.`), 'The database is up to date.'] };
};
