import { Migrator } from 'kysely';
import { loadMigrations } from '../../migrations/index.ts';

const TABLES = `
  select table_schema || '.' || table_name as name, string_agg(quote_ident(column_name), ', ') as columns,
    max(column_name) filter (where is_identity = 'YES') as counter
  from information_schema.columns join information_schema.tables using (table_schema, table_name)
  where table_schema in ('youtube', 'analytics', 'pipeline', 'credentials') and table_type = 'BASE TABLE'
    and is_generated = 'NEVER' and table_name !~ '^(migration|code_names)'
  group by 1 order by table_schema || '.' || table_name <> 'pipeline.channels'`;

const FORMER_NAMES = `
  alter table pipeline.video_checks rename surplus to unlisted_count;
  alter table pipeline.video_checks rename steps_taken to walks;
  alter table pipeline.resources rename shortfall to unlisted_count;
  alter table pipeline.playlist_checks rename read_at to walked_at`;

/** Puts a warehouse into the format of an earlier release, by default 0.1.0, with as much of its data as that format can hold. */
export async function rewind({ db, rows, value }, lastMigration = '0010-reporting-operations') {
  const saved = new Map();
  await rows(FORMER_NAMES);
  for (const { name } of await rows(TABLES)) saved.set(name, await value(`select json_agg(t)::text from ${name} as t`));
  await rows('drop schema youtube, analytics, reporting, credentials, pipeline cascade');
  const { error } = await new Migrator({
    db,
    provider: { getMigrations: async () => loadMigrations() },
    migrationTableSchema: 'pipeline',
    migrationTableName: 'migrations',
    migrationLockTableName: 'migration_lock',
  }).migrateTo(lastMigration);
  if (error) throw error;
  await rows('delete from pipeline.settings');
  for (const { name, columns, counter } of await rows(TABLES)) {
    const source = `json_populate_recordset(null::${name}, $1)`;
    await rows(
      `insert into ${name} (${columns}) overriding system value select ${columns} from ${source} on conflict do nothing`,
      [saved.get(name) ?? '[]'],
    );
    if (counter)
      await rows(`select setval(pg_get_serial_sequence('${name}', '${counter}'), max(${counter})) from ${name}`);
  }
}
