import { DateTime } from 'luxon';
import { groupBy } from '../../../common/lists.ts';
import { ZONE } from '../../support/irregular-syncs.ts';

export const local = (time) => DateTime.fromMillis(Math.floor(time), { zone: ZONE });
export const localDay = (time) => local(time).toISODate();
export const midnight = (day) => DateTime.fromISO(day, { zone: ZONE }).toMillis();

export const groups = (items, keyOf) => [...groupBy(items, keyOf)];
export const distinct = (items, keyOf) => new Set(items.map(keyOf)).size;
export const ratio = (part, whole) => (part === null || !whole ? null : part / whole);

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return values.length > 0 ? (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2 : null;
}

/** The value on the line between the points around a time, with how far apart they are. */
export function between(points, time) {
  const [before, after] = [points.findLast(({ at }) => at <= time), points.find(({ at }) => at >= time)];
  if (!before || !after) return undefined;
  const gap = after.at - before.at;
  return {
    value: before.value + (gap && ((after.value - before.value) * (time - before.at)) / gap),
    gap,
    nearest: Math.min(time - before.at, after.at - time),
    isHeld: before.value === after.value,
  };
}
