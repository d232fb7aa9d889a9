import { setMaxListeners } from 'node:events';
import { Context as Activity } from '@temporalio/activity';
import { ApplicationFailure } from '@temporalio/common';
import { codeOf, messageOf } from '../common/errors.ts';
import { addRequests } from '../warehouse/pipeline/runs.ts';
import type { ScheduleKind } from '../warehouse/pipeline/tables.ts';
import { applyRetention } from '../warehouse/retention.ts';
import { type AdvanceInput, advanceChannel } from './advance-channel.ts';
import { type CaptureInput, captureChat } from './capture-chat.ts';
import type { Context } from './context.ts';
import { failRun } from './fail-run.ts';

const HEARTBEAT_EVERY_MS = 1000;

export interface ScheduledRun {
  kind: ScheduleKind;
  channelId: string;
}

export interface WorkerHooks {
  /** Aborts when the worker is asked to stop. */
  stopping: AbortSignal;
  onSliceEnd(): void;
  /** Starts or wakes a channel's workflow. */
  wake(channelId: string): Promise<void>;
}

/** Bad data and bad SQL fail the same way every time, and each try would cost units. */
const isPermanent = (error: unknown) =>
  error instanceof TypeError || error instanceof RangeError || /^(2[123]|42|54)...$/.test(codeOf(error) ?? '');

export function createActivities(context: Context, hooks: WorkerHooks) {
  const { db } = context.warehouse;
  /** Why each channel's or chat's last attempt threw. It stays here because its text must not enter Temporal's history. */
  const lastErrors = new Map<string, string>();

  async function heartbeating<Result>(
    subject: string,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const activity = Activity.current();
    const stop = new AbortController();
    // Every call in flight listens to it.
    setMaxListeners(0, stop.signal);
    const abort = () => stop.abort();
    for (const signal of [hooks.stopping, activity.cancellationSignal]) signal.addEventListener('abort', abort);
    if (hooks.stopping.aborted) abort();
    const timer = setInterval(() => activity.heartbeat(), HEARTBEAT_EVERY_MS);
    try {
      const result = await work(stop.signal);
      lastErrors.delete(subject);
      return result;
    } catch (error) {
      lastErrors.set(subject, messageOf(error));
      context.log.error({ subject, code: codeOf(error) }, messageOf(error));
      throw ApplicationFailure.create({
        message: "See the worker's log.",
        type: codeOf(error) ?? 'Error',
        nonRetryable: isPermanent(error),
      });
    } finally {
      clearInterval(timer);
      hooks.onSliceEnd();
      hooks.stopping.removeEventListener('abort', abort);
    }
  }

  const reasonFor = (subject: string) =>
    `${lastErrors.get(subject) ?? 'The work failed on every attempt'}. Nothing is lost: see the worker's log, then run it again.`;

  return {
    advanceChannel: (input: AdvanceInput) =>
      heartbeating(input.channelId, (signal) => advanceChannel(context, input, signal)),
    captureChat: (input: CaptureInput) => heartbeating(input.videoId, (signal) => captureChat(context, input, signal)),
    failRun: (channelId: string) => failRun(context, channelId, reasonFor(channelId)),
    async failCapture(videoId: string): Promise<void> {
      await db
        .updateTable('pipeline.live_captures')
        .set({ status: 'failed', error: reasonFor(videoId) })
        .where('video_id', '=', videoId)
        .execute();
    },
    startScheduledRun: ({ kind, channelId }: ScheduledRun) =>
      heartbeating(channelId, async () => {
        // Postgres decides: Temporal may not have heard yet that a schedule was paused or removed.
        const schedule = await db
          .selectFrom('pipeline.schedules')
          .select('is_paused')
          .where('kind', '=', kind)
          .where('channel_id', '=', channelId)
          .executeTakeFirst();
        if (!schedule || schedule.is_paused) return;
        if (kind === 'retention')
          context.log.info({ deleted: await applyRetention(db, context.now(), true) }, 'Applied retention');
        else if ((await addRequests(db, [channelId], { kind })).length > 0) await hooks.wake(channelId);
      }),
  };
}

export type Activities = ReturnType<typeof createActivities>;
