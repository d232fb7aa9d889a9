import { printable } from '../common/printable.ts';
import { counted, moment, nameOf } from '../common/words.ts';
import type { RoundState } from '../runtime/follow.ts';
import type { Watcher } from '../runtime/sync/work.ts';
import type { ChannelRun } from '../warehouse/pipeline/runs.ts';
import { say, whileShowingProgress } from './terminal.ts';

const PLAIN_EVERY_MS = 5000;
const MOST_LINES = 10;

const live =
  process.stderr.isTTY && process.env.TERM !== 'dumb'
    ? (await import('log-update')).createLogUpdate(process.stderr, { showCursor: true })
    : undefined;

/** Lines that are redrawn on a terminal, and elsewhere printed now and then when they have changed. */
export function createProgress(): { show(lines: string[]): void; clear(): void } {
  if (live) {
    whileShowingProgress(() => live.clear());
    return { show: (lines) => live(lines.map((line) => printable(line)).join('\n')), clear: () => live.clear() };
  }
  let shown: string[] = [];
  let shownAt = 0;
  return {
    show(lines) {
      if (Date.now() - shownAt < PLAIN_EVERY_MS) return;
      for (const line of lines) if (!shown.includes(line)) say(line);
      [shown, shownAt] = [lines, Date.now()];
    },
    clear() {},
  };
}

export const costOf = (run: ChannelRun): string =>
  `${counted(run.rows_changed, 'row')} written for ${counted(run.units, 'unit')}`;

export function runProgress(runs: ChannelRun[]): string[] {
  const open = runs.filter(({ is_queued, finished_at }) => is_queued || !finished_at);
  const lines = open
    .toSorted((a, b) => Number(a.is_queued) - Number(b.is_queued))
    .slice(0, MOST_LINES)
    .map((run) => {
      if (run.is_queued) return `${nameOf(run)}: starting`;
      return `${nameOf(run)}: ${run.status === 'paused' ? `waiting for quota until ${moment(run.resume_at)}` : costOf(run)}`;
    });
  return runs.length > 1 ? [...lines, `${runs.length - open.length} of ${runs.length} channels finished`] : lines;
}

export function roundProgress({ status, resume_at, channels_left, calls_left }: RoundState): string[] {
  if (status === 'paused') return [`The look-out waits for quota until ${moment(resume_at)}`];
  const left =
    channels_left > 0
      ? `${counted(channels_left, 'channel')} to read`
      : `${counted(calls_left, 'statistics call')} to make`;
  return [channels_left + calls_left > 0 ? `Looking for changes: ${left}` : 'Looking for changes'];
}

export function syncProgress(): Watcher {
  const progress = createProgress();
  const lines = { plain: [] as string[], round: [] as string[] };
  const show = (part: keyof typeof lines, shown: string[]) => {
    lines[part] = shown;
    progress.show([...lines.round, ...lines.plain]);
  };
  return {
    onRuns: (part, runs) => show(part, runProgress(runs)),
    onRound: (round) => show('round', roundProgress(round)),
    onSettled() {
      Object.assign(lines, { plain: [], round: [] });
      progress.clear();
    },
  };
}
