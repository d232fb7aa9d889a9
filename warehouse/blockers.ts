import { sql } from 'kysely';
import { codeOf } from '../common/errors.ts';
import { LOCK_TIMEOUT } from '../common/policies.ts';
import { moment } from '../common/words.ts';
import type { Db } from './database.ts';
import { lasting, rowsOf } from './queries.ts';

export const isLockedOut = (error: unknown): boolean => ['55P03', '40P01'].includes(codeOf(error) ?? '');

const MOST_NAMED = 3;

interface Blocker {
  pid: number;
  usename: string | null;
  application_name: string | null;
  xact_start: Date | null;
}

function sentenceOf(blockers: Blocker[]): string {
  const named = blockers.slice(0, MOST_NAMED).map(({ pid, usename, application_name, xact_start }) => {
    const facts = [
      usename && `user ${usename}`,
      application_name,
      xact_start && `in a transaction since ${moment(xact_start)}`,
    ];
    return `session ${pid} (${facts.filter(Boolean).join(', ')})`;
  });
  const [oldest] = blockers;
  return oldest
    ? `It is held up by ${named.join(' and ')}. To end that, run "select pg_terminate_backend(${oldest.pid})".`
    : '';
}

/** Its query is left out, as that may quote anything. Postgres shows the start of a transaction only to some roles. */
const sessions = sql`select pid, usename, application_name, xact_start from pg_stat_activity`;

/** Names the sessions that have long had a lock on this table, or on any of Tubewell's relations. Empty if none has by now. */
export async function whoHolds(db: Db, table?: string): Promise<string> {
  const isWanted = table
    ? sql`c.oid = to_regclass(${table})`
    : sql`c.relnamespace::regnamespace::text in ('youtube', 'analytics', 'reporting', 'pipeline', 'credentials')`;
  const query = sql<Blocker>`${sessions}
    where datname = current_database() and pid <> pg_backend_pid() and coalesce(xact_start < now() - ${lasting(LOCK_TIMEOUT)}, true)
      and pid in (select pid from pg_locks join pg_class as c on c.oid = relation where granted and ${isWanted})
    order by xact_start, pid`;
  return sentenceOf(await rowsOf(db, query));
}

/** Names the sessions that this one is waiting for. Empty if it is not waiting. */
export async function whoBlocks(db: Db, pid: number): Promise<string> {
  return sentenceOf(
    await rowsOf(db, sql<Blocker>`${sessions} where pid = any (pg_blocking_pids(${pid})) order by xact_start, pid`),
  );
}
