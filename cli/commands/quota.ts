import { openSession } from '../../runtime/session.ts';
import { balances } from '../../warehouse/pipeline/ledger.ts';
import { usageByMethod } from '../../warehouse/reporting/status.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import type { Handler } from '../run.ts';
import { table } from '../table.ts';
import { figure, moment } from '../words.ts';

export const quota: Handler<object> = async (scope) => {
  const { db } = await openSession(scope);
  const now = new Date();
  const { day, resetsAt } = quotaDay(now);
  const [buckets, methods] = await Promise.all([balances(db, now), usageByMethod(db, now)]);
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
      ...table(
        ['bucket', 'budget', 'spent', 'left'],
        buckets.map(({ bucket, budget, spent, left }) => [bucket, ...[budget, spent, left].map(figure)]),
      ),
      ...(methods.length > 0
        ? [
            '',
            ...table(
              ['method', 'bucket', 'calls', 'units'],
              methods.map(({ method, bucket, calls, units }) => [method, bucket, figure(calls), figure(units)]),
            ),
          ]
        : []),
    ],
  };
};
