// Figures that are old, blocked or still loading look like any others, so the page says at its top which they are.

import { groupBy } from '../../common/lists.ts';
import { groupProblems } from '../../runtime/problem-words.ts';
import type { Problem } from '../../warehouse/reporting/problems.ts';
import { fullDay } from '../figures.ts';

interface Freshness {
  resource: string;
  state: string;
  /** When it was last known to be current, as a day and a time. */
  checked: string | null;
}

const inWords = (resources: string[]) => resources.map((resource) => resource.replace('_', ' ')).join(', ');
const namesOf = (rows: Freshness[]) => inWords(rows.map(({ resource }) => resource));

export function cautionsForOperator(resources: Freshness[], problems: Problem[]): string[] {
  const loading = resources.filter(({ state, checked }) => !checked && ['backfilling', 'stopped'].includes(state));
  return [
    ...groupProblems(problems).map(({ resources, message, cure }) =>
      [resources.length > 0 ? `Concerning ${inWords(resources)}:` : [], message, cure].flat().join(' '),
    ),
    ...(loading.length > 0
      ? [`Not fully loaded yet: ${namesOf(loading)}. Run \`tubewell sync\`, then make the report again.`]
      : []),
  ];
}

/** A client is told what is old or missing, and nothing of why or of the cure. No words of a problem are passed on. */
export function cautionsForClient(resources: Freshness[], problems: Problem[], isStillSynced: boolean): string[] {
  const isStale = ({ resource }: Freshness) =>
    problems.some((problem) => problem.resource === resource && ['stale', 'channel_gone'].includes(problem.kind));
  const isKeptUp = (row: Freshness) => isStillSynced && ['current', 'syncing'].includes(row.state) && !isStale(row);
  const behind = resources.filter((row) => !isKeptUp(row) && (row.checked || row.state !== 'skipped'));
  return [...groupBy(behind, ({ checked }) => checked?.slice(0, 10))].map(([day, rows]) =>
    day
      ? `Some data is stale: ${namesOf(rows)}. It was last brought up to date on ${fullDay(day)}, so later changes are missing.`
      : `Some data is not fully loaded: ${namesOf(rows)}. Its figures may be too low, or missing.`,
  );
}
