export type Show = (value: number | null | undefined) => string;

const known =
  (show: (value: number) => string): Show =>
  (value) =>
    value === null || value === undefined ? '–' : show(value);

const format = (options: Intl.NumberFormatOptions) => known(new Intl.NumberFormat('en', options).format);

export const whole = format({ maximumFractionDigits: 0 });
export const compact = format({ notation: 'compact', maximumSignificantDigits: 3 });
/** Rounded to three digits, the ticks of a slowly moving total would all read the same. */
export const finelyCompact = format({ notation: 'compact', maximumSignificantDigits: 6 });
export const signed = format({ maximumFractionDigits: 0, signDisplay: 'exceptZero' });
export const percent = format({ style: 'percent', minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const finePercent = format({ style: 'percent', minimumFractionDigits: 2, maximumFractionDigits: 2 });
export const roundPercent = format({ style: 'percent', maximumFractionDigits: 1 });
export const change = format({ style: 'percent', maximumFractionDigits: 1, signDisplay: 'exceptZero' });
export const decimal = format({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const hours = known((minutes) => decimal(minutes / 60));
export const times = known((value) => `${decimal(value)}×`);

const cents = format({ minimumFractionDigits: 2, maximumFractionDigits: 2 });

/** With its code, since several currencies share a symbol. */
export const money = (currency: string): Show =>
  known((amount) => `${Number.isInteger(amount) ? whole(amount) : cents(amount)}\u00a0${currency}`);

/** YouTube gives revenue in US dollars. */
export const dollars = format({ style: 'currency', currency: 'USD' });
export const roundDollars = format({
  style: 'currency',
  currency: 'USD',
  notation: 'compact',
  maximumSignificantDigits: 3,
});

/** Seconds as a player shows them, such as 1:05:09. */
export const clock = known((seconds) => {
  const [all, two] = [Math.round(seconds), (part: number) => String(part).padStart(2, '0')];
  const [hours, minutes] = [Math.floor(all / 3600), Math.floor(all / 60) % 60];
  return `${hours > 0 ? `${hours}:${two(minutes)}` : minutes}:${two(all % 60)}`;
});

export { counted } from '../common/words.ts';

const dates = (options: Intl.DateTimeFormatOptions) =>
  new Intl.DateTimeFormat('en-GB', { ...options, timeZone: 'UTC' });
const FULL = dates({ day: 'numeric', month: 'short', year: 'numeric' });
const [SHORT, MONTH] = [dates({ day: 'numeric', month: 'short' }), dates({ month: 'short', year: 'numeric' })];
const LONG_MONTH = dates({ month: 'long', year: 'numeric' });

/** Each takes a day as YYYY-MM-DD, or as the time of its start in UTC. */
export const fullDay = (day: string | number): string => FULL.format(new Date(day));
export const shortDay = (day: string | number): string => SHORT.format(new Date(day));
export const month = (day: string | number): string => MONTH.format(new Date(day));
export const longMonth = (day: string): string => LONG_MONTH.format(new Date(day));
export const daySpan = (from: string, until: string): string => FULL.formatRange(new Date(from), new Date(until));
