import { allows } from '../../resources/scopes.ts';
import { forgetFallbacks } from '../../warehouse/pipeline/analytics-fallbacks.ts';
import { forgetReads, readsOf, reportsRefusedSince } from '../../warehouse/pipeline/analytics-reads.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { ALL_REPORTS } from '../../youtube/analytics-reports.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import type { Loader } from '../paging/loader.ts';
import type { TimeBox } from '../paging/time-box.ts';
import { type Asking, dueQueries } from './due.ts';
import { fallbackNotice, retryFallbacks } from './fallbacks.ts';
import { analyticsQuery, cursorOf, gapSubjectOf, type QueryState } from './query.ts';

const NOT_GRANTED = 'Revenue is left out, as the grant does not cover it: run `tubewell auth login --revenue`.';

/** Why there is no revenue, from how the channel's was last asked for. Null if there is. */
export function revenueNotice(read: { outcome: string; reason: string | null } | undefined): string | null {
  if (!read || read.reason === 'insufficientPermissions' || read.reason === 'grantRefused') return NOT_GRANTED;
  if (read.reason === 'forbidden')
    return 'Revenue is left out: YouTube gives it only to channels in its Partner Program.';
  if (read.outcome === 'empty')
    return 'Revenue is left out: YouTube reports none, as it does outside its Partner Program.';
  return read.reason && `Revenue is left out, as YouTube refused it (${read.reason}). The next sync asks again.`;
}

async function askingOf(box: TimeBox): Promise<Asking> {
  const { db, channelId, context, briefing } = box;
  const owner = await box.readingFor({ tier: TIER.fresh, resource: 'analytics' }).youtube.findOwner('reports.query');
  const { day: today, startsAt: dayAt } = quotaDay(context.now());
  const mayAskRevenue = allows(await owner.scopes(), 'revenue');
  return { db, channelId, today, dayAt, syncAt: briefing.startedAt ?? dayAt, mayAskRevenue };
}

async function nextQueries(asking: Asking): Promise<QueryState[]> {
  for await (const queries of dueQueries(asking)) if (queries.length > 0) return queries;
  return [];
}

async function finish(box: TimeBox, { db, channelId, dayAt, mayAskRevenue }: Asking): Promise<void> {
  const reads = await readsOf(db, channelId, ['channel_days', 'channel_revenue']);
  const refused = await reportsRefusedSince(db, channelId, dayAt);
  if (refused.includes('channel_days')) return box.finish();
  const revenue = mayAskRevenue ? reads.find(({ report }) => report === 'channel_revenue') : undefined;
  const filled = ALL_REPORTS.filter((report) => !refused.includes(report)).map(gapSubjectOf);
  const notices = [revenueNotice(revenue), await fallbackNotice(db, channelId)];
  await box.finish({ filled, note: { notice: notices.filter(Boolean).join(' ') || null } });
}

/** The owner's figures for the channel's whole past. Until all the videos are in, it is asked for `history` and stays due. */
export const loadAnalytics: Loader = {
  async begin({ db, channelId, rereads }) {
    if (rereads) await forgetReads(db, channelId).then(() => forgetFallbacks(db, channelId));
    return [];
  },
  async load(box) {
    const asking = await askingOf(box);
    await box.read(analyticsQuery);
    await retryFallbacks(box, asking.today);
    for (;;) {
      const queries = await nextQueries(asking);
      if (queries.length === 0) break;
      await box.commit({ open: queries.map(cursorOf) });
      await box.read(analyticsQuery);
    }
    if (box.part === 'all') await finish(box, asking);
  },
};
