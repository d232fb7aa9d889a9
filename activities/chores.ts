import { MINUTE } from '../common/time.ts';
import type { Db } from '../warehouse/database.ts';
import { saveCapture } from '../warehouse/pipeline/captures.ts';
import { pendingChannels } from '../warehouse/pipeline/channels.ts';
import { claimPolls, unrecordedStreams } from '../warehouse/pipeline/polls.ts';
import { pruneRecords } from '../warehouse/pipeline/prune.ts';
import { askForRound, type RoundRequest } from '../warehouse/pipeline/rounds.ts';
import { addRequests } from '../warehouse/pipeline/runs.ts';
import { type Cadence, isScheduled, lookedAfter } from '../warehouse/pipeline/schedules.ts';
import type { ScheduleKind, SyncRequest } from '../warehouse/pipeline/tables.ts';
import { applyRetention } from '../warehouse/retention.ts';
import { buildAnalysisIndexes } from '../warehouse/youtube/analysis-indexes.ts';
import { admitChannels } from './channels/admit.ts';
import type { Context } from './context.ts';
import { LONGEST_POLL_MS, SHORTEST_POLL_MS } from './load-super-chats.ts';
import { timeToDeleteBy } from './true-time.ts';

/** Starts the workflow of a channel or a chat, or the look-out, whose subject is empty. Or has the running one look again. */
export type Wake = (workflow: 'syncChannel' | 'captureLiveChat' | 'lookOut', subject: string) => Promise<void>;

export interface ScheduledRun {
  kind: ScheduleKind;
  channelId: string;
  /** For the look-out, which serves all channels that have these times. */
  cadence?: Cadence;
}

const LOOK_FOR_STREAMS_EVERY = 5 * MINUTE;

export async function requestRuns(db: Db, wake: Wake, channelIds: string[], wanted: SyncRequest): Promise<void> {
  await addRequests(db, channelIds, wanted);
  for (const channelId of channelIds) await wake('syncChannel', channelId);
}

/** What schedules and polls start. Each is safe to do twice, and only asks for runs, so a long backfill never holds one up. */
export function createChores(context: Context, wake: Wake) {
  const { log, now } = context;
  const { db } = context.warehouse;

  const request = (channelIds: string[], wanted: SyncRequest) => requestRuns(db, wake, channelIds, wanted);

  async function lookOut(wanted: RoundRequest): Promise<void> {
    if (wanted.channelIds.length === 0 && !wanted.withFollowed) return;
    await askForRound(db, wanted);
    await wake('lookOut', '');
  }

  return {
    async startScheduledRun({ kind, channelId, cadence }: ScheduledRun) {
      // Postgres decides: Temporal may not have heard yet that a schedule was paused or removed.
      if (cadence) return lookOut({ channelIds: await lookedAfter(db, cadence), withFollowed: false });
      if (!(await isScheduled(db, kind, channelId))) return;
      if (kind === 'videos') return lookOut({ channelIds: [], withFollowed: true });
      if (kind !== 'retention') return request([channelId], { kind });
      const time = await timeToDeleteBy(context);
      if (time.notice) log.warn(time.notice);
      log.info({ deleted: await applyRetention(db, time.now, true) }, 'Applied retention');
    },
    async pollSuperChats() {
      const due = await claimPolls(db, 'super_chats', SHORTEST_POLL_MS, LONGEST_POLL_MS, now());
      await request(due, { kind: 'poll', only: ['super_chats'] });
    },
    async watchForStreams() {
      for (const stream of await unrecordedStreams(db)) {
        await saveCapture(db, { ...stream, interval_seconds: null }, now());
        await wake('captureLiveChat', stream.video_id);
        log.info({ videoId: stream.video_id, transport: stream.transport }, 'Began to record a live chat');
      }
      const due = await claimPolls(db, 'videos', LOOK_FOR_STREAMS_EVERY, LOOK_FOR_STREAMS_EVERY, now());
      await request(due, { kind: 'poll', only: ['videos'] });
    },
    async admitWaitingChannels() {
      const { channelIds, problems } = await admitChannels(context, await pendingChannels(db));
      for (const { error } of problems) log.warn(error.message);
      await request(channelIds, { kind: 'sync' });
    },
    async tidy() {
      await pruneRecords(db, now());
      await buildAnalysisIndexes(db, context.sayWaiting);
    },
  };
}
