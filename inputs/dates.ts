import { DateTime } from 'luxon';
import { SetupError } from '../common/errors.ts';
import { DAY, SECOND } from '../common/time.ts';
import { timeReader } from './spreadsheet-dates.ts';

/** A moment in ISO 8601, or a date in any spelling that can mean only one day, with a time or without. */
function momentIn(text: string, zone: string): DateTime | undefined {
  const iso = DateTime.fromISO(text.replace(' ', 'T'), { zone });
  if (/^\d{4}-?\d\d-?\d\d($|[ T]\d\d)/.test(text) && iso.isValid) return iso;
  const plain = text
    .replace(/(?<=\d)(st|nd|rd|th)\b/i, '')
    .replace(/[年月]/g, '-')
    .replace('日', '');
  const time = /^\d{5}([.,]\d+)?$/.test(plain) ? undefined : timeReader([plain], zone)(plain);
  return time && DateTime.fromJSDate(time, { zone });
}

function instant(option: string, given: string | undefined, zone: string, daysAfter: number): string | undefined {
  if (given === undefined) return undefined;
  const text = given.normalize('NFKC').trim().replace(/\s+/g, ' ');
  const time = momentIn(text, zone);
  if (!time) {
    const mayBeTwo = /^(0?[1-9]|1[0-2])[-/. ](0?[1-9]|1[0-2])[-/. ]\d{4}\b/.test(text);
    throw new SetupError(
      `${option} needs a date such as 2026-03-31, or a time such as 2026-03-31 18:00, not "${given}"${mayBeTwo ? ', whose day and month could be swapped' : ''}.`,
    );
  }
  const isDay = !/:|^\d{4}-?\d\d-?\d\d[ T]/.test(text);
  return (isDay ? time.plus({ days: daysAfter }) : time).toJSDate().toISOString();
}

/** A range in the warehouse's time zone. A last day is included whole. */
export function parseRange(
  options: { since?: string; until?: string },
  zone: string,
): { since?: string; until?: string } {
  const since = instant('--since', options.since, zone, 0);
  const until = instant('--until', options.until, zone, 1);
  if (since && until && since >= until) throw new SetupError('--since must come before --until.');
  return { ...(since && { since }), ...(until && { until }) };
}

/** The moment that a file was made. A day means its last second, or now if it is today. */
export function parseAsOf(text: string, zone: string, now: Date): Date {
  const [start, end] = [0, 1].map((daysAfter) => Date.parse(instant('--as-of', text, zone, daysAfter) ?? ''));
  // Somewhere it is already tomorrow.
  if (Number(start) > now.getTime() + DAY)
    throw new SetupError(`--as-of ${text} is in the future. Give the day of the export.`);
  return new Date(Math.min(Number(end) - (start === end ? 0 : SECOND), now.getTime()));
}
