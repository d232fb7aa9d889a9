import { openSession } from '../../runtime/session.ts';
import { applyRetention, type Finding, RETENTION_DAYS } from '../../warehouse/retention.ts';
import type { Handler } from '../run.ts';
import { table } from '../table.ts';
import { type Consent, confirm } from '../terminal.ts';
import { counted, figure } from '../words.ts';

const tableOf = (findings: Finding[]) =>
  table(
    ['channel', 'table', 'why', 'rows'],
    findings.map((each) => [each.channel_id, each.table, each.cause, figure(each.rows)]),
  );
const total = (findings: Finding[]) =>
  counted(
    findings.reduce((sum, { rows }) => sum + rows, 0),
    'row',
  );

export const retention: Handler<Consent & { delete?: boolean }> = async (scope, options) => {
  const { db } = await openSession(scope);
  const now = new Date();
  const findings = await applyRetention(db, now, false);
  const value = { deleted: false, findings };
  if (findings.length === 0)
    return { value, lines: [`Nothing has gone ${RETENTION_DAYS} days without a refresh, and no grant has ended.`] };
  if (!options.delete || options.dryRun)
    return {
      value,
      lines: [
        ...tableOf(findings),
        '',
        `Nothing was deleted. \`tubewell retention --delete\` deletes these ${total(findings)}.`,
      ],
    };

  await confirm(
    [
      ...tableOf(findings),
      `These ${total(findings)} will be deleted. History, chats and Super Chats cannot be fetched again.`,
    ],
    options,
  );
  const deleted = await applyRetention(db, now, true);
  return { value: { deleted: true, findings: deleted }, lines: [`Deleted ${total(deleted)}.`] };
};
