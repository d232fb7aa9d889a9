import { PROBLEM_KINDS, type ProblemKind } from '../../common/problems.ts';
import { type Choice, choosesAny, registeredChannels } from '../../runtime/choose-channels.ts';
import { groupProblems } from '../../runtime/problem-words.ts';
import { openSession } from '../../runtime/session.ts';
import { dismissProblems, undoDismissals } from '../../warehouse/pipeline/dismissals.ts';
import { concerning, type Problem, problemsAt } from '../../warehouse/reporting/problems.ts';
import { problemLines } from '../problem-lines.ts';
import type { Handler } from '../run.ts';

const keyOf = ({ channel_id, resource, kind }: Problem) => `${channel_id} ${resource} ${kind}`;

export const dismiss: Handler<Choice & { kind?: ProblemKind; undo?: boolean }> = async (scope, options) => {
  const { kind, undo } = options;
  const { db } = await openSession(scope);
  const now = new Date();
  const channelIds = (await registeredChannels(db, options)).map(({ channel_id }) => channel_id);
  const dismissal = { channelIds, kinds: kind ? [kind] : PROBLEM_KINDS, isForAll: !choosesAny(options) };
  const before = concerning(await problemsAt(db, now), channelIds);
  await (undo ? undoDismissals(db, dismissal) : dismissProblems(db, dismissal, now));
  const problems = concerning(await problemsAt(db, now), channelIds);
  const left = new Set(problems.map(keyOf));
  const dismissed = before.filter((problem) => !left.has(keyOf(problem)));
  const said = groupProblems(dismissed).map(({ subject, message }) => `Dismissed. ${subject}. ${message}`);
  const nothing = undo ? 'Nothing counts as dismissed any more.' : 'There was nothing that could be dismissed.';
  return {
    value: { dismissed, problems },
    lines: [...(said.length > 0 ? said : [nothing]), ...(problems.length > 0 ? ['', ...problemLines(problems)] : [])],
  };
};
