// Which rows YouTube's storage rules ask to be deleted.

import { type RawBuilder, sql } from 'kysely';
import type { KeptFor } from '../resources/declaration.ts';
import { type ClaimedTable, claimOf, DATA_TABLES, type DataTable, OWNER_RESOURCES } from '../resources/index.ts';
import type { Db } from './database.ts';
import { anyOf, names, rowsOf } from './queries.ts';
import { FILE_LEVEL } from './youtube/members.ts';

export type Cause = 'not refreshed' | 'grant ended';

type Test = RawBuilder<unknown>;

export interface Rule {
  table: DataTable | 'pipeline.rejected_items';
  cause: Cause;
  /** Picks rows of `table`, which is aliased `t`. */
  where: Test;
}

export async function tablesWithChannelId(db: Db, schemas: string[]): Promise<string[]> {
  const query = sql<{ name: string }>`
    select c.relnamespace::regnamespace::text || '.' || c.relname as name
    from pg_class as c join pg_attribute as a on a.attrelid = c.oid and a.attname = 'channel_id'
    where c.relkind = 'r' and c.relnamespace::regnamespace::text = any (${schemas}::text[])
    order by 1`;
  const rows = await rowsOf(db, query);
  return rows.map(({ name }) => name);
}

/** Picks the rows that hold the key of one of the `parent`'s rows for which `test` is true. */
export function belongsTo(parent: string, test: Test): Test {
  const key = names([...claimOf(parent).key]);
  return sql`${key} in (select ${key} from ${sql.table(parent)} as t where ${test})`;
}

/** What the owner brought in a file is no data of the API's, and could not be brought again. */
const IMPORTED: Partial<Record<Rule['table'], Test>> = {
  'youtube.members': sql`t.source = 'file'`,
  'youtube.member_levels': sql`t.spell_id in (select spell_id from youtube.members where source = 'file')`,
  'youtube.membership_levels': sql`starts_with(t.level_id, ${FILE_LEVEL})`,
};

const IS_PRIVATE = {
  'youtube.videos': sql`privacy_status = 'private'`,
  'youtube.playlists': sql`privacy_status <> 'public'`,
};

const grantEnded = sql`t.channel_id in (select channel_id from pipeline.channels where grant_ended_at is not null)`;
const hasGrant = sql`t.channel_id in (
  select channel_id from pipeline.channels where grant_ended_at is null
    and channel_id in (select channel_id from credentials.grants union select channel_id from credentials.environment_owners))`;

/** Picks the rows that are older than their table may keep them, or whose parent is gone. */
function expiredIn(table: ClaimedTable, limit: Date): Test | undefined {
  const { name, resource, key, removal = 'removed_at' } = table;
  const writtenAt = key.includes('observed_at') ? 'observed_at' : 'changed_at';
  const some = (other: string, column = '', test: Test = sql`true`) =>
    sql`exists (select from ${sql.table(other)} as o where o.${sql.id(column)} = t.${sql.id(column)} and ${test})`;
  // An unchanged row is not rewritten, so its age is that of the last reading that covered it. A removed row is never read again.
  const unless = (checks: string, column: string, isRecent: Test) =>
    sql`t.changed_at < ${limit} and (t.${sql.id(removal)} is not null or not ${some(checks, column, isRecent)})`;
  const unlisted = unless(
    'pipeline.resources',
    'channel_id',
    sql`resource = ${resource} and read_whole_at >= ${limit}`,
  );
  const isOld: Record<KeptFor, Test | undefined> = {
    ever: undefined,
    '30Days': sql`greatest(t.${sql.id(writtenAt)}, t.${sql.id(table.happenedAt ?? writtenAt)}) < ${limit}`,
    '30DaysOnceReplaced': some(name, key[0], sql`o.observed_at > t.observed_at and o.observed_at < ${limit}`),
    whileListed: unlisted,
    whileVideoRead: unless('pipeline.video_checks', 'video_id', sql`read_at >= ${limit}`),
    // If the videos are skipped, a comment may have no stored video. The channel-wide listing covers it.
    whileVideoWalked: sql`case when ${some('pipeline.video_checks', 'video_id')} then ${unless('pipeline.video_checks', 'video_id', sql`walked_at >= ${limit}`)} else ${unlisted} end`,
    whileCaptionsListed: unless('pipeline.video_checks', 'video_id', sql`captions_read_at >= ${limit}`),
    whilePlaylistListed: unless('pipeline.playlist_checks', 'playlist_id', sql`read_at >= ${limit}`),
  };
  const old = table.isKeptWhileGranted ? sql`not ${hasGrant} and ${isOld[table.keptFor]}` : isOld[table.keptFor];
  const isOrphan = table.goesWith && sql`not ${some(table.goesWith, claimOf(table.goesWith).key[0])}`;
  return old && isOrphan ? sql`${old} or ${isOrphan}` : (old ?? isOrphan);
}

const inSignedInNetwork = sql`t.channel_id in (
  select channel_id from pipeline.managed_channels join pipeline.content_owners using (content_owner) where not has_left and grant_ended_at is null)`;

function privateIn({ access, privateWith, resource }: ClaimedTable): Test | undefined {
  // A content owner's grant covers these, whatever has become of the channel's own.
  if (resource === 'analytics') return sql`${grantEnded} and not ${inSignedInNetwork}`;
  if (access !== 'public') return grantEnded;
  return privateWith && sql`${grantEnded} and ${belongsTo(privateWith, IS_PRIVATE[privateWith])}`;
}

/** The rules, in the order in which they are applied. */
export async function rulesFor(db: Db, limit: Date): Promise<Rule[]> {
  // A report's table is made when its first file comes.
  const existing = await tablesWithChannelId(db, ['youtube', 'analytics']);
  // A private video's comments are found by the video, so they go before it. What goes with a row is found once that has gone.
  const placeOf = ({ name, privateWith, goesWith }: ClaimedTable) => (goesWith ? 2 : Number(privateWith === name));
  const tables = DATA_TABLES.filter(({ name, isOfNetwork }) => existing.includes(name) && !isOfNetwork).sort(
    (a, b) => placeOf(a) - placeOf(b),
  );
  const rejected = 'pipeline.rejected_items';
  const rules: Rule[] = [];
  const add = (table: Rule['table'], cause: Cause, test: Test | undefined) => {
    if (test) rules.push({ table, cause, where: sql`(${test}) and not ${IMPORTED[table] ?? sql`false`}` });
  };
  for (const table of tables) add(table.name, 'grant ended', privateIn(table));
  add(rejected, 'grant ended', sql`${grantEnded} and t.resource = ${anyOf(OWNER_RESOURCES)}`);
  for (const table of tables) add(table.name, 'not refreshed', expiredIn(table, limit));
  add(rejected, 'not refreshed', sql`t.rejected_at < ${limit}`);
  return rules;
}

/** Picks the rows that a rule would delete once the rules before it had run, while none of them has. */
export function foreseenBy({ table, cause, where }: Rule, earlier: Rule[]): Test {
  const deletedFrom = (name: string) => {
    const tests = earlier.filter((rule) => rule.table === name).map((rule) => sql`(${rule.where})`);
    return sql`(${sql.join([sql`false`, ...tests], sql` or `)})`;
  };
  const parent = cause === 'not refreshed' && DATA_TABLES.find(({ name }) => name === table)?.goesWith;
  const losesParent = parent ? belongsTo(parent, deletedFrom(parent)) : sql`false`;
  return sql`((${where}) or ${losesParent}) and ${deletedFrom(table)} is not true`;
}
