import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { anyOf, hasRows, type Row, updateFor, valuesOf } from '../queries.ts';
import { lockChannels } from './lease.ts';
import { NO_FAILURE } from './resources.ts';

export type Round = Row<'pipeline.rounds'>;

/** What a round is to look at. */
export interface RoundRequest {
  channelIds: string[];
  withFollowed: boolean;
}

const rounds = (db: Db) => db.selectFrom('pipeline.rounds').selectAll();
const openRounds = (db: Db) => rounds(db).where('finished_at', 'is', null).orderBy('round_id');
const lockRounds = (trx: Db) => sql`select pg_advisory_xact_lock(hashtext('tubewell rounds'))`.execute(trx);

export const partialChannels = (db: Db) =>
  db.selectFrom('pipeline.channels').select('channel_id').where('is_partial', '=', true);

export const channelsOfRound = (db: Db, roundId: number) =>
  db.selectFrom('pipeline.round_channels').select('channel_id').where('round_id', '=', roundId);

export const updateRound = (db: Db, roundId: number, values: Partial<Round>) =>
  db.updateTable('pipeline.rounds').set(values).where('round_id', '=', roundId).execute();

export const countSpending = (db: Db, roundId: number, column: 'units' | 'statistics_calls', amount: number) =>
  db
    .updateTable('pipeline.rounds')
    .set(column, (eb) => eb(column, '+', amount))
    .where('round_id', '=', roundId)
    .execute();

/** Adds the tracked ones among these channels. */
async function enrol(db: Db, roundId: number, channelIds: string[], wasFound: boolean | null = null) {
  await sql`
    insert into pipeline.round_channels (round_id, channel_id, was_found)
    select ${roundId}, channel_id, ${wasFound} from pipeline.channels where is_tracked and channel_id = ${anyOf(channelIds)} for key share
    on conflict do nothing
  `.execute(db);
}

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

export const unreadChannels = (db: Db, roundId: number, limit: number): Promise<string[]> =>
  valuesOf(channelsOfRound(db, roundId).where('was_found', 'is', null).orderBy('channel_id').limit(limit));

/** The channels that have been read, and whose statistics calls are planned. Those known in part wait for their videos' look-ups. */
export function channelsToJudge(db: Db, { round_id, packing, wants_followed }: Round): Promise<string[]> {
  const read = channelsOfRound(db, round_id).where('was_found', 'is not', null).where('is_done', '=', false);
  const ready = read.$if(wants_followed, (query) => query.where('channel_id', 'not in', partialChannels(db)));
  return packing ? valuesOf(ready.orderBy('channel_id')) : Promise.resolve([]);
}

/** The channels of the round for which a run has been asked and has not begun. */
export const channelsToWake = (db: Db, roundId: number): Promise<string[]> =>
  valuesOf(
    channelsOfRound(db, roundId).where('channel_id', 'in', db.selectFrom('pipeline.requests').select('channel_id')),
  );

export const updateRoundChannels = (
  db: Db,
  round_id: number,
  channelIds: string[],
  values: Partial<Row<'pipeline.round_channels'>>,
) => updateFor(db, 'pipeline.round_channels', channelIds, { round_id }).set(values).execute();

/** Makes a resource current for channels whose reading of it needed no run. It leaves alone one that a run is working on. */
export async function noteSynced(
  db: Db,
  channelIds: string[],
  resource: 'channel' | 'videos',
  at: Date,
): Promise<void> {
  await sql`
    insert into pipeline.resources as stored (channel_id, resource, started_at, synced_at)
    select unnest(${channelIds}::text[]), ${resource}, ${at}, ${at}
    on conflict (channel_id, resource) do update set started_at = ${at}, synced_at = ${at}
    where not stored.is_due and stored.skip_reason is null and (stored.started_at > ${at}) is not true
  `.execute(db);
}

/** A round's failure is stored as that of the `channel` resource of each channel that it did not finish, which makes it a problem. */
async function noteOutcome(trx: Db, { round_id, error, error_reason }: Round, now: Date): Promise<void> {
  const those = (is_done: boolean) => valuesOf(channelsOfRound(trx, round_id).where('is_done', '=', is_done));
  const failing = updateFor(trx, 'pipeline.resources', await those(true), { resource: 'channel', is_due: false });
  await failing.where('error', 'is not', null).set(NO_FAILURE).execute();
  if (!error) return;
  await sql`
    insert into pipeline.resources as stored (channel_id, resource, error, error_reason, failing_since)
    select unnest(${await those(false)}::text[]), 'channel', ${error}, ${error_reason}, ${now}
    on conflict (channel_id, resource) do update
    set error = excluded.error, error_reason = excluded.error_reason, failing_since = coalesce(stored.failing_since, ${now})
  `.execute(trx);
}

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
