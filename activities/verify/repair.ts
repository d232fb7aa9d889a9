import { groupBy } from '../../common/lists.ts';
import type { Resource } from '../../resources/index.ts';
import { doubtDays } from '../../warehouse/analytics/reports.ts';
import { tableOfReport } from '../../warehouse/analytics/tables.ts';
import { forgetReads } from '../../warehouse/pipeline/analytics-reads.ts';
import { openCursors } from '../../warehouse/pipeline/cursors.ts';
import { lockChannel } from '../../warehouse/pipeline/lease.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { addRequests } from '../../warehouse/pipeline/runs.ts';
import { noteCommentsLost } from '../../warehouse/youtube/comment-counts.ts';
import { ALL_REPORTS } from '../../youtube/analytics-reports.ts';
import type { Context } from '../context.ts';
import { lookUpThreads } from '../load-comments/lookups.ts';
import { lookUpVideos } from '../load-videos/lookups.ts';
import type { Verification } from './index.ts';

/** Queues a new reading of what differs, for the next sync or a running worker. Nothing is written on the sample's word. */
export async function queueRepairs({ warehouse, now }: Context, { channel_id, differences }: Verification) {
  const of = (resource: Resource) => differences.filter((each) => each.resource === resource);
  const distinct = (ids: (string | null | undefined)[]) => [...new Set(ids.flatMap((id) => id ?? []))];
  const cursors = [
    ...lookUpVideos(TIER.fresh, distinct(of('videos').map(({ id }) => id))),
    ...lookUpThreads(TIER.fresh, distinct(of('comments').map(({ thread_id }) => thread_id)), { rereads: true }),
  ];
  // Where a sample finds a comment missing, its video probably lacks more.
  const incomplete = of('comments').filter(({ fault, is_old }) => is_old && fault === 'missing');
  const resources = [...new Set(differences.map(({ resource }) => resource))];
  const listed = resources.filter((resource) => !['videos', 'comments', 'analytics', 'reports'].includes(resource));
  // Where a sample finds a settled figure wrong, others of its table probably are.
  const tables = of('analytics').flatMap(({ is_old, table }) => (is_old ? table : []));
  const reportsOf = (some: string[]) => ALL_REPORTS.filter((report) => some.includes(tableOfReport(report)));
  await warehouse.db.transaction().execute(async (trx) => {
    if (!(await lockChannel(trx, channel_id).executeTakeFirst())) return;
    await openCursors(trx, channel_id, cursors);
    await noteCommentsLost(trx, distinct(incomplete.map(({ video_id }) => video_id)), now());
    if (cursors.length > 0)
      await addRequests(trx, [channel_id], { kind: 'sync', only: ['channel', 'videos', 'comments'] });
    await forgetReads(trx, channel_id, reportsOf(tables));
    for (const [table, found] of groupBy(of('analytics'), (each) => each.table)) {
      const videoIds = distinct(found.map(({ video_id }) => video_id));
      await forgetReads(trx, channel_id, reportsOf([table]), videoIds.length > 0 ? videoIds : undefined);
    }
    for (const [table, found] of groupBy(of('reports'), (each) => each.table))
      await doubtDays(trx, channel_id, {
        report_type: table.replace('analytics.', ''),
        day: found.map(({ id }) => id),
      });
    const synced = resources.filter((resource) => resource === 'analytics' || resource === 'reports');
    if (synced.length > 0) await addRequests(trx, [channel_id], { kind: 'sync', only: synced });
    if (listed.length > 0) await addRequests(trx, [channel_id], { kind: 'backfill', only: listed });
  });
}
