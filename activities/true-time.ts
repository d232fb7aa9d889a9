import { plus } from '../common/time.ts';
import { moment } from '../common/words.ts';
import { provenTime } from '../warehouse/pipeline/clock.ts';
import { describeSkew } from '../youtube/clock.ts';
import type { Context } from './context.ts';

/** How far the clock is ahead of Google's. The call has no credentials, so Google refuses it, and it costs no quota. */
export const askSkew = ({ google }: Context) => google.http.askSkew(new URL(`${google.reportingUrl}/v1/reportTypes`));

/** The time to delete by. A clock that has jumped ahead would make everything look old, so it is never later than Google's. */
export async function timeToDeleteBy(context: Context): Promise<{ now: Date; notice: string | undefined }> {
  const skewMs = await askSkew(context);
  const own = context.now();
  if (skewMs !== undefined) {
    const wrong = describeSkew(skewMs);
    return {
      now: plus(own, -Math.max(0, skewMs)),
      notice: wrong && `${wrong} Retention goes by the earlier of the two.`,
    };
  }
  const now = await provenTime(context.warehouse.db, own);
  const latest = now.getTime() > 0 ? `the latest sync, at ${moment(now)}` : 'ended grants alone';
  return { now, notice: `Google could not be asked for the time, so retention goes by ${latest}.` };
}
