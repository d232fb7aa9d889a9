// Lengths of time, in milliseconds. Google's quota day is not always 24 hours long: see youtube/quota-day.ts.
export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The time that many milliseconds later, or earlier for a negative number. */
export const plus = (time: Date, milliseconds: number): Date => new Date(time.getTime() + milliseconds);

/** The date that many days later, both as YYYY-MM-DD. */
export const addDays = (day: string, days: number): string =>
  plus(new Date(day), days * DAY)
    .toISOString()
    .slice(0, 10);

/** Of two dates as YYYY-MM-DD. */
export const earlier = (a: string, b: string): string => (a < b ? a : b);
export const later = (a: string, b: string): string => (a > b ? a : b);

/** How many days there are from one date to another, both included. */
export const daysIn = ({ from, until }: { from: string; until: string }): number =>
  (Date.parse(until) - Date.parse(from)) / DAY + 1;

export const lastOfMonth = (day: string): string =>
  addDays(`${addDays(`${day.slice(0, 7)}-01`, 31).slice(0, 7)}-01`, -1);
