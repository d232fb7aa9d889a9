import { ago, counted, figure, moment } from '../../common/words.ts';
import { type Choice, NO_CHANNELS, registeredChannels } from '../../runtime/choose-channels.ts';
import { openSession } from '../../runtime/session.ts';
import { statusOf } from '../../runtime/status.ts';
import { concerning, problemsAt } from '../../warehouse/reporting/problems.ts';
import { problemLines } from '../problem-lines.ts';
import { EXIT, type Handler } from '../run.ts';
import { skipLines } from '../skip-lines.ts';
import { summariseStatus } from '../status-summary.ts';
import { table } from '../table.ts';

const MOST_GAPS_SHOWN = 5;
/** The details of more channels would push the summary out of sight. */
const MOST_CHANNELS_SHOWN = 3;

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

export const status: Handler<Choice & { check?: boolean; all?: boolean }> = async (scope, options) => {
  const { check, all = false, json } = options;
  const { db } = await openSession(scope);
  const now = new Date();
  const channels = await registeredChannels(db, options);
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
