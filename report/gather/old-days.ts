import { groupBy, sumOf } from '../../common/lists.ts';
import { addDays } from '../../common/time.ts';
import { holds, overlapOf, periodAround, type Range } from '../calendar.ts';
import { tidy } from '../earned.ts';
import type { Channel, Part } from '../model.ts';

const KEPT_DAYS = 730;

/** Each label's days of a month as one row. The opening period stays apart from the days around it. */
function byMonth<Name extends string>(
  rows: Part<Name>[],
  name: Name,
  before: string,
  opening: Range | undefined,
): Part<Name>[] {
  const stretchOf = (day: string): Range | undefined =>
    !opening || holds(opening, day)
      ? opening
      : day < opening.from
        ? { from: '', until: addDays(opening.from, -1) }
        : { from: addDays(opening.until, 1), until: before };
  const old = groupBy(
    rows.filter(({ day }) => day < before),
    ({ day }) => day,
  );
  const placed = [...old].flatMap(([day, parts]) => {
    const month = periodAround(day, 'month');
    const { from, until } = overlapOf(month, stretchOf(day)) ?? month;
    return parts.map((part) => ({ ...part, day: from, until }));
  });
  const months = [...groupBy(placed, ({ day, label }) => day + label).values()].map(
    (parts) => ({ ...parts[0], [name]: tidy(sumOf(parts, (part) => part[name] ?? 0)) }) as Part<Name>,
  );
  return [...months, ...rows.filter(({ day }) => day >= before)];
}

/** An old channel's splits by day would fill half the file, so those of long ago are kept by month. */
export function withOldDaysByMonth(channel: Channel, opening: Range | undefined): Channel {
  const before = periodAround(addDays(channel.lastDay, -KEPT_DAYS), 'month').from;
  return {
    ...channel,
    traffic: byMonth(channel.traffic, 'views', before, opening),
    devices: byMonth(channel.devices, 'views', before, opening),
    places: byMonth(channel.places, 'views', before, opening),
    subscribed: byMonth(channel.subscribed, 'views', before, opening),
    adTypes: byMonth(channel.adTypes, 'revenue', before, opening),
  };
}
