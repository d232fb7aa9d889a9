// What schedules cost in shared units on a day when nothing changes. New videos and comments come on top.

import { AT_OWNERS_PACE, PERISHABLE } from '../activities/look-out/rules.ts';
import { groupBy, sumOf } from '../common/lists.ts';
import { SWEEP_AFTER } from '../common/policies.ts';
import { DAY } from '../common/time.ts';
import { OWNER_RESOURCES, RESOURCES, type Resource } from '../resources/index.ts';
import { BUDGETS } from '../warehouse/pipeline/ledger.ts';
import { type Cadence, DEFAULT_CADENCE, type Schedule } from '../warehouse/pipeline/schedules.ts';
import type { Size } from '../warehouse/pipeline/sizes.ts';
import { IDS_PER_CALL } from '../youtube/methods.ts';
import { runsADay } from './cadence.ts';

export type Planned = Cadence & Pick<Schedule, 'kind' | 'channel_id' | 'is_changed_only'>;

/** What each resource costs a sync that finds nothing new. */
const IDLE_UNITS: Record<Resource, number> = {
  channel: 1,
  videos: 2,
  comments: 1,
  sections: 1,
  playlists: 1,
  members: 3,
  super_chats: 1,
  broadcasts: 1,
  streams: 1,
  held_comments: 1,
  captions: 0,
  reports: 0,
  analytics: 0,
};
/** With its share of the long threads, which cost a unit each. */
const COMMENTS_A_UNIT = 66;

const isRead = ({ skipped, is_owned }: Size, resource: Resource) =>
  !skipped.includes(resource) && (is_owned || !OWNER_RESOURCES.includes(resource));
const idleUnits = (size: Size, resources = RESOURCES) =>
  sumOf(resources, (resource) => (isRead(size, resource) ? IDLE_UNITS[resource] : 0));
const callsFor = (items: number) => Math.ceil(items / IDS_PER_CALL);

/** Reading all of it again, beyond what a sync reads. */
function historyUnits(size: Size): number {
  const units = {
    videos: 2 * callsFor(size.videos) - 1,
    comments: Math.ceil(size.comments / COMMENTS_A_UNIT),
    playlists: size.playlists,
  };
  return sumOf(Object.entries(units) as [Resource, number][], ([resource, each]) =>
    isRead(size, resource) ? Math.max(0, each) : 0,
  );
}

const sweepUnits = (size: Size) => (historyUnits(size) * DAY) / SWEEP_AFTER;

function lookOutUnits(sizes: Size[], runs: number): number {
  const weekly = (size: Size) => (idleUnits(size) - IDLE_UNITS.channel) * Math.min(runs, 1 / 7);
  const paced = Math.min(runs, runsADay(DEFAULT_CADENCE));
  const owners = (size: Size) =>
    size.is_owned ? idleUnits(size, AT_OWNERS_PACE) * paced + idleUnits(size, PERISHABLE) * (runs - paced) : 0;
  return callsFor(sizes.length) * runs + sumOf(sizes, (size) => weekly(size) + owners(size) + sweepUnits(size));
}

/** A round asks for the channels and the playlists, and each video is read in full once a week. */
function followedUnits(sizes: Size[], runs: number): number {
  const comments = sumOf(sizes, (size) => size.comments) / COMMENTS_A_UNIT;
  return (
    (callsFor(sizes.length) + 1) * runs +
    callsFor(sumOf(sizes, ({ videos }) => videos)) / 7 +
    (comments * DAY) / SWEEP_AFTER
  );
}

export function dailyUnits(schedules: Planned[], sizes: Size[]): number {
  const byId = new Map(sizes.map((size) => [size.channel_id, size]));
  let [units, statisticsCalls] = [0, 0];
  const alike = groupBy(schedules, ({ kind, is_changed_only, every_seconds, cron, time_zone }) =>
    [kind, is_changed_only, every_seconds, cron, time_zone].join(),
  );
  for (const group of alike.values()) {
    const [first] = group as [Planned];
    const [runs, served] = [runsADay(first), group.flatMap(({ channel_id }) => byId.get(channel_id) ?? [])];
    if (first.kind === 'videos')
      units += followedUnits(
        sizes.filter(({ is_partial }) => is_partial),
        runs,
      );
    else if (first.is_changed_only) units += lookOutUnits(served, runs);
    else if (first.kind === 'backfill') units += runs * sumOf(served, (size) => idleUnits(size) + historyUnits(size));
    else {
      units += sumOf(served, (size) => runs * idleUnits(size) + sweepUnits(size));
      statisticsCalls += runs * sumOf(served, (size) => (isRead(size, 'videos') ? callsFor(size.videos) : 0));
    }
  }
  // Once their own bucket is spent, plain syncs pay for counts with shared units.
  return Math.ceil(units + Math.max(0, statisticsCalls - BUDGETS.statistics));
}
