import { NO_OWNER } from '../activities/channels/owners.ts';
import { captionsOff } from '../activities/load-captions.ts';
import { sumOf } from '../common/lists.ts';
import { counted, figure, moment, nameOf } from '../common/words.ts';
import { groupProblems, sentenceOf } from '../runtime/problem-words.ts';
import { type SyncOutcome, verdictOfSync } from '../runtime/sync/complete.ts';
import { bearsOnData, byChannel, type Problem } from '../warehouse/reporting/problems.ts';
import { problemLines } from './problem-lines.ts';
import { costOf } from './progress.ts';
import { EXIT, type Result } from './run.ts';
import { skipLines } from './skip-lines.ts';

type Run = SyncOutcome['runs'][number] & { problems: Problem[] };

const totalOf = ({ resources }: Run, name: 'open_gaps' | 'rejected_items') => sumOf(resources, (each) => each[name]);
const lacksAnything = (run: Run) => totalOf(run, 'open_gaps') + totalOf(run, 'rejected_items') > 0;
const isUpToDate = (run: Run) => run.status === 'done' && run.problems.length === 0 && !lacksAnything(run);

function outcomeOf(run: Run): string {
  if (isUpToDate(run)) return 'up to date';
  if (run.status === 'done') return run.problems.length > 0 ? 'synced with a problem' : 'synced with something missing';
  return run.status === 'paused' ? `paused for quota until ${moment(run.resume_at)}` : (run.status ?? 'failed');
}

function describe(run: Run, unsaid: string[]): string[] {
  const details = skipLines(run.resources.filter(({ skip_reason }) => !unsaid.includes(skip_reason ?? '')));
  const [gaps, rejected] = [totalOf(run, 'open_gaps'), totalOf(run, 'rejected_items')];
  if (lacksAnything(run))
    details.push(
      `${counted(gaps, 'gap')} and ${counted(rejected, 'rejected item')}: see \`tubewell status ${run.channel_id}\`.`,
    );
  return [`${nameOf(run)}: ${outcomeOf(run)}, ${costOf(run)}.`, ...details.map((line) => `  ${line}`)];
}

/** With more runs than this after a round, only those that need a word are named. */
const MOST_NAMED = 20;

function describeRound({ round, channelIds }: NonNullable<SyncOutcome['lookOut']>, runs: Run[]) {
  const { status, units, statistics_calls, videos_left_out, resume_at, error } = round;
  const ids = new Set(channelIds);
  const synced = runs.filter(({ channel_id }) => ids.has(channel_id)).length;
  const unchanged = status === 'done' && !error ? ids.size - synced : null;
  const cost = `${counted(units, 'unit')} and ${counted(statistics_calls, 'statistics call')}`;
  const ending = status === 'paused' ? `paused for quota until ${moment(resume_at)}` : 'could not finish';
  const lines = [
    unchanged === null
      ? `The look-out ${ending}, after ${cost}.`
      : `Looked at ${counted(ids.size, 'channel')} for ${cost}: ${figure(unchanged)} unchanged, ${figure(synced)} to sync.`,
    ...(videos_left_out > 0
      ? [
          `Today's statistics bucket had no room for ${counted(videos_left_out, 'video')}. Later rounds count them in turn.`,
        ]
      : []),
  ];
  return {
    lines,
    value: {
      status,
      channels: ids.size,
      unchanged,
      synced,
      units,
      statistics_calls,
      videos_left_out,
      resume_at,
      error,
    },
  };
}

export function summariseSync(outcome: SyncOutcome): Result {
  const { errors, problems, lookOut } = outcome;
  const { waiting, resumeAt } = outcome.admission;
  const problemsOf = byChannel(problems.filter(bearsOnData));
  const runs = outcome.runs.map((run) => ({ ...run, problems: problemsOf(run.channel_id) }));
  // Said for each of many public channels, the lack of an owner would drown the rest.
  const unsaid = runs.length > 3 ? [NO_OWNER] : [];
  const looked = lookOut && describeRound(lookOut, runs);
  const named = looked && runs.length > MOST_NAMED ? runs.filter((run) => !isUpToDate(run)) : runs;
  const unnamed = named === runs ? [] : runs.filter(isUpToDate);
  const total = `Brought ${counted(unnamed.length, 'channel')} up to date for ${counted(
    sumOf(unnamed, ({ units }) => units ?? 0),
    'unit',
  )}.`;
  const lines = [
    ...(looked?.lines ?? []),
    ...(unnamed.length > 0 ? [total] : []),
    ...named.flatMap((run) => describe(run, [...unsaid, captionsOff(run.channel_id)])),
  ];
  const works = [...runs, ...(lookOut ? [lookOut.round] : [])];
  if (resumeAt) lines.push(`${counted(waiting.length, 'channel')} cannot be looked up until ${moment(resumeAt)}.`);
  if (resumeAt || works.some(({ status }) => status === 'paused'))
    lines.push(
      `Run ${lookOut ? 'it' : '`tubewell sync`'} again then, or leave \`tubewell up\` running. It goes on where it stopped.`,
    );

  const channels = runs.map((run) => {
    const { channel_id, title, status, units, pages, resume_at, error, resources, run_id } = run;
    const findings = { is_up_to_date: isUpToDate(run), problems: run.problems };
    return {
      channel_id,
      title,
      status,
      units,
      pages,
      resume_at,
      error,
      resources,
      rows_changed: Number(run.rows_changed),
      ...findings,
      run_id,
    };
  });
  const sentences = groupProblems(problems).map(sentenceOf);
  return {
    value: {
      channels,
      problems: [...errors.map(({ message }) => message), ...sentences],
      waiting,
      ...(looked && { look_out: looked.value }),
    },
    lines: [...lines, ...problemLines(problems)],
    exitCode: EXIT[verdictOfSync(outcome)],
  };
}
