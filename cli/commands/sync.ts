import type { Context } from '../../activities/context.ts';
import { NO_OWNER } from '../../activities/owners.ts';
import { CAPTIONS_OFF } from '../../activities/readers/owner.ts';
import { admitChannels, checkCredentials, pendingChannels } from '../../runtime/admit.ts';
import { startEngine } from '../../runtime/engine.ts';
import { runChannels, waitUntil } from '../../runtime/follow.ts';
import type { Scope } from '../../runtime/scope.ts';
import type { ChannelReference } from '../../schema/channel-reference.ts';
import type { Resource } from '../../schema/resources.ts';
import { SetupError } from '../../schema/setup-error.ts';
import { buildAnalysisIndexesUnlessCostly } from '../../warehouse/analysis-indexes.ts';
import { readSettings } from '../../warehouse/database.ts';
import { reopenBuckets } from '../../warehouse/ledger.ts';
import type { SyncRequest } from '../../warehouse/pipeline-tables.ts';
import type { ChannelRun } from '../../warehouse/runs.ts';
import { type Freshness, freshnessOf } from '../../warehouse/status.ts';
import { type ChannelOptions, NO_CHANNELS, namedChannels, registeredChannels } from '../choose-channels.ts';
import { parseRange } from '../dates.ts';
import { costOf, createProgress, runProgress } from '../progress.ts';
import { EXIT, exitCodeOf, type Handler, type Result } from '../run.ts';
import { counted, moment, nameOf } from '../words.ts';

interface SyncOptions extends ChannelOptions {
  only?: Resource[];
  wait?: boolean;
  since?: string;
  until?: string;
}

/** With no channel named: all that are tracked, and those that are waiting to be looked up. */
async function admit(context: Context, references: ChannelReference[]) {
  const admission = await admitChannels(context, references.length > 0 ? references : await pendingChannels(context));
  if (references.length === 0)
    admission.channelIds = (await registeredChannels(context.warehouse.db, [])).map((channel) => channel.channel_id);
  if (admission.channelIds.length + admission.waiting.length > 0) return admission;
  const [first] = admission.problems;
  throw admission.problems.length > 1 && first
    ? Object.assign(first.error, {
        message: admission.problems
          .slice(0, 5)
          .map(({ error }) => error.message)
          .join(' '),
      })
    : (first?.error ?? new SetupError(NO_CHANNELS));
}

function describeRun(run: ChannelRun, resources: Freshness[]): string[] {
  const outcome =
    run.status === 'paused'
      ? `paused for quota until ${moment(run.resume_at)}`
      : run.status === 'failed'
        ? 'failed'
        : 'up to date';
  const lines = [`${nameOf(run)}: ${outcome}, ${costOf(run)}.`];
  for (const reason of new Set(resources.flatMap(({ skip_reason }) => skip_reason ?? []))) {
    const skipped = resources.filter(({ skip_reason }) => skip_reason === reason).map(({ resource }) => resource);
    if (reason !== CAPTIONS_OFF) lines.push(`  Skipped ${skipped.join(', ')}. ${reason}`);
  }
  const [gaps, rejected] = (['open_gaps', 'rejected_items'] as const).map((name) =>
    resources.reduce((sum, each) => sum + each[name], 0),
  );
  if (gaps || rejected)
    lines.push(`  ${counted(gaps, 'gap')} and ${counted(rejected, 'rejected item')}: see \`tubewell status\`.`);
  return lines;
}

/** A failure outranks wrong usage, which outranks a pause. */
const worstOf = (codes: number[]) =>
  [EXIT.failed, EXIT.setup, EXIT.paused].find((code) => codes.includes(code)) ?? EXIT.done;
const exitCodeOfRun = ({ status, needs_setup }: ChannelRun) =>
  status === 'paused' ? EXIT.paused : status !== 'failed' ? EXIT.done : needs_setup ? EXIT.setup : EXIT.failed;

async function bringUpToDate(scope: Scope, kind: SyncRequest['kind'], options: SyncOptions): Promise<Result> {
  const named = await namedChannels(scope, options);
  const engine = await startEngine(scope, async (context, { db }) => {
    const request = {
      kind,
      ...(options.only && { only: options.only }),
      ...parseRange(options, (await readSettings(db)).time_zone),
    };
    const warning = await checkCredentials(context);
    if (warning) scope.say(`${warning} Public data is read all the same.`);
    await reopenBuckets(db);
    return { request, admission: await admit(context, named.references) };
  });
  const { db } = engine.session;
  const { request, admission } = engine.prepared;
  while (options.wait && admission.resumeAt) {
    scope.say(
      `No unit is left to look up ${counted(admission.waiting.length, 'channel')}. Waiting until ${moment(admission.resumeAt)}.`,
    );
    await waitUntil(admission.resumeAt, scope.signal);
    const later = await admitChannels(engine.context, admission.waiting);
    Object.assign(admission, later, {
      channelIds: [...admission.channelIds, ...later.channelIds],
      problems: [...admission.problems, ...later.problems],
    });
  }

  const progress = createProgress();
  const runs = await runChannels(engine, admission.channelIds, request, {
    wait: options.wait,
    onProgress: (now) => progress.show(runProgress(now)),
  });
  progress.clear();
  await buildAnalysisIndexesUnlessCostly(db, runs, scope.say);

  const freshness = await freshnessOf(db, admission.channelIds);
  const resourcesOf = (run: ChannelRun) =>
    (freshness.get(run.channel_id) ?? []).filter(({ resource }) => options.only?.includes(resource) ?? true);
  const problems = [...named.problems, ...admission.problems.map(({ error }) => error.message)];
  for (const problem of new Set([...problems, ...runs.flatMap(({ error }) => error ?? [])])) scope.say(problem);
  // Said for each of many public channels, the lack of an owner would drown the rest.
  const lines = runs.flatMap((run) =>
    describeRun(
      run,
      resourcesOf(run).filter(({ skip_reason }) => runs.length <= 3 || skip_reason !== NO_OWNER),
    ),
  );
  if (admission.resumeAt)
    lines.push(
      `${counted(admission.waiting.length, 'channel')} cannot be looked up until ${moment(admission.resumeAt)}.`,
    );
  const codes = [
    ...runs.map(exitCodeOfRun),
    ...admission.problems.map(({ error }) => exitCodeOf(error)),
    ...named.problems.map(() => EXIT.setup),
    admission.resumeAt ? EXIT.paused : EXIT.done,
  ];
  if (codes.includes(EXIT.paused))
    lines.push('Run `tubewell sync` again then, or leave `tubewell up` running. It goes on where it stopped.');
  const channels = runs.map((run) => {
    const { channel_id, title, status, units, pages, resume_at, error } = run;
    return {
      channel_id,
      title,
      status,
      units,
      pages,
      rows_changed: Number(run.rows_changed),
      resume_at,
      error,
      resources: resourcesOf(run),
    };
  });
  return { value: { channels, problems, waiting: admission.waiting }, lines, exitCode: worstOf(codes) };
}

export const sync: Handler<SyncOptions> = (scope, options) => bringUpToDate(scope, 'sync', options);
export const backfill: Handler<SyncOptions> = (scope, options) => bringUpToDate(scope, 'backfill', options);
