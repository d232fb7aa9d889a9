import { counted } from '../../common/words.ts';
import { openSession } from '../../runtime/session.ts';
import { updateChannels } from '../../warehouse/pipeline/channels.ts';
import { concerning, problemsAt } from '../../warehouse/reporting/problems.ts';
import { registeredChannels } from '../choose-channels.ts';
import { problemLines } from '../problem-lines.ts';
import type { Handler } from '../run.ts';

export const dismiss: Handler<{ channels: string[] }> = async (scope, { channels }) => {
  const { db } = await openSession(scope);
  const now = new Date();
  const ids = (await registeredChannels(db, channels)).map(({ channel_id }) => channel_id);
  const before = concerning(await problemsAt(db, now), ids);
  await updateChannels(db, ids, { dismissed_at: now });
  const left = concerning(await problemsAt(db, now), ids);
  const dismissed = before.length - left.length;
  return {
    value: { dismissed, problems: left },
    lines: [
      `Dismissed ${counted(dismissed, 'problem')}. What is missing stays in reporting.open_gaps.`,
      ...(left.length > 0 ? ['These end only when they are cured.', ...problemLines(left)] : []),
    ],
  };
};
