import { counted, moment } from '../common/words.ts';
import { groupProblems } from '../runtime/problem-words.ts';
import type { Problem } from '../warehouse/reporting/problems.ts';

/** With three lines each and a heading, these fit a screen of 24. */
export const PROBLEMS_ON_A_SCREEN = 5;

export function problemLines(problems: Problem[], most = PROBLEMS_ON_A_SCREEN): string[] {
  const groups = groupProblems(problems);
  const lines = groups
    .slice(0, most)
    .flatMap(({ subject, since, message, cure }) => [
      `Problem since ${moment(since)}. ${subject}`,
      `  ${message}`,
      `  ${cure}`,
    ]);
  const rest = groups.length - most;
  return rest > 0
    ? [...lines, `\`tubewell status --all\` and reporting.problems have ${counted(rest, 'more problem')}.`]
    : lines;
}
