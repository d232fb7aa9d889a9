import { timeToDeleteBy } from '../../activities/true-time.ts';
import { sumOf } from '../../common/lists.ts';
import { counted, figure } from '../../common/words.ts';
import { openContext } from '../../runtime/context.ts';
import { openSession } from '../../runtime/session.ts';
import { applyRetention, type Finding, RETENTION_DAYS } from '../../warehouse/retention.ts';
import type { Handler } from '../run.ts';
import { tableOf } from '../table.ts';
import { type Consent, confirm } from '../terminal.ts';

const rowsIn = ({ rows }: Finding) => rows;
const cellsOf = ({ channel_id, content_owner, table, cause, rows }: Finding) => [
  channel_id ?? `content owner ${content_owner}`,
  table,
  cause,
  figure(rows),
];
const listed = (findings: Finding[]) => tableOf(['channel', 'table', 'why', 'rows'], findings, cellsOf);
const total = (findings: Finding[]) => counted(sumOf(findings, rowsIn), 'row');

export const retention: Handler<Consent & { delete?: boolean }> = async (scope, options) => {
  const session = await openSession(scope);
  const { db } = session;
  const { now, notice } = await timeToDeleteBy(await openContext(session, { spendsNothing: true }));
  if (notice) scope.say(notice);
  const findings = await applyRetention(db, now, false);
  const value = { deleted: false, findings };
  if (findings.length === 0)
    return { value, lines: [`Nothing has gone ${RETENTION_DAYS} days without a refresh, and no grant has ended.`] };
  const howTo = `\`tubewell retention --delete\` deletes these ${total(findings)}.`;
  if (!options.delete || options.dryRun)
    return { value, lines: [...listed(findings), '', `Nothing was deleted. ${howTo}`] };

  const warning = `These ${total(findings)} will be deleted. History, chats, Super Chats and financial reports cannot be fetched again.`;
  await confirm([...listed(findings), warning], options);
  const deleted = await applyRetention(db, now, true);
  return { value: { deleted: true, findings: deleted }, lines: [`Deleted ${total(deleted)}.`] };
};
