import { sql } from 'kysely';
import { groupBy } from '../../common/lists.ts';
import { PROBLEM_KINDS } from '../../common/problems.ts';
import type { Db } from '../database.ts';
import type { Row } from '../queries.ts';

export type Problem = Row<'reporting.problems'>;
/** As it is kept in JSON. */
export type StoredProblem = Omit<Problem, 'since'> & { since: string };

/** Reads the views as of `now`. A command stores its own clock's times, so it judges them by that clock and not by Postgres's. */
export function asOf<Result>(db: Db, now: Date, read: (trx: Db) => Promise<Result>): Promise<Result> {
  const reading = async (trx: Db) => {
    // These views have many branches and few rows, so compiling them would take far longer than running them.
    await sql`select set_config('tubewell.clock', ${now.toISOString()}, true), set_config('jit', 'off', true)`.execute(
      trx,
    );
    return read(trx);
  };
  return db.isTransaction ? reading(db) : db.transaction().execute(reading);
}

/** The whole list, the most pressing first. */
export const problemsAt = (db: Db, now: Date): Promise<Problem[]> =>
  asOf(db, now, (trx) =>
    trx
      .selectFrom('reporting.problems')
      .selectAll()
      .orderBy(sql`array_position(${[...PROBLEM_KINDS]}::text[], kind)`)
      .orderBy('since')
      .orderBy('channel_id')
      .orderBy('resource')
      .execute(),
  );

/** Those of these channels, and those of the whole warehouse. */
export function concerning(problems: Problem[], channelIds: string[]): Problem[] {
  const ids = new Set(channelIds);
  return problems.filter(({ channel_id }) => channel_id === null || ids.has(channel_id));
}

/** Gives a function that finds the same for one channel. */
export function byChannel(problems: Problem[]): (channelId: string) => Problem[] {
  const groups = groupBy(problems, ({ channel_id }) => channel_id);
  return (channelId) => [...(groups.get(channelId) ?? []), ...(groups.get(null) ?? [])];
}

/** Some problems need a person, and yet say nothing against a channel's data. */
export const bearsOnData = ({ kind }: Problem): boolean =>
  !['alerts_failing', 'grant_ending', 'channel_joined'].includes(kind);
