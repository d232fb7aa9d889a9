import { type RawBuilder, sql } from 'kysely';
import { DAY, plus } from '../../common/time.ts';
import { pruneErasures } from '../change-log.ts';
import { pruneInvitations } from '../credentials/invitations.ts';
import type { Db } from '../database.ts';
import { provenTime } from './clock.ts';

const KEPT_DAYS = 90;

/** Takes the channel's id off these rows of the usage table. Their units stay on the books, added up by day and method. */
export const mergeUsage = (db: Db, which: RawBuilder<unknown>) =>
  sql`
    with merged as (delete from pipeline.quota_usage where channel_id <> '' and ${which} returning *)
    insert into pipeline.quota_usage as stored
    select day, '', resource, method, min(bucket), sum(calls), sum(units) from merged group by day, resource, method
    on conflict (day, channel_id, resource, method) do update set calls = stored.calls + excluded.calls, units = stored.units + excluded.units
  `.execute(db);

/** Keeps the pipeline's own records from growing for ever. */
export async function pruneRecords(db: Db, now: Date): Promise<void> {
  const limit = plus(await provenTime(db, now), -KEPT_DAYS * DAY);
  // Each channel keeps its latest run, however old.
  const latest = db.selectFrom('pipeline.runs').select(({ fn }) => fn.max('run_id').as('run_id'));
  await db
    .deleteFrom('pipeline.runs')
    .where('finished_at', '<', limit)
    .where('run_id', 'not in', latest.groupBy('channel_id'))
    .execute();
  await db.deleteFrom('pipeline.rounds').where('finished_at', '<', limit).execute();
  // A gap with a missed time, such as ten minutes of a chat, stays: stream_summary leaves those minutes out of its rate.
  await db.deleteFrom('pipeline.gaps').where('filled_at', '<', limit).where('missed_from', 'is', null).execute();
  await mergeUsage(db, sql`day < ${limit}::date`);
  await pruneErasures(db);
  await pruneInvitations(db, now);
}
