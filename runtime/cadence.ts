import { crc32 } from 'node:zlib';
import { CronExpressionParser } from 'cron-parser';
import { DateTime, IANAZone } from 'luxon';
import parseDuration from 'parse-duration';
import { messageOf, SetupError } from '../common/errors.ts';
import { DAY, MINUTE, SECOND } from '../common/time.ts';
import type { Cadence, Schedule } from '../warehouse/pipeline/schedules.ts';

const YEAR_SECONDS = (366 * DAY) / SECOND;

/** Spreads channels over their interval, so that they do not all fall due at once. Those of the look-out are meant to. */
export const offsetSeconds = ({ channel_id, is_changed_only }: Schedule, everySeconds: number): number =>
  crc32(is_changed_only ? 'look-out' : channel_id) % everySeconds;

const UNIT = /^(ms|(millisecond|second|sec|minute|min|hour|hr|day|week|wk|month|year|yr)s?|mo|[smhdwy])$/i;

/** Milliseconds, from a length of time with its unit, such as `90s` or `1h30m`. */
export function millisecondsIn(text: string, option: string): number {
  const milliseconds = /^(\s*\d+(\.\d+)?\s*[a-z]+)+\s*$/i.test(text) ? parseDuration(text) : null;
  const units: string[] = text.match(/[a-z]+/gi) ?? [];
  const unknown = units.find((unit) => !UNIT.test(unit));
  if (milliseconds === null || unknown)
    throw new SetupError(
      `${option} needs a length of time with its unit, such as 90s, 6h or 1d, not "${text}". The units are s, m, h, d, w and mo.`,
    );
  if (units.some((unit, place) => unit === 'M' && !/^h/i.test(units[place - 1] ?? '')))
    throw new SetupError(
      `In ${option} ${text}, M could be minutes or months. Write min for minutes, or mo for months.`,
    );
  return milliseconds;
}

function checkCron(cron: string, tz: string): void {
  const fields = cron.split(' ');
  const refuse = (why: string) =>
    new SetupError(`--cron "${cron}" ${why}. It takes five fields, such as "30 4 * * 1-5".`);
  if (fields.length !== 5 && !/^@(hourly|daily|weekly|monthly|yearly)$/.test(cron))
    throw refuse(`has ${fields.length} fields`);
  if (/[#?]|(?<![A-Z])[LH]/i.test(cron)) throw refuse('uses L, H, # or ?, which Temporal does not know');
  // cron runs when either matches, and Temporal only when both do.
  if (fields.length === 5 && fields[2] !== '*' && fields[4] !== '*')
    throw refuse('limits both the day of the month and the weekday');
  try {
    CronExpressionParser.parse(cron, { tz }).next();
  } catch (error) {
    throw refuse(`cannot be read (${messageOf(error)})`);
  }
}

export function parseCadence({ every, cron, timeZone }: { every?: string; cron?: string; timeZone: string }): Cadence {
  if ((every === undefined) === (cron === undefined))
    throw new SetupError('Give either --every, such as 6h, or --cron, such as "30 4 * * *".');
  if (!IANAZone.isValidZone(timeZone) || /^[+-]/.test(timeZone))
    throw new SetupError(`"${timeZone}" is not a time zone's name. Use one such as Europe/Berlin.`);
  // Temporal knows a zone only by its exact spelling.
  const time_zone = new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
  if (every === undefined) {
    const expression = (cron ?? '').trim().replace(/\s+/g, ' ');
    checkCron(expression, time_zone);
    return { every_seconds: null, cron: expression, time_zone };
  }
  const every_seconds = Math.round(millisecondsIn(every, '--every') / 1000);
  if (every_seconds < 1 || every_seconds > YEAR_SECONDS)
    throw new SetupError('--every must be between a second and a year.');
  return { every_seconds, cron: null, time_zone };
}

/** A cron expression as the values that it allows. Temporal is given these, since it reads some of cron in its own way. */
export function valuesOfCron(cron: string) {
  const { minute, hour, dayOfMonth, month, dayOfWeek } = CronExpressionParser.parse(cron).fields;
  const numbers = ({ values }: { values: (number | string)[] }) => values.map(Number);
  return {
    minute: numbers(minute),
    hour: numbers(hour),
    dayOfMonth: numbers(dayOfMonth),
    month: numbers(month),
    dayOfWeek: [...new Set(numbers(dayOfWeek).map((day) => day % 7))],
  };
}

/**
 * Temporal goes by the wall clock, so a time that daylight saving removes is skipped. One that it repeats comes twice
 * west of Greenwich, and elsewhere only the second time.
 */
function nextOfCron(cron: string, zone: string, now: Date): Date {
  const offsetAt = (time: number) => IANAZone.create(zone).offset(time) * MINUTE;
  const shift = Math.abs(offsetAt(+now + DAY) - offsetAt(+now - DAY));
  const wallClock = CronExpressionParser.parse(cron, {
    tz: 'UTC',
    currentDate: new Date(+now + offsetAt(+now) - shift),
  });
  const found: number[] = [];
  for (let until = Infinity; ; ) {
    const wall = wallClock.next().getTime();
    if (wall > until) return new Date(Math.min(...found));
    const readings = DateTime.fromMillis(wall, { zone: 'utc' })
      .setZone(zone, { keepLocalTime: true })
      .getPossibleOffsets();
    const times = readings.map(Number).filter((time) => time + offsetAt(time) === wall);
    const last = Math.max(...times);
    found.push(...times.filter((time) => time > +now && (time === last || offsetAt(last) < 0)));
    if (found.length > 0) until = Math.min(until, wall + shift);
  }
}

/** When it next falls due, worked out as Temporal does. Null while it is paused. */
export function nextRunAt(schedule: Schedule, now: Date): Date | null {
  const { every_seconds, cron, time_zone, is_paused } = schedule;
  if (is_paused) return null;
  if (!every_seconds) return nextOfCron(cron ?? '', time_zone, now);
  const offset = offsetSeconds(schedule, every_seconds);
  return new Date(((Math.floor((now.getTime() / 1000 - offset) / every_seconds) + 1) * every_seconds + offset) * 1000);
}

/** On average. */
export function runsADay({ every_seconds, cron }: Cadence): number {
  if (every_seconds) return DAY / SECOND / every_seconds;
  const { minute, hour, dayOfMonth, month, dayOfWeek } = valuesOfCron(cron ?? '');
  return minute.length * hour.length * (dayOfMonth.length / 31) * (month.length / 12) * (dayOfWeek.length / 7);
}
