import { sql } from 'kysely';
import { groupBy } from '../common/lists.ts';
import { DAY, plus } from '../common/time.ts';
import { DATA_TABLES } from '../resources/index.ts';
import type { Db } from './database.ts';
import { applyNetworkRetention } from './network/retention.ts';
import { lockChannel } from './pipeline/lease.ts';
import { rowsOf } from './queries.ts';
import { forgetReadings, parentIfCurrent } from './refetch.ts';
import { type Cause, foreseenBy, type Rule, rulesFor } from './retention-rules.ts';

export const RETENTION_DAYS = 30;

/** The rows that are found at a time, without a lock, and those that are deleted in one transaction. */
const ROWS = { found: 100_000, deleted: 2000 };

export interface Finding {
  /** Null for a content owner's reports, which are counted by that owner. */
  channel_id: string | null;
  content_owner?: string;
  table: string;
  cause: Cause;
  rows: number;
}

/** It only reads, and holds up no writer. */
async function foresee(db: Db, rules: Rule[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [place, rule] of rules.entries()) {
    const { table, cause } = rule;
    const counts = sql<{ channel_id: string; rows: number }>`
      select channel_id, count(*)::int as rows from ${sql.table(table)} as t where ${foreseenBy(rule, rules.slice(0, place))} group by 1 order by 1`;
    for (const { channel_id, rows } of await rowsOf(db, counts)) findings.push({ channel_id, table, cause, rows });
  }
  return findings;
}

/** Deletes the rows at these addresses that the rule still picks, and notes in the same transaction that they must be read again. */
function deleteStep(db: Db, { table, where }: Rule, channel_id: string, addresses: string[], now: Date, limit: Date) {
  const claim = DATA_TABLES.find(({ name }) => name === table);
  return db.transaction().execute(async (trx) => {
    // Every commit of a sync locks its channel first, so none can come between a deletion and its being made known.
    await lockChannel(trx, channel_id).execute();
    const deletion = sql<{ rows: number; parents: string[] | null }>`
      with deleted as (
        delete from ${sql.table(table)} as t where ctid = any (${addresses}::tid[]) and channel_id = ${channel_id} and (${where})
        returning ${parentIfCurrent(claim)} as parent
      )
      select count(*)::int as rows, array_agg(distinct parent) filter (where parent is not null) as parents from deleted`;
    const [{ rows = 0, parents = null } = {}] = await rowsOf(trx, deletion);
    if (claim && rows > 0) await forgetReadings(trx, { channel_id, table: claim, parents: parents ?? [], now, limit });
    return rows;
  });
}

/** Short steps, each under one channel's lock, so that Super Chats and syncs go on between them. */
async function deleteBy(db: Db, rule: Rule, now: Date, limit: Date): Promise<Finding[]> {
  const { table, cause, where } = rule;
  const deleted = new Map<string, number>();
  // A video's days are worked out again at each step that has its statistics, so those are kept together.
  const order = table === 'youtube.video_statistics' ? sql`order by video_id` : sql``;
  const search = sql<{ channel_id: string; address: string }>`
    select channel_id, ctid::text as address from ${sql.table(table)} as t where ${where} ${order} limit ${ROWS.found}`;
  for (let mayHaveMore = true; mayHaveMore; ) {
    const found = await rowsOf(db, search);
    for (const [channelId, rows] of groupBy(found, ({ channel_id }) => channel_id))
      for (let from = 0; from < rows.length; from += ROWS.deleted) {
        const addresses = rows.slice(from, from + ROWS.deleted).map(({ address }) => address);
        deleted.set(
          channelId,
          (deleted.get(channelId) ?? 0) + (await deleteStep(db, rule, channelId, addresses, now, limit)),
        );
      }
    mayHaveMore = found.length === ROWS.found;
  }
  const counts = [...deleted].filter(([, rows]) => rows > 0).sort(([a], [b]) => (a < b ? -1 : 1));
  return counts.map(([channel_id, rows]) => ({ channel_id, table, cause, rows }));
}

/** What YouTube's storage rules ask to be deleted as of `now`. Nothing is deleted unless `shouldDelete`. */
export async function applyRetention(db: Db, now: Date, shouldDelete: boolean): Promise<Finding[]> {
  const limit = plus(now, -RETENTION_DAYS * DAY);
  const rules = await rulesFor(db, limit);
  const ofNetworks = await applyNetworkRetention(db, now, shouldDelete);
  if (!shouldDelete) return [...(await foresee(db, rules)), ...ofNetworks];
  const findings: Finding[] = [];
  for (const rule of rules) findings.push(...(await deleteBy(db, rule, now, limit)));
  return [...findings, ...ofNetworks];
}
