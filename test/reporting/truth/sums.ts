import { DateTime } from 'luxon';
import { groupBy, sumOf } from '../../../common/lists.ts';
import { split } from '../../../sandbox/audience.ts';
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

export const total = (rows, name) => sumOf(rows, (row) => Number(row[name]));
export const monthOf = ({ day }) => `${day.slice(0, 7)}-01`;

/** What each share has of a count in each period, if it has anything. */
export function partsOf(facts, shares, periodOf, name = 'views') {
  const parts = facts.flatMap((fact) =>
    split(fact, [name], shares).map(({ key, part }) => ({ period: periodOf(fact), key, ...part })),
  );
  return groups(parts, ({ period, key }) => period + key)
    .map(([, all]) => ({ ...all[0], [name]: total(all, name) }))
    .filter((part) => part[name] > 0);
}
