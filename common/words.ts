import { DAY, HOUR, MINUTE, SECOND } from './time.ts';

export const figure = (value: number | string | null | undefined): string =>
  value === null || value === undefined ? '' : Number(value).toLocaleString('en-US');

export const counted = (count: number | string | null | undefined, thing: string): string =>
  `${figure(count ?? 0)} ${thing}${Number(count) === 1 ? '' : 's'}`;

/** A time on the user's own clock, with its zone. */
export const moment = (time: Date | null | undefined): string =>
  time
    ? time.toLocaleString('sv-SE', {
        year: 'numeric',
        month: '2-digit',
        day: '2-digit',
        hour: '2-digit',
        minute: '2-digit',
        timeZoneName: 'short',
      })
    : '';

const UNITS = [
  ['d', DAY],
  ['h', HOUR],
  ['m', MINUTE],
  ['s', SECOND],
] as const;

/** Such as `1d 6h`. */
export function span(seconds: number, parts = 4): string {
  let left = Math.round(seconds) * SECOND;
  const amounts = UNITS.flatMap(([unit, size]) => {
    const amount = Math.floor(left / size);
    left %= size;
    return amount > 0 ? `${amount}${unit}` : [];
  });
  return amounts.slice(0, parts).join(' ') || '0s';
}

export const ago = (time: Date | null | undefined): string =>
  time ? `${span(Math.max(0, Date.now() - time.getTime()) / 1000, 1)} ago` : 'never';

export const nameOf = ({ title, channel_id }: { title?: string | null | undefined; channel_id: string }): string =>
  title ?? channel_id;
