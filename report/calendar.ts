// The periods that a report can be about. The command and the page both use them.

import { addDays, daysIn, earlier, lastOfMonth, later } from '../common/time.ts';
import { daySpan, longMonth, month } from './figures.ts';

/** Both days are included. */
export interface Range {
  from: string;
  until: string;
}
export type Unit = 'day' | 'week' | 'month' | 'quarter' | 'year';

/** YouTube began in 2005. A day outside these is a slip, or a year that is still being typed. */
export const POSSIBLE: Range = { from: '2005-01-01', until: '2099-12-31' };

export const holds = ({ from, until }: Range, day: string): boolean => day >= from && day <= until;
export const isSame = (a: Range, b: Range): boolean => a.from === b.from && a.until === b.until;

/** Whether a text is a day of the calendar, as YYYY-MM-DD. */
export const isDay = (text: string): boolean =>
  /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text)) && addDays(text, 0) === text;

export function overlapOf(a: Range, b: Range | undefined): Range | undefined {
  const both = b && { from: later(a.from, b.from), until: earlier(a.until, b.until) };
  return both && both.from <= both.until ? both : undefined;
}

/** From the first of the rows' days to the last. */
export function spanOf(rows: { day: string }[]): Range | undefined {
  const days = rows.map(({ day }) => day);
  return days.length > 0 ? { from: days.reduce(earlier), until: days.reduce(later) } : undefined;
}

const monthNumber = (day: string) => Number(day.slice(0, 4)) * 12 + Number(day.slice(5, 7)) - 1;
const firstOf = (number: number) => `${Math.floor(number / 12)}-${String((number % 12) + 1).padStart(2, '0')}-01`;
const MONTHS_IN = { month: 1, quarter: 3, year: 12 };
type NamedUnit = keyof typeof MONTHS_IN;

/** The whole day, week from Monday, month, quarter or year that a day is in. */
export function periodAround(day: string, unit: Unit): Range {
  if (unit === 'day') return { from: day, until: day };
  if (unit === 'week') {
    const from = addDays(day, -((new Date(day).getUTCDay() + 6) % 7));
    return { from, until: addDays(from, 6) };
  }
  const first = monthNumber(day) - (monthNumber(day) % MONTHS_IN[unit]);
  return { from: firstOf(first), until: addDays(firstOf(first + MONTHS_IN[unit]), -1) };
}

/** The whole periods of a unit that a range touches, oldest first. */
export function periodsTouching(range: Range, unit: Unit): Range[] {
  const periods: Range[] = [];
  for (let day = range.from; day <= range.until; ) {
    const period = periodAround(day, unit);
    periods.push(period);
    day = addDays(period.until, 1);
  }
  return periods;
}

const unitOf = (range: Range) =>
  (Object.keys(MONTHS_IN) as NamedUnit[]).find((unit) => isSame(range, periodAround(range.from, unit)));
const quarterOf = ({ from }: Range) => `Q${(Number(from.slice(5, 7)) + 2) / 3}`;

/** Such as November 2026, Q4 2026, 2026 or 3 – 9 Nov 2026. */
export function nameOfPeriod(range: Range, length: 'long' | 'short' = 'long'): string {
  const [unit, year] = [unitOf(range), range.from.slice(0, 4)];
  if (unit === 'month') return (length === 'long' ? longMonth : month)(range.from);
  return unit === 'quarter' ? `${quarterOf(range)} ${year}` : unit ? year : daySpan(range.from, range.until);
}

export const during = (range: Range): string => `${range.from === range.until ? 'on' : 'in'} ${nameOfPeriod(range)}`;

/** A period as it stands in the page's address: 2026-11, 2026-Q4, 2026 or 2026-11-03..2026-11-09. */
export function keyOfPeriod(range: Range): string {
  const [unit, year] = [unitOf(range), range.from.slice(0, 4)];
  if (unit === 'month') return range.from.slice(0, 7);
  return unit === 'quarter' ? `${year}-${quarterOf(range)}` : unit ? year : `${range.from}..${range.until}`;
}

export function periodOfKey(key: string): Range | undefined {
  const isPossible = (day: string) => isDay(day) && holds(POSSIBLE, day);
  const [from = '', until = ''] = key.split('..');
  if (isPossible(from) && isPossible(until) && from <= until) return { from, until };
  const [, year, quarter, ofYear] = /^(\d{4})(?:-Q([1-4])|-(\d\d))?$/.exec(key) ?? [];
  const first = quarter ? firstOf(Number(year) * 12 + Number(quarter) * 3 - 3) : `${year}-${ofYear ?? '01'}-01`;
  return isPossible(first) ? periodAround(first, quarter ? 'quarter' : ofYear ? 'month' : 'year') : undefined;
}

/** The same dates some months before. A range that ends with its month still does so. */
function monthsBefore({ from, until }: Range, months: number): Range {
  const moved = (day: string, date = day.slice(8)) => {
    const first = firstOf(monthNumber(day) - months);
    return earlier(first.slice(0, 8) + date, lastOfMonth(first));
  };
  return { from: moved(from), until: until === lastOfMonth(until) ? moved(until, '31') : moved(until) };
}

/**
 * The days that a period is set beside: first the period before it, then the same a year ago. Whole months follow as many
 * months, and other days as many days. If only a `part` of the period is known, each is cut to the same part.
 */
export function yardsticksFor(period: Range, part = period): Range[] {
  const isMonths = period.from.endsWith('-01') && period.until === lastOfMonth(period.until);
  const days = daysIn(period);
  const before = isMonths
    ? monthsBefore(part, monthNumber(period.until) - monthNumber(period.from) + 1)
    : { from: addDays(part.from, -days), until: addDays(part.until, -days) };
  const yearAgo = monthsBefore(part, 12);
  return isSame(before, yearAgo) ? [before] : [before, yearAgo];
}
