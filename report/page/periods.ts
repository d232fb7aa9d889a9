import { groupBy, sumOf } from '../../common/lists.ts';
import { addDays, daysIn, earlier, lastOfMonth, later } from '../../common/time.ts';
import type { Channel, Figure } from '../model.ts';

/** Both days are included. */
export interface Range {
  from: string;
  until: string;
}
export type Unit = 'day' | 'week' | 'month' | 'year';
type Dated = { day: string };

export const within = <Row extends Dated>(rows: Row[], { from, until }: Range): Row[] =>
  rows.filter(({ day }) => day >= from && day <= until);

/** From the first of the rows' days to the last. */
export function spanOf(rows: Dated[]): Range | undefined {
  const days = rows.map(({ day }) => day).sort();
  const [from, until] = [days[0], days.at(-1)];
  return from && until ? { from, until } : undefined;
}

export function overlapOf(a: Range, b: Range | undefined): Range | undefined {
  const both = b && { from: later(a.from, b.from), until: earlier(a.until, b.until) };
  return both && both.from <= both.until ? both : undefined;
}

/** All the days that the report has anything for. */
export function historyOf(channels: Channel[]): Range {
  const firsts = channels.flatMap((each) => [
    { day: each.lastDay },
    ...each.videos.filter(({ day }) => day <= each.lastDay).slice(-1),
    ...[each.counts, each.watching, each.comments, each.memberChanges, each.superChats, each.units].flatMap(
      (rows) => rows[0] ?? [],
    ),
  ]);
  return spanOf(firsts) ?? { from: '', until: '' };
}

/** The whole day, week from Monday, month or year that a day is in. */
export function periodAround(day: string, unit: Unit): Range {
  if (unit === 'day') return { from: day, until: day };
  if (unit === 'year') return { from: `${day.slice(0, 4)}-01-01`, until: `${day.slice(0, 4)}-12-31` };
  if (unit === 'week') {
    const from = addDays(day, -((new Date(day).getUTCDay() + 6) % 7));
    return { from, until: addDays(from, 6) };
  }
  return { from: `${day.slice(0, 7)}-01`, until: lastOfMonth(day) };
}

/** The finest unit that makes no more than that many periods. */
export function unitFor(range: Range, most: number): Unit {
  const periods = daysIn(range) / most;
  return periods <= 1 ? 'day' : periods <= 7 ? 'week' : periods <= 61 ? 'month' : 'year';
}

/** Every period of a range, with its rows. The first and the last may be cut short of their `wholeDays`. */
export function periodsOf<Row extends Dated>(rows: Row[], range: Range, unit: Unit) {
  const byDay = groupBy(within(rows, range), ({ day }) => day);
  const periods = [];
  for (let day = range.from; day <= range.until; ) {
    const whole = periodAround(day, unit);
    const period = { from: day, until: earlier(whole.until, range.until) };
    const days = Array.from({ length: daysIn(period) }, (_, index) => byDay.get(addDays(period.from, index)) ?? []);
    const knownDays = days.filter((each) => each.length > 0).length;
    periods.push({ ...period, rows: days.flat(), knownDays, wholeDays: daysIn(whole) });
    day = addDays(whole.until, 1);
  }
  return periods;
}

/** The sum of what is known, or null if there are rows and none of them knows. */
export const totalOf =
  <Name extends string>(name: Name) =>
  (rows: Record<Name, Figure>[]): Figure =>
    rows.length > 0 && rows.every((row) => row[name] === null) ? null : sumOf(rows, (row) => row[name] ?? 0);

export const ratio = (part: Figure, whole: Figure): Figure => (part === null || !whole ? null : part / whole);

export const ratioOf =
  <Part extends string, Whole extends string>(part: Part, whole: Whole) =>
  (rows: Record<Part | Whole, Figure>[]): Figure =>
    ratio(totalOf(part)(rows), totalOf(whole)(rows));

export function median(figures: Figure[]): Figure {
  const sorted = figures.filter((each) => each !== null).sort((a, b) => a - b);
  const [low, high] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return low === undefined || high === undefined ? null : (low + high) / 2;
}
