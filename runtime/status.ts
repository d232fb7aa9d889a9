import type { Resource } from '../resources/index.ts';
import type { Db } from '../warehouse/database.ts';
import type { ListedChannel } from '../warehouse/pipeline/channels.ts';
import { latestRuns } from '../warehouse/pipeline/runs.ts';
import { listSchedules } from '../warehouse/pipeline/schedules.ts';
import { byChannel, type Problem } from '../warehouse/reporting/problems.ts';
import { freshnessOf, gapsOf, holdingsOf, unfinishedCapturesOf, usageOf } from '../warehouse/reporting/status.ts';
import { nextRunAt } from './cadence.ts';

/** How each of these channels stands, as `status --json` gives it. */
export async function statusOf(db: Db, channels: ListedChannel[], problems: Problem[], now: Date) {
  const problemsOf = byChannel(problems);
  const ids = channels.map((channel) => channel.channel_id);
  // In turn, since another connection takes longer to open than most of these take.
  const freshness = await freshnessOf(db, ids, now);
  const holdings = await holdingsOf(db, ids);
  const gaps = await gapsOf(db, ids);
  const usage = await usageOf(db, ids, now);
  const captures = await unfinishedCapturesOf(db, ids);
  const runs = new Map((await latestRuns(db, ids, [])).map((run) => [run.channel_id, run]));
  const schedules = new Map(
    (await listSchedules(db))
      .filter(({ kind }) => kind === 'sync' || kind === 'videos')
      .map((each) => [each.channel_id, each]),
  );
  return channels.map(({ channel_id, title, handle, is_partial }) => {
    const { run_id, status, started_at, resume_at, units, error } = runs.get(channel_id) ?? {};
    const held = holdings.get(channel_id);
    const schedule = schedules.get(is_partial ? '' : channel_id);
    const spent = usage.get(channel_id) ?? [];
    const unitsOn = (resource?: Resource) =>
      spent.reduce((sum, row) => sum + (!resource || row.resource === resource ? row.units : 0), 0);
    return {
      channel_id,
      title,
      handle,
      is_partial,
      last_run: status ? { status, started_at, resume_at, units, error, run_id } : null,
      next_run_at: schedule ? nextRunAt(schedule, now) : null,
      units_today: unitsOn(),
      analytics_days: held?.analytics_days ?? null,
      members_imported_at: held?.members_imported_at ?? null,
      first_reports_at: held?.first_reports_at ?? null,
      resources: (freshness.get(channel_id) ?? []).map((each) => ({
        ...each,
        rows: held?.stored[each.resource] ?? null,
        counted_by_youtube: held?.counted[each.resource] ?? null,
        units_today: unitsOn(each.resource),
      })),
      live_chats: captures.get(channel_id) ?? [],
      gaps: gaps.get(channel_id) ?? [],
      problems: problemsOf(channel_id),
    };
  });
}
