import type { Admission } from '../activities/channels/admit.ts';
import { NO_OWNER } from '../activities/channels/owners.ts';
import { CAPTIONS_OFF } from '../activities/load-captions.ts';
import { counted, moment, nameOf } from '../common/words.ts';
import type { ChannelRun } from '../warehouse/pipeline/runs.ts';
import type { Freshness } from '../warehouse/reporting/status.ts';
import { costOf } from './progress.ts';
import { EXIT, exitCodeOf, type Result } from './run.ts';
import { skipLines } from './skip-lines.ts';

export interface SyncOutcome {
  runs: (ChannelRun & { resources: Freshness[] })[];
  /** Channels that could not be read or found. */
  problems: Error[];
  admission: Admission;
}

function describe(run: SyncOutcome['runs'][number], unsaid: string[]): string[] {
  const outcomes = {
    paused: `paused for quota until ${moment(run.resume_at)}`,
    failed: 'failed',
    done: 'up to date',
    running: 'running',
  };
  const details = skipLines(run.resources.filter(({ skip_reason }) => !unsaid.includes(skip_reason ?? '')));
  const total = (name: 'open_gaps' | 'rejected_items') => run.resources.reduce((sum, each) => sum + each[name], 0);
  const [gaps, rejected] = [total('open_gaps'), total('rejected_items')];
  if (gaps || rejected)
    details.push(`${counted(gaps, 'gap')} and ${counted(rejected, 'rejected item')}: see \`tubewell status\`.`);
  return [
    `${nameOf(run)}: ${outcomes[run.status ?? 'failed']}, ${costOf(run)}.`,
    ...details.map((line) => `  ${line}`),
  ];
}

function exitCodeOfRun({ status, error, needs_setup }: ChannelRun): number {
  if (status === 'done') return EXIT.done;
  if (status === 'paused' && !error) return EXIT.paused;
  return needs_setup ? EXIT.setup : EXIT.failed;
}

export function summariseSync({ runs, problems, admission: { waiting, resumeAt } }: SyncOutcome): Result {
  // Said for each of many public channels, the lack of an owner would drown the rest.
  const unsaid = runs.length > 3 ? [CAPTIONS_OFF, NO_OWNER] : [CAPTIONS_OFF];
  const lines = runs.flatMap((run) => describe(run, unsaid));
  const codes = [...runs.map(exitCodeOfRun), ...problems.map(exitCodeOf)];
  if (resumeAt) {
    lines.push(`${counted(waiting.length, 'channel')} cannot be looked up until ${moment(resumeAt)}.`);
    codes.push(EXIT.paused);
  }
  if (resumeAt || runs.some(({ status }) => status === 'paused'))
    lines.push('Run `tubewell sync` again then, or leave `tubewell up` running. It goes on where it stopped.');

  const channels = runs.map(({ channel_id, title, status, units, pages, resume_at, error, resources, ...run }) => {
    const rows_changed = Number(run.rows_changed);
    return { channel_id, title, status, units, pages, resume_at, error, resources, rows_changed };
  });
  return {
    value: { channels, problems: problems.map(({ message }) => message), waiting },
    lines,
    // A failure outranks wrong usage, which outranks a pause.
    exitCode: [EXIT.failed, EXIT.setup, EXIT.paused].find((code) => codes.includes(code)) ?? EXIT.done,
  };
}
