import { groupBy } from '../common/lists.ts';
import { ago, counted, figure } from '../common/words.ts';
import type { Db } from '../warehouse/database.ts';
import { trackedInPart } from '../warehouse/pipeline/followed.ts';
import { balanceOf } from '../warehouse/pipeline/ledger.ts';
import { latestRound } from '../warehouse/pipeline/rounds.ts';
import { latestRuns } from '../warehouse/pipeline/runs.ts';
import { isWorkerRunning } from '../warehouse/pipeline/schedules.ts';
import type { Problem } from '../warehouse/reporting/problems.ts';
import { PROBLEMS_ON_A_SCREEN, problemLines } from './problem-lines.ts';

function verdictOf(channels: number, problems: Problem[]): string {
  const troubled = new Set(problems.flatMap(({ channel_id }) => channel_id ?? [])).size;
  if (problems.length === 0) return `${counted(channels, 'channel')}, and no problems.`;
  const shared = problems.some(({ channel_id }) => channel_id === null)
    ? ' Another problem concerns the whole warehouse.'
    : '';
  return `${counted(channels, 'channel')}, ${figure(troubled)} with a problem.${shared}`;
}

/** How these channels stand, on one screen however many they are. */
export async function summariseStatus(db: Db, ids: string[], problems: Problem[], showsAll: boolean, now: Date) {
  const partial = new Set(await trackedInPart(db));
  const runs = (await latestRuns(db, ids, [])).filter(({ channel_id, status }) => status || !partial.has(channel_id));
  const round = await latestRound(db);
  const statuses = [
    ...groupBy(runs, ({ status }) => (status === 'paused' ? 'paused for quota' : (status ?? 'not begun'))),
  ];
  const latest = Math.max(0, ...runs.map(({ started_at }) => Number(started_at)));
  const { left, budget } = await balanceOf(db, 'shared', now);
  const worker = (await isWorkerRunning(db))
    ? 'A worker is running.'
    : 'No worker is running, so nothing is synced on a schedule.';
  return [
    verdictOf(ids.length, problems),
    ...(round
      ? [
          `The look-out's latest round began ${ago(round.started_at)}: ${round.status === 'paused' ? 'paused for quota' : round.status}.`,
        ]
      : []),
    `Latest runs: ${statuses.map(([status, alike]) => `${figure(alike.length)} ${status}`).join(', ') || 'none'}.${latest ? ` The last began ${ago(new Date(latest))}.` : ''}`,
    `${figure(left)} of ${counted(budget, 'unit')} are left today. ${worker}`,
    ...(problems.length > 0 ? ['', ...problemLines(problems, showsAll ? Infinity : PROBLEMS_ON_A_SCREEN)] : []),
  ];
}
