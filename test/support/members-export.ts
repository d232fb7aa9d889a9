import { stringify } from 'csv-stringify/sync';
import { DateTime } from 'luxon';
import { MONTH } from '../../owner/members/exported.ts';

export const HEADINGS = [
  'Member',
  'Link to profile',
  'Current level',
  'Total time on level (months)',
  'Total time as member (months)',
  'Last update',
  'Last update timestamp',
];

export const idOf = (name) => `UC${Buffer.from(name).toString('base64url').padEnd(22, '_').slice(0, 22)}`;

/** A member's cells in an export of `asOf`. Times are in milliseconds, and `awayMs` is the time between their spells. */
export function cellsOf(
  { name, id = idOf(name), level = 'Fan', since, event = 'Joined', eventAt = since, awayMs = 0 },
  asOf,
) {
  const months = (ms) => String(Number((ms / MONTH).toPrecision(6)));
  const total = asOf - since - awayMs;
  const link = id ? `https://www.youtube.com/channel/${id}` : '';
  const time = DateTime.fromMillis(eventAt, { zone: 'America/Los_Angeles' }).toISO();
  return [name, link, level, months(awayMs ? total : asOf - eventAt), months(total), event, time];
}

export const exportOf = (members, asOf) => stringify([HEADINGS, ...members.map((member) => cellsOf(member, asOf))]);
