import { ago, counted, figure, moment } from '../../common/words.ts';
import type { Resource } from '../../resources/index.ts';
import { nextRunAt } from '../../runtime/cadence.ts';
import { openSession } from '../../runtime/session.ts';
import type { Db } from '../../warehouse/database.ts';
import type { ListedChannel } from '../../warehouse/pipeline/channels.ts';
import { latestRuns } from '../../warehouse/pipeline/runs.ts';
import { listSchedules } from '../../warehouse/pipeline/schedules.ts';
import { byChannel, concerning, type Problem, problemsAt } from '../../warehouse/reporting/problems.ts';
import { freshnessOf, gapsOf, holdingsOf, unfinishedCapturesOf, usageOf } from '../../warehouse/reporting/status.ts';
import { NO_CHANNELS, registeredChannels } from '../choose-channels.ts';
import { problemLines } from '../problem-lines.ts';
import { EXIT, type Handler } from '../run.ts';
import { skipLines } from '../skip-lines.ts';
import { summariseStatus } from '../status-summary.ts';
import { table } from '../table.ts';

const MOST_GAPS_SHOWN = 5;
/** The details of more channels would push the summary out of sight. */
const MOST_CHANNELS_SHOWN = 3;

async function statusOf(db: Db, channels: ListedChannel[], problems: Problem[], now: Date) {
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
    const { status, started_at, resume_at, units, error } = runs.get(channel_id) ?? {};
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
      last_run: status ? { status, started_at, resume_at, units, error } : null,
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

function describe(channel: Awaited<ReturnType<typeof statusOf>>[number]): string[] {
  const { last_run: run, resources, gaps, analytics_days: days } = channel;
  const rows = resources.map((each) => [
    each.resource,
    each.state === 'backfilling' || each.state === 'syncing'
      ? `${each.state}, ${figure(each.open_cursors)} to read`
      : each.state,
    each.checked_at && ago(each.checked_at),
    ...[each.rows, each.counted_by_youtube, each.units_today, each.open_gaps, each.rejected_items].map((count) =>
      figure(count || null),
    ),
  ]);

  const details = [
    run
      ? `Last run: ${run.status}${run.resume_at ? ` until ${moment(run.resume_at)}` : ''}, begun ${ago(run.started_at)}, ${counted(run.units, 'unit')}. ${run.error ?? ''}`.trim()
      : channel.is_partial
        ? 'It has needed no run of its own.'
        : 'Not synced yet.',
    ...(channel.is_partial ? ['Only single videos of it are followed. `tubewell videos list` shows them.'] : []),
    channel.next_run_at
      ? `Next run: ${moment(channel.next_run_at)}, if \`tubewell up\` is running.`
      : 'Next run: none is scheduled.',
    ...(rows.length > 0
      ? table(['resource', 'state', 'synced', 'rows', "YouTube's count", 'units today', 'gaps', 'rejected'], rows)
      : []),
    ...skipLines(resources),
    ...(days ? [`Analytics cover ${days.first} to ${days.last}. YouTube gives a day two or three days late.`] : []),
    ...(channel.members_imported_at
      ? [`Members were imported from an export of ${moment(channel.members_imported_at)}.`]
      : []),
    ...(channel.first_reports_at
      ? [
          `Reporting jobs exist. YouTube makes the first reports about two days later, around ${moment(channel.first_reports_at)}.`,
        ]
      : []),
    ...channel.live_chats.map((chat) =>
      `Live chat of ${chat.video_id}: ${chat.status}, last read ${ago(chat.polled_at)}. ${chat.error ?? ''}`.trim(),
    ),
    ...gaps.slice(0, MOST_GAPS_SHOWN).map((gap) => `Gap in ${gap.resource} (${gap.reason}). ${gap.detail}`),
    ...(gaps.length > MOST_GAPS_SHOWN
      ? [`${gaps.length - MOST_GAPS_SHOWN} more gaps are in reporting.open_gaps.`]
      : []),
  ];
  const heading = [channel.title, channel.handle, channel.channel_id].filter(Boolean).join('  ');
  return [heading, ...details.map((line) => `  ${line}`), ''];
}

export const status: Handler<{ channels: string[]; check?: boolean; all?: boolean }> = async (scope, options) => {
  const { check, all = false, json } = options;
  const { db } = await openSession(scope);
  const now = new Date();
  const channels = await registeredChannels(db, options.channels);
  const ids = channels.map(({ channel_id }) => channel_id);
  const problems = concerning(await problemsAt(db, now), ids);
  const exitCode = check && problems.length > 0 ? EXIT.failed : EXIT.done;
  if (ids.length === 0) return { value: [], lines: [NO_CHANNELS, ...problemLines(problems)], exitCode };

  const hasDetails = all || (!check && (options.channels.length > 0 || ids.length <= MOST_CHANNELS_SHOWN));
  const value = json || hasDetails ? await statusOf(db, channels, problems, now) : [];
  const hint = check ? [] : ['', 'Name a channel to see its details, or add --all.'];
  const details = hasDetails ? ['', ...value.flatMap(describe).slice(0, -1)] : hint;
  return { value, lines: [...(await summariseStatus(db, ids, problems, all, now)), ...details], exitCode };
};
