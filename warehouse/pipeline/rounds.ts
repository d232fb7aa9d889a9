import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { hasRows, type Row, valuesOf } from '../queries.ts';
import { lockChannels } from './lease.ts';
import { channelsOfRound, enrol, noteOutcome, partialChannels } from './round-channels.ts';

export type Round = Row<'pipeline.rounds'>;

/** What a round is to look at. */
export interface RoundRequest {
  channelIds: string[];
  withFollowed: boolean;
}

const rounds = (db: Db) => db.selectFrom('pipeline.rounds').selectAll();
const openRounds = (db: Db) => rounds(db).where('finished_at', 'is', null).orderBy('round_id');
const lockRounds = (trx: Db) => sql`select pg_advisory_xact_lock(hashtext('tubewell rounds'))`.execute(trx);

export const updateRound = (db: Db, roundId: number, values: Partial<Round>) =>
  db.updateTable('pipeline.rounds').set(values).where('round_id', '=', roundId).execute();

export const countSpending = (db: Db, roundId: number, column: 'units' | 'statistics_calls', amount: number) =>
  db
    .updateTable('pipeline.rounds')
    .set(column, (eb) => eb(column, '+', amount))
    .where('round_id', '=', roundId)
    .execute();

/** Adds to the round that waits, or opens one. Returns its id. */
export const askForRound = (db: Db, { channelIds, withFollowed }: RoundRequest): Promise<number> =>
  db.transaction().execute(async (trx) => {
    await lockRounds(trx);
    const { round_id, wants_followed } =
      (await openRounds(trx).where('status', '=', 'waiting').executeTakeFirst()) ??
      (await trx.insertInto('pipeline.rounds').defaultValues().returningAll().executeTakeFirstOrThrow());
    await updateRound(trx, round_id, { wants_followed: wants_followed || withFollowed });
    await enrol(trx, round_id, [...channelIds, ...(withFollowed ? await valuesOf(partialChannels(trx)) : [])]);
    return round_id;
  });

/**
 * Begins the round that waits, or goes on with the one that is open. A paused round gives way to a new
 * one, which takes over its channels: the new plan of calls puts first whatever the old one did not reach.
 */
export const resumeRound = (db: Db, now: Date) =>
  db.transaction().execute(async (trx) => {
    await lockRounds(trx);
    const [first, second] = await openRounds(trx).execute();
    if (!first) return undefined;
    const round = (first.status === 'paused' && second) || first;
    if (round !== first) {
      await enrol(trx, round.round_id, await valuesOf(channelsOfRound(trx, first.round_id)));
      await trx.deleteFrom('pipeline.rounds').where('round_id', '=', first.round_id).execute();
    }
    const wants_followed = round.wants_followed || first.wants_followed;
    const running = { status: 'running', resume_at: null, error: null, error_reason: null } as const;
    await updateRound(trx, round.round_id, { ...running, started_at: round.started_at ?? now, wants_followed });
    return { roundId: round.round_id, withFollowed: wants_followed };
  });

/** A channel that a new video has brought in joins the round, so that the video's comments are read in it. */
export async function noteFollowedRead(db: Db, roundId: number): Promise<void> {
  await enrol(db, roundId, await valuesOf(partialChannels(db)), true);
  await updateRound(db, roundId, { wants_followed: false });
}

export const runningRound = (db: Db, roundId: number) =>
  rounds(db)
    .where('round_id', '=', roundId)
    .where('status', '=', 'running')
    .$narrowType<{ started_at: Date }>()
    .executeTakeFirst();

/** The round with this id, or the one that it gave way to, with how many channels it has yet to read. */
export const roundFrom = (db: Db, roundId: number) =>
  rounds(db)
    .select(
      sql<number>`(select count(*)::int from pipeline.round_channels as c where c.round_id = rounds.round_id and was_found is null)`.as(
        'channels_left',
      ),
    )
    .select(
      sql<number>`(select count(distinct call)::int from pipeline.round_videos as v where v.round_id = rounds.round_id)`.as(
        'calls_left',
      ),
    )
    .where('round_id', '>=', roundId)
    .orderBy('round_id')
    .limit(1)
    .executeTakeFirstOrThrow();

export const latestRound = (db: Db) =>
  rounds(db).where('status', '<>', 'waiting').orderBy('round_id', 'desc').limit(1).executeTakeFirst();

/** Whether the look-out should be at work now. */
export const isRoundDue = (db: Db, now: Date): Promise<boolean> =>
  hasRows(openRounds(db).where((eb) => eb('resume_at', 'is', null).or('resume_at', '<=', now)));

/** Records how a running round stands: paused, failed or done. */
export const settleRound = (db: Db, round: Round, now: Date) =>
  db.transaction().execute(async (trx) => {
    const { round_id, status, resume_at, error, error_reason, needs_setup } = round;
    await lockChannels(trx, await valuesOf(channelsOfRound(trx, round_id)));
    await noteOutcome(trx, round, now);
    const finished_at = status === 'paused' ? null : now;
    await updateRound(trx, round_id, { status, resume_at, error, error_reason, needs_setup, finished_at });
    if (!finished_at) return;
    for (const table of ['pipeline.round_videos', 'pipeline.round_channels'] as const)
      await trx.deleteFrom(table).where('round_id', '=', round_id).execute();
  });

export const failOpenRounds = (db: Db, error: string, finished_at: Date) =>
  db
    .updateTable('pipeline.rounds')
    .set({ status: 'failed', error, finished_at })
    .where('finished_at', 'is', null)
    .execute();
