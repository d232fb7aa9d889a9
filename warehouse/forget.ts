import { type RawBuilder, sql } from 'kysely';
import { sha256 } from '../common/hash.ts';
import { type ClaimedTable, DATA_TABLES } from '../resources/index.ts';
import type { Db } from './database.ts';
import { forgetInOtherLines } from './network/files.ts';
import { forgetInAlerts } from './pipeline/alerts.ts';
import { noteChannelLeaving } from './pipeline/labels.ts';
import { lockChannels } from './pipeline/lease.ts';
import { mergeUsage } from './pipeline/prune.ts';
import { lockAlerts } from './pipeline/webhooks.ts';
import { countOf, insertRows, names, rehearsable, selectFor } from './queries.ts';
import { belongsTo, tablesWithChannelId } from './retention-rules.ts';

/** Rows erased, by table. */
export type Erased = Record<string, number>;

type Condition = [table: string, where: RawBuilder<unknown>];

async function erase(trx: Db, conditions: Condition[]): Promise<Erased> {
  const erased: Erased = {};
  for (const [table, where] of conditions) {
    const { numAffectedRows } = await sql`delete from ${sql.table(table)} where ${where}`.execute(trx);
    if (numAffectedRows) erased[table] = Number(numAffectedRows);
  }
  return erased;
}

/** Erases everything stored about a channel. The units that it spent stay on the books, without its id. */
export function forgetChannel(db: Db, channelId: string, shouldDelete: boolean): Promise<Erased> {
  return rehearsable(db, shouldDelete, async (trx) => {
    const isIts = (table: string): Condition => [table, sql`channel_id = ${channelId}`];
    // This waits for a content owner's file that is being loaded, and keeps the channel out of all later ones.
    await insertRows(trx, 'pipeline.forgotten_channels', [{ channel_hash: sha256(channelId) }]);
    // Every writer holds one of these rows. Deleting them waits for the writes under way, and stops all later ones.
    const leases = await erase(trx, ['pipeline.channels', 'pipeline.live_captures'].map(isIts));
    const usage = await countOf(selectFor(trx, 'pipeline.quota_usage', channelId));
    await mergeUsage(trx, sql`channel_id = ${channelId}`);
    await lockAlerts(trx);
    await forgetInAlerts(trx, channelId);
    await noteChannelLeaving(trx, channelId);
    await forgetInOtherLines(trx, channelId);
    // The keys of its rows stay for 30 days, so that copies of the warehouse can erase those rows too.
    const tables = (await tablesWithChannelId(trx, ['youtube', 'analytics', 'pipeline', 'credentials'])).filter(
      (table) => table !== 'pipeline.erasures',
    );
    return { ...leases, ...(usage > 0 && { 'pipeline.quota_usage': usage }), ...(await erase(trx, tables.map(isIts))) };
  });
}

/** Erases what a person wrote, bought or joined, and keeps it from being loaded again. */
export function forgetAuthor(db: Db, authorId: string, now: Date, shouldDelete: boolean): Promise<Erased> {
  return rehearsable(db, shouldDelete, async (trx) => {
    // These wait for the writes under way, and make all later ones read the list again.
    await sql`lock table pipeline.forgotten_authors`.execute(trx);
    await lockChannels(trx);
    await trx.updateTable('pipeline.channels').set({ leases: {} }).execute();
    await trx
      .insertInto('pipeline.forgotten_authors')
      .values({ author_hash: sha256(authorId), forgotten_at: now })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    // YouTube still counts their comments; without this they would look like replies that were missed.
    await sql`
      update pipeline.video_checks as c set surplus = surplus + theirs.comments
      from (select video_id, count(*) as comments from youtube.comments where author_channel_id = ${authorId} and removed_at is null group by 1) as theirs
      where c.video_id = theirs.video_id
    `.execute(trx);
    const isTheirs = ({ namesPerson }: ClaimedTable) => sql`${authorId} in (${names([...namesPerson])})`;
    const naming = DATA_TABLES.filter(({ namesPerson }) => namesPerson.length > 0);
    // A row that goes with one of theirs is erased first, while that one can still be found.
    const following = naming.flatMap((parent) =>
      DATA_TABLES.filter(({ goesWith }) => goesWith === parent.name).map(
        ({ name }): Condition => [name, belongsTo(parent.name, isTheirs(parent))],
      ),
    );
    return erase(trx, [
      ...following,
      ...naming.map((table): Condition => [table.name, isTheirs(table)]),
      ['pipeline.rejected_items', sql`channel_id <> ${authorId} and strpos(item::text, ${authorId}) > 0`],
    ]);
  });
}
