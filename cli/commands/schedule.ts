import { SetupError } from '../../common/errors.ts';
import { counted, moment, nameOf, span } from '../../common/words.ts';
import { nextRunAt, parseCadence } from '../../runtime/cadence.ts';
import { type Choice, choosesAny, NO_CHANNELS, wholeChannels } from '../../runtime/choose-channels.ts';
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
import { channelSizes } from '../../warehouse/pipeline/sizes.ts';
import type { ScheduleKind } from '../../warehouse/pipeline/tables.ts';
import { dailyCost } from '../cost-lines.ts';
import type { Handler, Result } from '../run.ts';
import { table } from '../table.ts';

interface Target extends Choice {
  kind: ScheduleKind;
}

async function listing(db: Db, isWanted: (schedule: Schedule) => boolean = () => true): Promise<Result> {
  const titles = new Map((await listChannels(db)).map((channel) => [channel.channel_id, channel.title]));
  const value = (await listSchedules(db)).filter(isWanted).map((schedule) => {
    const { revision: _revision, installed_revision: _installed, ...shown } = schedule;
    return { ...shown, title: titles.get(schedule.channel_id) ?? null, next_run_at: nextRunAt(schedule, new Date()) };
  });
  const rows = value.map((each) => [
    each.channel_id ? nameOf(each) : each.kind === 'videos' ? 'followed videos' : 'all channels',
    each.is_changed_only ? 'sync --changed' : each.kind,
    each.every_seconds ? `every ${span(each.every_seconds)}` : `${each.cron} in ${each.time_zone}`,
    each.is_paused ? 'paused' : moment(each.next_run_at),
  ]);
  if (rows.length === 0) return { value, lines: ['There are no schedules.'] };
  const lines = table(['channel', 'kind', 'when', 'next run'], rows);
  return { value, lines: [...lines, '', 'Schedules run while `tubewell up` or a worker does.'] };
}

async function openTarget(scope: Scope, target: Target) {
  const { kind } = target;
  const covers = {
    retention: 'Retention covers the whole warehouse',
    videos: 'This schedule covers all followed videos',
    sync: '',
    backfill: '',
  }[kind];
  if (covers && choosesAny(target)) throw new SetupError(`${covers}, so it takes no channel.`);
  const { db } = await openSession(scope);
  const chosen = covers ? undefined : await wholeChannels(db, target);
  const removed = chosen?.find((channel) => !channel.is_tracked);
  if (removed)
    throw new SetupError(
      `${nameOf(removed)} was removed. Add it again with \`tubewell channels add ${removed.channel_id}\`.`,
    );
  const ids = chosen?.map((channel) => channel.channel_id) ?? [''];
  if (ids.length === 0) throw new SetupError(NO_CHANNELS);
  const show = () => listing(db, (schedule) => schedule.kind === kind && ids.includes(schedule.channel_id));
  return { db, ids, show };
}

const noSuchSchedule = (kind: ScheduleKind) =>
  new SetupError(`There is no such ${kind} schedule. \`tubewell schedule list\` shows those that there are.`);

export const list: Handler<object> = async (scope) => listing((await openSession(scope)).db);

interface SetOptions extends Target {
  every?: string;
  cron?: string;
  timeZone?: string;
  changed?: boolean;
}

export const set: Handler<SetOptions> = async (scope, options) => {
  const { kind, every, cron, changed = false } = options;
  if (changed && kind !== 'sync') throw new SetupError(`--changed is for syncs, and does not go with --kind ${kind}.`);
  const { db, ids, show } = await openTarget(scope, options);
  const { time_zone, daily_quota } = await readSettings(db);
  const keepsTimes = changed && [every, cron, options.timeZone].every((option) => option === undefined);
  const cadence = keepsTimes ? undefined : parseCadence({ ...options, timeZone: options.timeZone ?? time_zone });
  await setSchedules(db, kind, ids, cadence, changed);
  const shown = await show();
  if (kind === 'retention') {
    scope.say('Each run deletes for good what `tubewell retention` shows.');
    return shown;
  }
  const chosen = new Set(ids);
  const isOwn = (schedule: Schedule) => schedule.kind === kind && chosen.has(schedule.channel_id);
  const all = await listSchedules(db);
  const others = all.filter((each) => !isOwn(each) && !each.is_paused);
  const { line, warning } = dailyCost(all.filter(isOwn), others, await channelSizes(db), daily_quota);
  if (options.json) scope.say(line);
  if (warning && options.json) scope.say(warning);
  return { ...shown, lines: [...(shown.lines ?? []), line, ...(warning ? [warning] : [])] };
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
