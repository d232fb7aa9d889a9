import { setTimeout as sleep } from 'node:timers/promises';
import { saveCapture } from '../activities/open-capture.ts';
import { messageOf } from '../common/errors.ts';
import type { Resource } from '../common/resources.ts';
import {
  claimLiveWatches,
  claimSuperChatPolls,
  claimUnheardRequests,
  openCaptures,
  pruneRuns,
  runsUnderWay,
  unrecordedStreams,
} from '../warehouse/pipeline/due-work.ts';
import { addRequests } from '../warehouse/pipeline/runs.ts';
import type { SyncRequest } from '../warehouse/pipeline/tables.ts';
import { buildAnalysisIndexes } from '../warehouse/youtube/analysis-indexes.ts';
import { admitChannels, pendingChannels } from './admit.ts';
import type { Engine } from './engine.ts';
import { forEachWorkflow } from './follow.ts';
import { reconcileSchedules } from './schedules.ts';

/** Something that a running worker sees to. Each is safe to do twice, so workers need no leader. */
interface Chore {
  name: string;
  everyMs: number;
  run(engine: Engine, onError: (error: unknown) => void): Promise<void>;
}

async function request({ session, temporal }: Engine, channelIds: string[], wanted: SyncRequest): Promise<void> {
  if (channelIds.length === 0) return;
  await addRequests(session.db, channelIds, wanted);
  await forEachWorkflow(temporal, 'wake', 'syncChannel', channelIds);
}

const poll = (resource: Resource): SyncRequest => ({ kind: 'poll', only: [resource] });

const CHORES: Chore[] = [
  {
    name: 'install schedules',
    everyMs: 2000,
    run: ({ session, temporal }, onError) => reconcileSchedules(session.db, temporal, false, onError),
  },
  {
    name: 'check schedules',
    everyMs: 60_000,
    run: ({ session, temporal }, onError) => reconcileSchedules(session.db, temporal, true, onError),
  },
  {
    name: 'poll',
    everyMs: 5000,
    async run(engine) {
      const { db } = engine.session;
      await request(engine, await claimSuperChatPolls(db, engine.context.now()), poll('super_chats'));
      await request(engine, await claimLiveWatches(db, engine.context.now()), poll('videos'));
    },
  },
  {
    name: 'record chats',
    everyMs: 2000,
    async run({ session: { db }, context, temporal }) {
      for (const stream of await unrecordedStreams(db)) {
        await saveCapture(db, { ...stream, interval_seconds: null }, context.now());
        await temporal.wake('captureLiveChat', stream.video_id);
        context.log.info({ videoId: stream.video_id, transport: stream.transport }, 'Began to record a live chat');
      }
    },
  },
  {
    name: 'resume work',
    everyMs: 30_000,
    async run({ session: { db }, context, temporal }, onError) {
      const errors = [
        ...(await forEachWorkflow(temporal, 'ensure', 'captureLiveChat', await openCaptures(db))),
        ...(await forEachWorkflow(temporal, 'ensure', 'syncChannel', await runsUnderWay(db, context.now()))),
        ...(await forEachWorkflow(temporal, 'wake', 'syncChannel', await claimUnheardRequests(db))),
      ];
      if (errors.length > 0) onError(errors[0]);
    },
  },
  {
    name: 'admit waiting channels',
    everyMs: 60_000,
    async run(engine, onError) {
      const { channelIds, problems } = await admitChannels(engine.context, await pendingChannels(engine.context));
      for (const { error } of problems) onError(error);
      await request(engine, channelIds, { kind: 'sync' });
    },
  },
  {
    name: 'tidy',
    everyMs: 3_600_000,
    async run({ session: { db }, context }) {
      await pruneRuns(db, context.now());
      await buildAnalysisIndexes(db);
    },
  },
];

/** Keeps Temporal in step with Postgres, and starts what falls due between syncs, until the scope closes. */
export function supervise(engine: Engine): void {
  const stopping = new AbortController();
  const { signal } = stopping;
  const repeat = async ({ name, everyMs, run }: Chore) => {
    const onError = (error: unknown) => signal.aborted || engine.context.log.warn({ chore: name }, messageOf(error));
    while (!signal.aborted) {
      await run(engine, onError).catch(onError);
      await sleep(everyMs, undefined, { signal }).catch(() => {});
    }
  };
  const chores = Promise.all(CHORES.map(repeat));
  engine.session.scope.defer(() => {
    stopping.abort();
    return Promise.race([chores, sleep(3000, undefined, { ref: false })]);
  });
}
