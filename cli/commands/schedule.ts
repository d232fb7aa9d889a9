import { SetupError } from '../../common/errors.ts';
import { counted, moment, nameOf, span } from '../../common/words.ts';
import { nextRunAt, parseCadence } from '../../runtime/cadence.ts';
import type { Scope } from '../../runtime/scope.ts';
import { openSession } from '../../runtime/session.ts';
import type { Db } from '../../warehouse/database.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';
import {
  listSchedules,
  pauseSchedules,
  removeSchedules,
  type Schedule,
  setSchedules,
} from '../../warehouse/pipeline/schedules.ts';
import { readSettings } from '../../warehouse/pipeline/settings.ts';
import type { ScheduleKind } from '../../warehouse/pipeline/tables.ts';
import { NO_CHANNELS, registeredChannels } from '../choose-channels.ts';
import type { Handler, Result } from '../run.ts';
import { table } from '../table.ts';

interface Target {
  channels: string[];
  kind: ScheduleKind;
}

async function listing(db: Db, isWanted: (schedule: Schedule) => boolean = () => true): Promise<Result> {
  const titles = new Map((await listChannels(db)).map((channel) => [channel.channel_id, channel.title]));
  const value = (await listSchedules(db)).filter(isWanted).map((schedule) => {
    const { revision: _revision, installed_revision: _installed, ...shown } = schedule;
    return { ...shown, title: titles.get(schedule.channel_id) ?? null, next_run_at: nextRunAt(schedule, new Date()) };
  });
  const rows = value.map((each) => [
    each.channel_id ? nameOf(each) : 'all channels',
    each.kind,
    each.every_seconds ? `every ${span(each.every_seconds)}` : `${each.cron} in ${each.time_zone}`,
    each.is_paused ? 'paused' : moment(each.next_run_at),
  ]);
  if (rows.length === 0) return { value, lines: ['There are no schedules.'] };
  const lines = table(['channel', 'kind', 'when', 'next run'], rows);
  return { value, lines: [...lines, '', 'Schedules run while `tubewell up` or a worker does.'] };
}

async function openTarget(scope: Scope, { channels, kind }: Target) {
  if (kind === 'retention' && channels.length > 0)
    throw new SetupError('Retention covers the whole warehouse, so it takes no channel.');
  const { db } = await openSession(scope);
  const chosen = kind === 'retention' ? undefined : await registeredChannels(db, channels);
  const removed = chosen?.find((channel) => !channel.is_tracked);
  if (removed) throw new SetupError(`${nameOf(removed)} was removed. Add it again with \`tubewell channels add\`.`);
  const ids = chosen?.map((channel) => channel.channel_id) ?? [''];
  if (ids.length === 0) throw new SetupError(NO_CHANNELS);
  const show = () => listing(db, (schedule) => schedule.kind === kind && ids.includes(schedule.channel_id));
  return { db, ids, show };
}

const noSuchSchedule = (kind: ScheduleKind) =>
  new SetupError(`There is no such ${kind} schedule. \`tubewell schedule list\` shows those that there are.`);

export const list: Handler<object> = async (scope) => listing((await openSession(scope)).db);

export const set: Handler<Target & { every?: string; cron?: string; timeZone?: string }> = async (scope, options) => {
  const { db, ids, show } = await openTarget(scope, options);
  const timeZone = options.timeZone ?? (await readSettings(db)).time_zone;
  await setSchedules(db, options.kind, ids, parseCadence({ ...options, timeZone }));
  if (options.kind === 'retention') scope.say('Each run deletes for good what `tubewell retention` shows.');
  return show();
};

const pausing =
  (isPaused: boolean): Handler<Target> =>
  async (scope, options) => {
    const { db, ids, show } = await openTarget(scope, options);
    if ((await pauseSchedules(db, options.kind, ids, isPaused)) === 0) throw noSuchSchedule(options.kind);
    return show();
  };
export const pause = pausing(true);
export const resume = pausing(false);

export const remove: Handler<Target> = async (scope, options) => {
  const { db, ids } = await openTarget(scope, options);
  const removed = await removeSchedules(db, options.kind, ids);
  if (removed === 0) throw noSuchSchedule(options.kind);
  return { value: { removed }, lines: [`Removed ${counted(removed, 'schedule')}.`] };
};
