import { DAY, plus } from '../../common/time.ts';
import type { Spell } from '../../warehouse/youtube/members.ts';
import type { Match } from './match.ts';

/** A third of a day, which is more than a spreadsheet's rounding. */
const MONTHS_SLACK = 0.01;
/** An export that lacks more than this share of the members, and at least this many, is refused. */
const MOST_GONE = { share: 1 / 3, count: 3 };

export interface Comparison {
  matches: Match[];
  current: Spell[];
  /** The current spells whose members the file lacks. */
  gone: Spell[];
  asOf: Date;
  isDated: boolean;
  /** When the members were last known whole, from a file or from the API. */
  knownAt: Date | null | undefined;
  /** When this same export was imported, if a later one has followed it. */
  importedAt: Date | undefined;
}

const dayOf = (time: Date) => time.toISOString().slice(0, 10);
const latest = (times: (Date | null)[]) => new Date(times.reduce((most, time) => Math.max(most, Number(time)), 0));

/** How many months the members have gained on what is stored, as a median. The API counts only whole months. */
function monthsGained(matches: Match[]): number {
  const gains = matches.flatMap(({ member: { totalMonths }, known }) => {
    if (!known || totalMonths === null) return [];
    const stored = known.source === 'file' ? known.exact_months : known.total_months;
    return stored === null ? [] : totalMonths - stored;
  });
  return gains.sort((a, b) => a - b)[Math.floor(gains.length / 2)] ?? 0;
}

/** Why an export should not be believed, if there is a reason. It is the only evidence that someone has left. */
export function objectionTo(comparison: Comparison): string | undefined {
  const { matches, current, gone, asOf, isDated, knownAt, importedAt } = comparison;
  const older = (sign: string) =>
    `The file is older than what is stored: ${sign}. Import exports in the order in which they were made.`;
  const newest = latest(matches.map(({ member }) => member.eventAt));
  const newestKnown = latest(current.map(({ last_event_at }) => last_event_at));
  const gained = monthsGained(matches);

  if (newest > plus(asOf, DAY))
    return `The file has an event on ${dayOf(newest)}, so it was not made by ${dayOf(asOf)}. Correct --as-of.`;
  if (importedAt) return older(`it was imported as of ${dayOf(importedAt)}, and a later one since`);
  if (knownAt && asOf < knownAt)
    return older(`it is as of ${dayOf(asOf)}, and the members are known as of ${dayOf(knownAt)}`);
  if (gained < -MONTHS_SLACK) return older('it gives its members fewer months than they are known to have');
  if (!isDated && gained <= MONTHS_SLACK && newest < plus(newestKnown, -DAY))
    return older(`its last event is on ${dayOf(newest)}, and one on ${dayOf(newestKnown)} is known`);
  if (gone.length >= MOST_GONE.count && gone.length > MOST_GONE.share * current.length)
    return `The file lacks ${gone.length} of the ${current.length} members, so it seems cut short, filtered, or another channel's. Download it again.`;
  return undefined;
}
