// The list of problems in few words, for a terminal or an alert. An outage gives thousands of rows that all say the same.

import { distinctBy, groupBy } from '../common/lists.ts';
import { hasOwnCause } from '../common/problems.ts';
import { counted } from '../common/words.ts';
import type { Problem } from '../warehouse/reporting/problems.ts';

const MOST_NAMES = 3;

export interface ProblemGroup extends Pick<Problem, 'kind' | 'since' | 'message' | 'cure'> {
  /** The channels and resources that it concerns. */
  subject: string;
  resources: string[];
}

/** Makes a channel's own words safe for where they are shown. */
export type Quote = (text: string) => string;

function subjectOf(problems: Problem[], resources: string[], quote: Quote): string {
  const channels = distinctBy(problems, ({ channel_id }) => channel_id).filter(({ channel_id }) => channel_id);
  const names = channels.slice(0, MOST_NAMES).map(({ title, handle, channel_id }) => {
    const key = handle ?? channel_id ?? '';
    return quote(title ? `${title} (${key})` : key);
  });
  const more = channels.length > MOST_NAMES ? ` and ${counted(channels.length - MOST_NAMES, 'more channel')}` : '';
  const named = names.length > 0 ? names.join(', ') + more : 'The warehouse';
  return resources.length > 0 ? `${named}: ${resources.join(', ')}` : named;
}

/** Without its channel, a cure's command covers all channels. */
const cureForAll = ({ cure, channel_id, kind }: Problem) =>
  hasOwnCause(kind) || kind === 'unreadable' ? cure : cure.replaceAll(` ${channel_id}`, '');

/** Joins the rows that say the same. The first group of each kind comes before any kind's second, so a short list shows every kind. */
export function groupProblems(problems: Problem[], quote: Quote = (text) => text): ProblemGroup[] {
  const alike = groupBy(problems, (problem) => `${problem.kind} ${problem.message} ${cureForAll(problem)}`);
  const groups = [...alike.values()].map((rows): ProblemGroup => {
    const first = rows[0] as Problem;
    const isOneChannel = rows.every(({ channel_id }) => channel_id === first.channel_id);
    const { kind, since, message } = first;
    const resources = [...new Set(rows.flatMap(({ resource }) => resource ?? []))];
    return {
      kind,
      since,
      message,
      cure: isOneChannel ? first.cure : cureForAll(first),
      resources,
      subject: subjectOf(rows, resources, quote),
    };
  });
  const firsts = new Set([...groupBy(groups, ({ kind }) => kind).values()].map(([first]) => first));
  return [...groups.filter((group) => firsts.has(group)), ...groups.filter((group) => !firsts.has(group))];
}

/** A group on one line, where there is no room for its time. */
export const sentenceOf = ({ subject, message, cure }: ProblemGroup): string => `${subject}. ${message} ${cure}`;
