import type { Db } from '../../warehouse/database.ts';
import { openRuns } from '../../warehouse/pipeline/open-runs.ts';
import { askForRound } from '../../warehouse/pipeline/rounds.ts';
import { type ChannelRun, runsById } from '../../warehouse/pipeline/runs.ts';
import type { Temporal } from '../temporal.ts';
import type { PreparedSync } from './prepare.ts';

export interface QueuedSync extends Pick<PreparedSync, 'admission'> {
  runs: ChannelRun[];
  /** The look-out's round, if one was asked for. The runs that it leads to are not known yet. */
  roundId: number | undefined;
  /** Channels that could not be read or found. */
  errors: Error[];
}

/** Stores a prepared sync as open runs, and waits for none. A worker finds them in Postgres even if nobody wakes it. */
export async function queueSync(db: Db, prepared: PreparedSync): Promise<QueuedSync> {
  const { admission, request, withFollowed, unreadable, options } = prepared;
  const [plain, looked] = options.changed ? [[], admission.channelIds] : [admission.channelIds, []];
  const runs = await runsById(db, await openRuns(db, plain, request, new Date()));
  const roundId =
    withFollowed || looked.length > 0 ? await askForRound(db, { channelIds: looked, withFollowed }) : undefined;
  return { runs, roundId, admission, errors: [...unreadable, ...admission.problems.map(({ error }) => error)] };
}

export async function wakeQueued(temporal: Temporal, { runs, roundId }: QueuedSync): Promise<void> {
  await temporal.forAll(
    'wake',
    'syncChannel',
    runs.map(({ channel_id }) => channel_id),
  );
  if (roundId !== undefined) await temporal.wake('lookOut', '');
}
