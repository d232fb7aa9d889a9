// Rows by day, gathered into periods and added up.

import { groupBy, sumOf } from '../../common/lists.ts';
import { daysIn, earlier } from '../../common/time.ts';
import { holds, overlapOf, periodsTouching, type Range, spanOf, type Unit } from '../calendar.ts';
import { tidy } from '../earned.ts';
import type { Figure } from '../model.ts';

type Dated = { day: string };

export const within = <Row extends Dated>(rows: Row[], range: Range): Row[] =>
  rows.filter(({ day }) => holds(range, day));

/** The finest unit that makes no more than that many periods. */
export function unitFor(range: Range, most: number): Unit {
  const periods = daysIn(range) / most;
  return periods <= 1 ? 'day' : periods <= 7 ? 'week' : periods <= 61 ? 'month' : 'year';
}

/** Every period of a range, with its rows. The first and the last may be cut short of their `wholeDays`. */
export function periodsOf<Row extends Dated>(rows: Row[], range: Range, unit: Unit) {
  const periods = periodsTouching(range, unit).map((whole) => ({
    ...(overlapOf(whole, range) ?? whole),
    rows: [] as Row[],
    knownDays: 0,
    wholeDays: daysIn(whole),
  }));
  const byDay = groupBy(within(rows, range), ({ day }) => day);
  for (const [day, ofDay] of byDay) {
    const period = periods.find(({ until }) => day <= until);
    if (!period) continue;
    period.rows.push(...ofDay);
    period.knownDays++;
  }
  return periods;
}

/** The sum of what is known, or null if there are rows and none of them knows. */
export const totalOf =
  <Name extends string>(name: Name) =>
  (rows: Record<Name, Figure>[]): Figure =>
    rows.length > 0 && rows.every((row) => row[name] === null) ? null : tidy(sumOf(rows, (row) => row[name] ?? 0));

/** The rows whose figure is known. A chart takes a day without a row as not known. */
export const knowing = <Row extends Record<Name, Figure>, Name extends string>(rows: Row[], name: Name): Row[] =>
  rows.filter((row) => row[name] !== null);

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

export const touches = (range: Range, { day, until = day }: { day: string; until?: string }) =>
  day <= range.until && until >= range.from;

/** A row for a month or a year counts whole if the range touches it, so the span that the rows cover is given too. */
export function touchedBy<Row extends { day: string; until?: string }>(rows: Row[], range: Range, lastDay: string) {
  const touched = rows.filter((row) => touches(range, row));
  const span = spanOf(touched.flatMap(({ day, until = day }) => [{ day }, { day: earlier(until, lastDay) }]));
  return { touched, span };
}
