// Where a round stands with each of its channels.

import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { anyOf, type Row, updateFor, valuesOf } from '../queries.ts';
import { NO_FAILURE } from './resources.ts';

import type { Round } from './rounds.ts';

export const partialChannels = (db: Db) =>
  db.selectFrom('pipeline.channels').select('channel_id').where('is_partial', '=', true);

export const channelsOfRound = (db: Db, roundId: number) =>
  db.selectFrom('pipeline.round_channels').select('channel_id').where('round_id', '=', roundId);

/** Adds the tracked ones among these channels. */
export async function enrol(db: Db, roundId: number, channelIds: string[], wasFound: boolean | null = null) {
  await sql`
    insert into pipeline.round_channels (round_id, channel_id, was_found)
    select ${roundId}, channel_id, ${wasFound} from pipeline.channels where is_tracked and channel_id = ${anyOf(channelIds)} for key share
    on conflict do nothing
  `.execute(db);
}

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
export async function noteOutcome(trx: Db, { round_id, error, error_reason }: Round, now: Date): Promise<void> {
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
