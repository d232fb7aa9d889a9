import { sha256 } from '../../common/hash.ts';
import { DAY } from '../../common/time.ts';
import type { ExportedMember } from '../../inputs/members/index.ts';

export const MONTH = 30.44 * DAY;

// The words that are known. In any other language, the months tell.
const JOINED = /^(joined|se unió|virou assinante)$/i;
export const REJOINED = /^(re-?joined|volvió a unirse|se volvió a unir)$/i;

/**
 * When the member's spell began, in milliseconds. One who has only ever had their level last joined or rejoined. Any
 * other last changed level, and is taken to have been a member without a break until then.
 */
export function startOf({ event, eventAt, levelMonths, totalMonths }: ExportedMember, asOf: Date): number {
  if (!eventAt) return Math.round(asOf.getTime() - (totalMonths ?? Number.NaN) * MONTH);
  const monthsBefore =
    JOINED.test(event) || REJOINED.test(event) ? 0 : (totalMonths ?? 0) - (levelMonths ?? totalMonths ?? 0);
  return Math.round(eventAt.getTime() - Math.max(0, monthsBefore) * MONTH);
}

/** The same for one export however it was saved or sorted. */
export function digestOf(members: ExportedMember[]): string {
  const lineOf = ({ channelId, level, totalMonths, eventAt }: ExportedMember) =>
    JSON.stringify([channelId, level, totalMonths?.toFixed(2), eventAt?.toISOString().slice(0, 16)]);
  return sha256(members.map(lineOf).sort().join());
}
