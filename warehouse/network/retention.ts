// A content owner's rows go when that owner's grant ends, whichever channel they are of.

import { sql } from 'kysely';
import { DAY, plus } from '../../common/time.ts';
import type { Db } from '../database.ts';
import { rowsOf } from '../queries.ts';
import type { Finding } from '../retention.ts';

/**
 * YouTube allows 30 days when a grant ends at Google. The financial reports cannot be had again, and a grant often ends by
 * mishap, so they get most of those days. Signing out is a choice, and gives none.
 */
const GRACE_DAYS = 25;

type File = Record<'content_owner' | 'report_type' | 'day', string>;

const dueFiles = (now: Date) => sql<File>`
  select content_owner, report_type, day from pipeline.content_owner_files as f join pipeline.content_owners using (content_owner)
  where grant_ended_at is not null and (is_signed_out or not is_financial or grant_ended_at < ${plus(now, -GRACE_DAYS * DAY)})`;

const rowsOfFile = ({ content_owner, report_type, day }: File) =>
  sql`${sql.id('analytics', report_type)} where content_owner = ${content_owner} and file_day = ${day}`;

/** One file to a transaction. It is noted as not loaded, so that a new grant brings back what Google still has. */
const deleteFile = (db: Db, file: File, now: Date) =>
  db.transaction().execute(async (trx) => {
    const { content_owner, report_type, day } = file;
    const { numAffectedRows } = await sql`
      update pipeline.content_owner_files set created_at = 'epoch', row_count = 0
      where (content_owner, report_type, day) = (${content_owner}, ${report_type}, ${day}) and (content_owner, report_type, day) in (${dueFiles(now)})`.execute(
      trx,
    );
    return numAffectedRows ? Number((await sql`delete from ${rowsOfFile(file)}`.execute(trx)).numAffectedRows) : 0;
  });

const countFile = async (db: Db, file: File) =>
  (await rowsOf(db, sql<{ rows: number }>`select count(*)::int as rows from ${rowsOfFile(file)}`))[0]?.rows ?? 0;

export async function applyNetworkRetention(db: Db, now: Date, shouldDelete: boolean): Promise<Finding[]> {
  const findings = new Map<string, Finding>();
  for (const file of await rowsOf(db, sql<File>`${dueFiles(now)} and row_count > 0 order by 1, 2, 3`)) {
    const [{ content_owner }, table] = [file, `analytics.${file.report_type}`];
    const rows = await (shouldDelete ? deleteFile(db, file, now) : countFile(db, file));
    const earlier = findings.get(`${content_owner} ${table}`)?.rows ?? 0;
    if (rows > 0)
      findings.set(`${content_owner} ${table}`, {
        channel_id: null,
        content_owner,
        table,
        cause: 'grant ended',
        rows: earlier + rows,
      });
  }
  return [...findings.values()];
}
