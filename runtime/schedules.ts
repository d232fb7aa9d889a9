import { isDeepStrictEqual } from 'node:util';
import {
  type CalendarSpec,
  DAYS_OF_WEEK,
  MONTHS,
  ScheduleAlreadyRunning,
  ScheduleNotFoundError,
  type ScheduleOptions,
} from '@temporalio/client';
import type { ScheduledRun } from '../activities/chores.ts';
import { sha256 } from '../common/hash.ts';
import { groupBy } from '../common/lists.ts';
import { CHORES_EVERY, SCHEDULE_CATCH_UP, WORKFLOW_TASK_TIMEOUT } from '../common/policies.ts';
import { SECOND } from '../common/time.ts';
import type { Db } from '../warehouse/database.ts';
import { pendingChannels } from '../warehouse/pipeline/channels.ts';
import { asSoleInstaller, listSchedules, noteInstalled, type Schedule } from '../warehouse/pipeline/schedules.ts';
import { offsetSeconds, valuesOfCron } from './cadence.ts';
import type { Temporal } from './temporal.ts';

type Chore = keyof typeof CHORES_EVERY;

/** A chore has a schedule only while there is something for it to do, so that idle ones do not fill Temporal's UI. */
const IS_NEEDED: Record<Chore, (db: Db) => Promise<boolean>> = {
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

/** The look-out has one of Temporal's schedules for all channels that share their times. */
const nameOf = ({ kind, channel_id, every_seconds, cron, time_zone, is_changed_only }: Schedule) =>
  is_changed_only
    ? `look-out:${sha256(JSON.stringify([every_seconds, cron, time_zone])).slice(0, 12)}`
    : `${kind}:${channel_id}`;

function userSchedule(temporal: Temporal, schedule: Schedule): ScheduleOptions {
  const { kind, channel_id: channelId, every_seconds, cron, time_zone, is_paused, is_changed_only } = schedule;
  const run: ScheduledRun = is_changed_only
    ? { kind, channelId: '', cadence: { every_seconds, cron, time_zone } }
    : { kind, channelId };
  return {
    ...starting(temporal.idOf('schedule', nameOf(schedule)), 'runSchedule', temporal.taskQueue, [run]),
    spec: every_seconds
      ? { intervals: [{ every: every_seconds * SECOND, offset: offsetSeconds(schedule, every_seconds) * SECOND }] }
      : { calendars: [calendarOf(cron ?? '')], timezone: time_zone },
    policies: { overlap: 'SKIP', catchupWindow: SCHEDULE_CATCH_UP },
    state: { paused: is_paused },
  };
}

const choreSchedule = (temporal: Temporal, chore: Chore): ScheduleOptions => ({
  ...starting(temporal.idOf('schedule', chore), chore, temporal.taskQueue),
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

const isInstalled = ({ client }: Temporal, { scheduleId }: ScheduleOptions): Promise<boolean> =>
  client.schedule
    .getHandle(scheduleId)
    .describe()
    .then(
      () => true,
      (error) => (error instanceof ScheduleNotFoundError ? false : Promise.reject(error)),
    );

async function wantedSchedules(db: Db) {
  const chores: Chore[] = [];
  for (const chore of Object.keys(CHORES_EVERY) as Chore[]) if (await IS_NEEDED[chore](db)) chores.push(chore);
  const served = (await listSchedules(db)).filter(({ is_changed_only, is_paused }) => !(is_changed_only && is_paused));
  const alike = groupBy(served, nameOf);
  return { chores, ofUsers: [...alike.values()] as [Schedule, ...Schedule[]][] };
}

type Wanted = Awaited<ReturnType<typeof wantedSchedules>>;
type OnError = (error: unknown) => void;

/**
 * Makes Temporal's schedules match Postgres: installs those that are new, changed or lost, and deletes the others. A
 * chore runs once as soon as it is installed, which a worker that `isStarting` does afresh. If there was nothing to do,
 * it returns what the two agree on.
 */
export async function reconcileSchedules(db: Db, temporal: Temporal, onError: OnError, isStarting = false) {
  // Listed first, so that one which another worker installs meanwhile is not taken for removed.
  const unwanted = new Set<string>();
  for await (const { scheduleId } of temporal.client.schedule.list()) {
    if (scheduleId.startsWith(temporal.idOf('schedule', ''))) unwanted.add(scheduleId);
  }
  const wanted = await wantedSchedules(db);
  let wasInStep = true;
  for (const chore of wanted.chores) {
    const options = choreSchedule(temporal, chore);
    if (unwanted.delete(options.scheduleId) && !isStarting) continue;
    wasInStep = false;
    await install(temporal, options)
      .then((handle) => handle.trigger('SKIP'))
      .catch(onError);
  }
  for (const schedules of wanted.ofUsers) {
    const options = userSchedule(temporal, schedules[0]);
    const isCurrent = schedules.every(({ installed_revision, revision }) => installed_revision === revision);
    const isListed = unwanted.delete(options.scheduleId);
    // The list lags, so it can lack what another worker has just installed.
    if (isCurrent && (isListed || (await isInstalled(temporal, options)))) continue;
    wasInStep = false;
    await install(temporal, options).then(() => noteInstalled(db, schedules), onError);
  }
  for (const scheduleId of unwanted) {
    const handle = temporal.client.schedule.getHandle(scheduleId);
    await handle.delete().catch((error) => error instanceof ScheduleNotFoundError || onError(error));
  }
  return wasInStep && unwanted.size === 0 ? wanted : undefined;
}

/** Undefined from a server that cannot count them, as older ones cannot. */
function countInstalled(temporal: Temporal): Promise<number | undefined> {
  const query = `ScheduleId STARTS_WITH '${temporal.idOf('schedule', '')}'`;
  return temporal.client.workflowService.countSchedules({ namespace: temporal.namespace, query }).then(
    ({ count }) => Number(count),
    () => undefined,
  );
}

/** Listing thousands of schedules costs Temporal seconds. Once they agree with Postgres, counting them shows any loss. */
export function createScheduleKeeper(db: Db, temporal: Temporal, onError: OnError) {
  let agreed: Wanted | undefined;
  return async (isStarting = false): Promise<void> => {
    const last = agreed;
    agreed = undefined;
    const isUnchanged =
      last &&
      isDeepStrictEqual(last, await wantedSchedules(db)) &&
      (await countInstalled(temporal)) === last.chores.length + last.ofUsers.length;
    agreed = isUnchanged
      ? last
      : await asSoleInstaller(db, () => reconcileSchedules(db, temporal, onError, isStarting));
  };
}
