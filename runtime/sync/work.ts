import { type Admission, admitChannels, movedHandles } from '../../activities/channels/admit.ts';
import { distinctBy } from '../../common/lists.ts';
import { trackedInPart } from '../../warehouse/pipeline/followed.ts';
import type { ChannelRun } from '../../warehouse/pipeline/runs.ts';
import type { SyncRequest } from '../../warehouse/pipeline/tables.ts';
import type { Engine } from '../engine.ts';
import { type RoundState, runChannels, runRound } from '../follow.ts';
import { outlasting } from '../outage.ts';
import { admitTheRest, joined } from './admission.ts';

/** Is told how the work stands. The plain syncs and the round's go side by side, as two parts. */
export interface Watcher {
  onRuns(part: 'plain' | 'round', runs: ChannelRun[]): void;
  onRound?(round: RoundState): void;
  /** Nothing is under way for now. */
  onSettled?(): void;
}

export interface Work {
  watcher: Watcher;
  request: SyncRequest;
  /** The look-out decides which of the channels need a sync. */
  isChangedOnly: boolean;
  withFollowed: boolean;
  wait: boolean | undefined;
}

interface Done {
  runs: ChannelRun[];
  round: RoundState | undefined;
}

const latestOf = (...runs: ChannelRun[][]) => distinctBy(runs.flat(), (run) => run.channel_id);

/** Plain syncs and the round go side by side, so that neither waits for the other's quota. */
async function runAll(
  engine: Engine,
  channelIds: string[],
  { request, isChangedOnly, withFollowed, wait, watcher }: Work,
): Promise<Done> {
  const following = (part: 'plain' | 'round') => ({
    wait,
    onProgress: (runs: ChannelRun[]) => watcher.onRuns(part, runs),
  });

  async function look(): Promise<Done> {
    const wanted = { channelIds: isChangedOnly ? channelIds : [], withFollowed };
    if (!withFollowed && wanted.channelIds.length === 0) return { runs: [], round: undefined };
    const { round, runs } = await runRound(engine, wanted, {
      ...following('round'),
      onRound: (state) => watcher.onRound?.(state),
    });
    const retried = request.retry ? await trackedInPart(engine.session.db) : [];
    return { round, runs: latestOf(runs, await runChannels(engine, retried, request, following('round'))) };
  }
  const [plain, looked] = await Promise.all([
    runChannels(engine, isChangedOnly ? [] : channelIds, request, following('plain')),
    look(),
  ]);
  watcher.onSettled?.();
  return { ...looked, runs: [...plain, ...looked.runs] };
}

/** Syncs the admitted channels, and then the new holders of any handles that they turn out to have lost. */
export async function syncAdmitted(
  engine: Engine,
  given: Admission,
  work: Work,
): Promise<Done & { admission: Admission }> {
  const { context, session } = engine;
  const { scope } = session;
  const { wait, isChangedOnly } = work;
  const admission = wait ? await admitTheRest(scope, context, given, isChangedOnly) : given;
  for (const { error } of admission.problems) scope.say(error.message);
  const { runs, round } = await runAll(engine, admission.channelIds, work);

  const moved = await outlasting(scope, () => movedHandles(context, admission));
  if (moved.length === 0) return { admission, runs, round };
  for (const { value } of moved)
    scope.say(`@${value} no longer names the channel that had it, which stays registered. Looking it up again.`);
  const holders = await outlasting(scope, () => admitChannels(context, moved, { isChangedOnly }));
  const channelIds = holders.channelIds.filter((id) => !admission.channelIds.includes(id));
  const later = await syncAdmitted(engine, { ...holders, channelIds, assumed: [] }, { ...work, withFollowed: false });
  const waiting = [...admission.waiting, ...later.admission.waiting];
  const resumeAt = later.admission.resumeAt ?? admission.resumeAt;
  return {
    admission: { ...joined(admission, later.admission), waiting, resumeAt },
    runs: latestOf(runs, later.runs),
    round,
  };
}
