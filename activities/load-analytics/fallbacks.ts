import { addDays, DAY, plus } from '../../common/time.ts';
import type { Db } from '../../warehouse/database.ts';
import { fallbacksOf, forgetFallbacks, noteFallback } from '../../warehouse/pipeline/analytics-fallbacks.ts';
import { forgetReads, sampleReads } from '../../warehouse/pipeline/analytics-reads.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { REPORTS } from '../../youtube/analytics-reports.ts';
import { hasRemedy } from '../../youtube/errors.ts';
import type { TimeBox } from '../paging/time-box.ts';
import { ask } from './reply.ts';

const REFUSAL_HOLDS_FOR_DAYS = 30;

/**
 * Tries each report whole again once its refusal is old. If Google now answers, its past is read again. No query may be
 * under way, or it would note as read what it asked for without the metric.
 */
export async function retryFallbacks(box: TimeBox, today: string): Promise<void> {
  const { db, channelId, context } = box;
  const reading = box.readingFor({ tier: TIER.backfill, resource: 'analytics' });
  for (const { report, refused, refused_at } of await fallbacksOf(db, channelId)) {
    if (refused_at > plus(context.now(), -REFUSAL_HOLDS_FOR_DAYS * DAY)) continue;
    const videoIds =
      REPORTS[report].videos && (await sampleReads(db, channelId, report, 1)).map(({ video_id }) => video_id);
    const isWhole =
      videoIds?.length === 0 ||
      (await ask(reading, { report, from: addDays(today, -7), until: today, videoIds }).then(
        () => true,
        (error) => (hasRemedy(error, 'skip', 'retry') ? false : Promise.reject(error)),
      ));
    await box.commit({
      write: (trx, now) =>
        isWhole
          ? forgetFallbacks(trx, channelId, report).then(() => forgetReads(trx, channelId, [report]))
          : noteFallback(trx, channelId, report, refused, now),
    });
  }
}

/** Which metrics are left out. Null if none is. */
export async function fallbackNotice(db: Db, channelId: string): Promise<string | null> {
  const refused = (await fallbacksOf(db, channelId)).flatMap((fallback) => fallback.refused);
  const metrics = [...new Set(refused)].filter((name) => name !== 'month');
  if (metrics.length === 0) return null;
  return `YouTube refuses ${metrics.join(', ')} in some reports, which are loaded without. Tubewell asks again every ${REFUSAL_HOLDS_FOR_DAYS} days.`;
}
