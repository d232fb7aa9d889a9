// Decides what a webhook is to be told, from the list of problems and from what it has been told already.

import { groupBy } from '../../common/lists.ts';
import { BELIEVED_AFTER } from '../../common/policies.ts';
import { hasOwnCause } from '../../common/problems.ts';
import { DAY, plus } from '../../common/time.ts';
import type { Alert, Incident } from '../../warehouse/pipeline/alerts.ts';
import type { StoredProblem } from '../../warehouse/reporting/problems.ts';

/**
 * Schedules spread the channels over hours, so one outage reaches them one by one. Those that join or leave a cause which
 * has been announced are told of this much later. A cause that comes back within this time must stay away as long.
 */
const QUIET_FOR = DAY;

type Cause = Pick<Incident, 'kind' | 'channel_id'>;
type Change = { incident?: Incident; opened?: StoredProblem[]; resolved?: StoredProblem[] };

/** A content owner's channels share a grant, and so one cause. */
const causeOf = ({ kind, channel_id, command }: StoredProblem): Cause => ({
  kind,
  channel_id: (hasOwnCause(kind) && !command.includes('--content-owner') && channel_id) || '',
});
const keyOf = ({ kind, channel_id }: Cause) => `${kind} ${channel_id}`;
const placeOf = ({ channel_id, resource }: StoredProblem) => `${channel_id} ${resource}`;

/** Trouble with a further resource is news at once, unless whole channels are known to have it. That bounds it to a few messages. */
function hasSpread(told: StoredProblem[], joining: StoredProblem[]): boolean {
  const resources = new Set(told.map(({ resource }) => resource));
  return !resources.has('channel') && joining.some(({ resource }) => !resources.has(resource));
}

/** `isAffected` says whether a problem's resource still has any problem. If it does, to say "resolved" would mislead. */
function advance(
  incident: Incident,
  current: StoredProblem[],
  isAffected: (problem: StoredProblem) => boolean,
  now: Date,
): Change {
  const { told, told_at, is_flapping } = incident;
  const hasPassed = (since: Date) => plus(since, QUIET_FOR) <= now;
  if (told.length === 0) {
    if (current.length === 0) return hasPassed(told_at) ? {} : { incident };
    const reopened = { told: current, told_at: now, clear_since: null, is_flapping: !hasPassed(told_at) };
    return { incident: { ...incident, ...reopened }, opened: current };
  }

  const places = new Set(current.map(placeOf));
  const resolved = told.filter((problem) => !places.has(placeOf(problem)) && !isAffected(problem));
  if (current.length === 0 && resolved.length === told.length) {
    const clear_since = incident.clear_since ?? now;
    if (is_flapping && !hasPassed(clear_since)) return { incident: { ...incident, clear_since } };
    return { incident: { ...incident, told: [], told_at: now, clear_since }, resolved };
  }

  const known = new Set(told.map(placeOf));
  const opened = current.filter((problem) => !known.has(placeOf(problem)));
  const isDue = hasPassed(told_at) ? opened.length + resolved.length > 0 : hasSpread(told, opened);
  if (!isDue) return { incident: { ...incident, clear_since: null } };
  const ended = new Set(resolved);
  const remaining = told.filter((problem) => !ended.has(problem));
  return {
    incident: { ...incident, told: [...remaining, ...opened], told_at: now, clear_since: null },
    opened,
    resolved,
  };
}

/** An empty answer also ends by being believed, which a reader must not take for a recovery. */
function asResolved(problem: StoredProblem, now: Date): StoredProblem {
  const hasLasted = problem.kind === 'empty_answer' && plus(new Date(problem.since), BELIEVED_AFTER) <= now;
  const message = "YouTube's answer was empty for 3 days. Whatever it still lacked has now been marked as gone.";
  return hasLasted ? { ...problem, message } : problem;
}

/** The incidents as they stand now, and the alerts that get the webhook there: one for each kind and event. */
export function newsOf(
  earlier: Incident[],
  problems: StoredProblem[],
  now: Date,
): { incidents: Incident[]; alerts: Alert[] } {
  const current = groupBy(problems, (problem) => keyOf(causeOf(problem)));
  const incidents = new Map(earlier.map((incident) => [keyOf(incident), incident]));
  const untold = { told: [], told_at: new Date(0), clear_since: null, is_flapping: false };
  for (const cause of problems.map(causeOf))
    if (!incidents.has(keyOf(cause))) incidents.set(keyOf(cause), { ...cause, ...untold });
  const affected = new Set(problems.filter(({ resource }) => resource).map(placeOf));
  const isAffected = (problem: StoredProblem) => affected.has(placeOf(problem));
  const changes = [...incidents].map(([key, incident]) => advance(incident, current.get(key) ?? [], isAffected, now));

  const alerts = (['resolved', 'opened'] as const).flatMap((event) => {
    const byKind = groupBy(
      changes.flatMap((change) => change[event] ?? []),
      ({ kind }) => kind,
    );
    return [...byKind.values()].map((alike) => ({
      event,
      problems: event === 'resolved' ? alike.map((each) => asResolved(each, now)) : alike,
    }));
  });
  return { incidents: changes.flatMap(({ incident }) => incident ?? []), alerts };
}
