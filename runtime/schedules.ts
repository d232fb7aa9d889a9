import { ScheduleAlreadyRunning, ScheduleNotFoundError, type ScheduleOptions } from '@temporalio/client';
import type { Db } from '../warehouse/database.ts';
import { listSchedules, noteInstalled, type Schedule } from '../warehouse/pipeline/schedules.ts';
import { SCHEDULE_CATCH_UP, WORKFLOW_TASK_TIMEOUT } from '../workflows/policies.ts';
import { offsetSeconds } from './cadence.ts';
import type { Temporal } from './temporal.ts';

function optionsOf(temporal: Temporal, schedule: Schedule): ScheduleOptions {
  const { kind, channel_id, every_seconds, cron, time_zone, is_paused } = schedule;
  const scheduleId = temporal.idOf('schedule', kind, channel_id);
  return {
    scheduleId,
    spec: every_seconds
      ? { intervals: [{ every: every_seconds * 1000, offset: offsetSeconds(channel_id, every_seconds) * 1000 }] }
      : { cronExpressions: [cron ?? ''], timezone: time_zone },
    action: {
      type: 'startWorkflow',
      workflowType: 'runSchedule',
      workflowId: scheduleId,
      taskQueue: temporal.taskQueue,
      args: [{ kind, channelId: channel_id }],
      workflowTaskTimeout: WORKFLOW_TASK_TIMEOUT,
    },
    policies: { overlap: 'SKIP', catchupWindow: SCHEDULE_CATCH_UP },
    state: { paused: is_paused },
  };
}

async function install(temporal: Temporal, schedule: Schedule): Promise<void> {
  const options = optionsOf(temporal, schedule);
  try {
    await temporal.client.schedule.create(options);
  } catch (error) {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
    await temporal.client.schedule
      .getHandle(options.scheduleId)
      .update(() => ({ ...options, state: { paused: schedule.is_paused } }));
  }
}

async function installedIds(temporal: Temporal): Promise<Set<string>> {
  const ids = new Set<string>();
  for await (const { scheduleId } of temporal.client.schedule.list()) {
    if (scheduleId.startsWith(temporal.idOf('schedule', ''))) ids.add(scheduleId);
  }
  return ids;
}

/**
 * Makes Temporal's schedules match those in Postgres. A quick pass installs what has changed; a thorough one also lists
 * Temporal's, to restore those that it has lost and delete those that were removed.
 */
export async function reconcileSchedules(
  db: Db,
  temporal: Temporal,
  isThorough: boolean,
  onError: (error: unknown) => void,
): Promise<void> {
  // Listed first, so that one which another worker installs meanwhile is not taken for removed.
  const installed = isThorough ? await installedIds(temporal) : undefined;
  for (const schedule of await listSchedules(db, { onlyChanged: !isThorough })) {
    const isThere = installed?.delete(optionsOf(temporal, schedule).scheduleId);
    if (isThere && schedule.installed_revision === schedule.revision) continue;
    await install(temporal, schedule).then(() => noteInstalled(db, schedule), onError);
  }
  for (const removed of installed ?? []) {
    await temporal.client.schedule
      .getHandle(removed)
      .delete()
      .catch((error) => error instanceof ScheduleNotFoundError || onError(error));
  }
}
