import { MINUTE, plus } from '../../common/time.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import type { Db } from '../database.ts';
import { arrayOf, rowCount, selectFor, valuesOf } from '../queries.ts';
import { ForgottenAuthors, forgottenHashes } from './forgotten-authors.ts';
import { openGaps } from './gaps.ts';
import type { Lease } from './lease.ts';

/** A channel may spend at least this many units in a time box. That is enough to sync a small one. */
const LEAST_SHARE = 4;
/** A channel that asked longer ago may have no workflow to serve it. */
const AWAITED_FOR = 5 * MINUTE;

/** The channels whose run has spent almost nothing yet, or less than half of what this one's has. */
async function channelsBehind(db: Db, channelId: string, now: Date): Promise<string[]> {
  const asking = db
    .selectFrom('pipeline.requests')
    .select('channel_id')
    .where('requested_at', '>', plus(new Date(), -AWAITED_FOR));
  const running = db.selectFrom('pipeline.runs').where('status', '=', 'running');
  const own = await running.select('units').where('channel_id', '=', channelId).executeTakeFirst();
  const behind = running.where('units', '<', Math.max(LEAST_SHARE, Math.ceil((own?.units ?? 0) / 2)));
  return valuesOf(behind.select('channel_id').where('started_at', '>', plus(now, -AWAITED_FOR)).union(asking));
}

/**
 * The shared units that a channel may spend before it goes behind the others: an even share of what is left, among the channels that have work. When few
 * are left, it gets none while another channel is behind.
 */
async function fairShare(db: Db, channelId: string, left: number, busy: number, now: Date): Promise<number> {
  const behind = left > 0 && left <= LEAST_SHARE * busy ? await channelsBehind(db, channelId, now) : [];
  if (behind.length > 0 && !behind.includes(channelId)) return 0;
  return Math.max(LEAST_SHARE, Math.ceil(left / Math.max(1, busy)));
}

/** What a time box must know before it begins, in one statement, since a sync of many channels has thousands. */
export async function readBriefing(db: Db, { channel_id, resource }: Lease, now: Date) {
  const spent = db
    .selectFrom('pipeline.quota_ledger')
    .select('units')
    .where((eb) => eb.and({ day: quotaDay(now).day, bucket: 'shared' }));
  const own = selectFor(db, 'pipeline.resources', channel_id, { resource });
  const running = db.selectFrom('pipeline.runs').select('channel_id').where('finished_at', 'is', null);
  const asking = db.selectFrom('pipeline.requests').select('channel_id');
  const { daily_quota, units, busy, gaps, forgotten, ...state } = await db
    .selectFrom('pipeline.settings')
    .select(['daily_quota', spent.as('units')])
    .select([own.select('is_due').as('isDue'), own.select('started_at').as('startedAt')])
    .select(own.select('is_sweep_overdue').as('isSweepOverdue'))
    .select(db.selectFrom(running.union(asking).as('busy')).select(rowCount).as('busy'))
    .select(arrayOf(openGaps(db, channel_id).select('subject')).as('gaps'))
    .select(arrayOf(forgottenHashes(db)).as('forgotten'))
    .executeTakeFirstOrThrow();
  const allowance = await fairShare(db, channel_id, daily_quota - (units ?? 0), busy ?? 1, now);
  return { ...state, allowance, gapSubjects: new Set(gaps), forgotten: new ForgottenAuthors(new Set(forgotten)) };
}

export type Briefing = Awaited<ReturnType<typeof readBriefing>>;
