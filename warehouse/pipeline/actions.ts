import type { Insertable } from 'kysely';
import type { Db } from '../database.ts';
import type { PipelineTables } from './tables.ts';

type Action = PipelineTables['pipeline.actions'];

/** Notes a write to YouTube before it is made, and returns a function that notes how it ended. */
export async function auditAction(db: Db, action: Omit<Insertable<Action>, 'outcome'>) {
  const started = db.insertInto('pipeline.actions').values({ ...action, outcome: 'started' });
  const { action_id } = await started.returning('action_id').executeTakeFirstOrThrow();
  return (outcome: Action['outcome'], error: string | null) =>
    db.updateTable('pipeline.actions').set({ outcome, error }).where('action_id', '=', action_id).execute();
}
