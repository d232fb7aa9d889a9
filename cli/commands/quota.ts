import { counted, figure, moment } from '../../common/words.ts';
import { openSession } from '../../runtime/session.ts';
import { type Balance, balances } from '../../warehouse/pipeline/ledger.ts';
import { storeDailyQuota } from '../../warehouse/pipeline/settings.ts';
import { usageByMethod } from '../../warehouse/reporting/status.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import type { Handler } from '../run.ts';
import { table, tableOf } from '../table.ts';

const bucketCells = ({ bucket, budget, spent, left }: Balance) => [bucket, ...[budget, spent, left].map(figure)];

export const show: Handler<object> = async (scope) => {
  const { db } = await openSession(scope);
  const now = new Date();
  const { day, resetsAt } = quotaDay(now);
  const [buckets, methods] = await Promise.all([balances(db, now), usageByMethod(db, now)]);
  const usage = methods.map(({ method, bucket, calls, units }) => [method, bucket, figure(calls), figure(units)]);
  const closed = buckets.filter(({ closed_until }) => closed_until);
  return {
    value: { day, resets_at: resetsAt, buckets, methods },
    lines: [
      `Quota day ${day} in Pacific time. It resets at ${moment(resetsAt)}.`,
      ...closed.map(
        ({ bucket, closed_until }) =>
          `Google says that the ${bucket} bucket is spent. It is asked again at ${moment(closed_until)}.`,
      ),
      '',
      ...tableOf(['bucket', 'budget', 'spent', 'left'], buckets, bucketCells),
      ...(methods.length > 0 ? ['', ...table(['method', 'bucket', 'calls', 'units'], usage)] : []),
    ],
  };
};

export const set: Handler<{ units: number }> = async (scope, { units }) => {
  await storeDailyQuota((await openSession(scope)).db, units);
  const given = scope.config.YOUTUBE_DAILY_QUOTA;
  if (given !== undefined && given !== units)
    scope.say(
      `YOUTUBE_DAILY_QUOTA is ${figure(given)} here, and takes over at the next command. Unset it to use the stored budget.`,
    );
  return { value: { daily_quota: units }, lines: [`The budget is ${counted(units, 'unit')} a day, for every worker.`] };
};
