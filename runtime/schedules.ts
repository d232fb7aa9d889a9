import {
  type CalendarSpec,
  DAYS_OF_WEEK,
  MONTHS,
  ScheduleAlreadyRunning,
  ScheduleNotFoundError,
  type ScheduleOptions,
} from '@temporalio/client';
import { SECOND } from '../common/time.ts';
import type { Db } from '../warehouse/database.ts';
import { pendingChannels } from '../warehouse/pipeline/channels.ts';
import { hasFlowingSuperChats, hasRecordingChannels } from '../warehouse/pipeline/polls.ts';
import { listSchedules, noteInstalled, type Schedule } from '../warehouse/pipeline/schedules.ts';
import { CHORES_EVERY, SCHEDULE_CATCH_UP, WORKFLOW_TASK_TIMEOUT } from '../workflows/policies.ts';
import { offsetSeconds, valuesOfCron } from './cadence.ts';
import type { Temporal } from './temporal.ts';

type Chore = keyof typeof CHORES_EVERY;

/** A chore has a schedule only while there is something for it to do, so that idle ones do not fill Temporal's UI. */
const IS_NEEDED: Record<Chore, (db: Db) => Promise<boolean>> = {
  pollSuperChats: hasFlowingSuperChats,
  watchForStreams: hasRecordingChannels,
  admitWaitingChannels: async (db) => (await pendingChannels(db)).length > 0,
  tidy: async () => true,
};

function starting(scheduleId: string, workflowType: string, taskQueue: string, args: unknown[] = []) {
  const action = { workflowType, workflowId: scheduleId, taskQueue, args, workflowTaskTimeout: WORKFLOW_TASK_TIMEOUT };
  return { scheduleId, action: { type: 'startWorkflow' as const, ...action } };
}

function calendarOf(cron: string): CalendarSpec {
  const { month, dayOfWeek, ...others } = valuesOfCron(cron);
  return {
    ...others,
    month: MONTHS.filter((_, index) => month.includes(index + 1)),
    dayOfWeek: DAYS_OF_WEEK.filter((_, index) => dayOfWeek.includes(index)),
    comment: cron,
  };
}

function userSchedule(temporal: Temporal, schedule: Schedule): ScheduleOptions {
  const { kind, channel_id: channelId, every_seconds, cron, time_zone, is_paused } = schedule;
  return {
    ...starting(temporal.idOf('schedule', kind, channelId), 'runSchedule', temporal.taskQueue, [{ kind, channelId }]),
    spec: every_seconds
      ? { intervals: [{ every: every_seconds * SECOND, offset: offsetSeconds(channelId, every_seconds) * SECOND }] }
      : { calendars: [calendarOf(cron ?? '')], timezone: time_zone },
    policies: { overlap: 'SKIP', catchupWindow: SCHEDULE_CATCH_UP },
    state: { paused: is_paused },
  };
}

const choreSchedule = (temporal: Temporal, chore: Chore): ScheduleOptions => ({
  ...starting(
    temporal.idOf('schedule', chore),
    chore,
    temporal[chore === 'watchForStreams' ? 'chatQueue' : 'taskQueue'],
  ),
  spec: { intervals: [{ every: CHORES_EVERY[chore] }] },
  // The shortest that Temporal allows: a run that was missed is not worth making up.
  policies: { overlap: 'SKIP', catchupWindow: '10 seconds' },
});

async function install({ client }: Temporal, options: ScheduleOptions) {
  return client.schedule.create(options).catch(async (error) => {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
    const handle = client.schedule.getHandle(options.scheduleId);
    await handle.update(() => ({ ...options, state: { paused: options.state?.paused ?? false } }));
    return handle;
  });
}

/**
 * Makes Temporal's schedules match Postgres: installs those that are new, changed or lost, and deletes the others. A
 * chore runs once as soon as it is installed, which a worker that `isStarting` does afresh.
 */
export async function reconcileSchedules(
  db: Db,
  temporal: Temporal,
  onError: (error: unknown) => void,
  isStarting = false,
): Promise<void> {
  // Listed first, so that one which another worker installs meanwhile is not taken for removed.
  const unwanted = new Set<string>();
  for await (const { scheduleId } of temporal.client.schedule.list()) {
    if (scheduleId.startsWith(temporal.idOf('schedule', ''))) unwanted.add(scheduleId);
  }
  for (const chore of Object.keys(CHORES_EVERY) as Chore[]) {
    const options = choreSchedule(temporal, chore);
    if (!(await IS_NEEDED[chore](db)) || (unwanted.delete(options.scheduleId) && !isStarting)) continue;
    await install(temporal, options)
      .then((handle) => handle.trigger('SKIP'))
      .catch(onError);
  }
  for (const schedule of await listSchedules(db)) {
    const options = userSchedule(temporal, schedule);
    if (unwanted.delete(options.scheduleId) && schedule.installed_revision === schedule.revision) continue;
    await install(temporal, options).then(() => noteInstalled(db, schedule), onError);
  }
  for (const scheduleId of unwanted) {
    const handle = temporal.client.schedule.getHandle(scheduleId);
    await handle.delete().catch((error) => error instanceof ScheduleNotFoundError || onError(error));
  }
}
