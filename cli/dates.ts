import { DateTime } from 'luxon';
import { SetupError } from '../common/errors.ts';
import { DAY, SECOND } from '../common/time.ts';

function instant(option: string, text: string | undefined, zone: string, daysAfter: number): string | undefined {
  if (text === undefined) return undefined;
  const time = DateTime.fromISO(text.replace(' ', 'T'), { zone });
  if (!/^\d{4}-\d\d-\d\d/.test(text) || !time.isValid)
    throw new SetupError(
      `${option} needs a date such as 2026-03-31, or a time such as 2026-03-31T18:00, not "${text}".`,
    );
  return (text.length === 10 ? time.plus({ days: daysAfter }) : time).toJSDate().toISOString();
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
