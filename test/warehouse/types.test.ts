import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openWorld } from '../support/world.ts';

/** What pg gives for a type. Any other, such as text, a date, a bigint or a numeric, comes as a string. */
const READ_AS = {
  int2: 'number',
  int4: 'number',
  float8: 'number',
  bool: 'boolean',
  timestamptz: 'Date',
  jsonb: 'unknown',
};

/**
 * `Wrong` names each declared column that the database lacks, or has with another type. A type may be narrower, as a
 * status is. Only a table can tell whether a column may be NULL, or has a default.
 */
const CHECK = `
type IsWrong<Declared, Found> = Found extends { type: infer Type; isNullable: infer IsNullable; hasDefault: infer HasDefault }
  ? [NonNullable<SelectType<Declared>>] extends [Type]
    ? unknown extends Declared ? false
      : (null extends SelectType<Declared> ? true : false) extends IsNullable
        ? Declared extends Generated<any> ? (true extends HasDefault ? false : true) : false
        : true
    : true
  : true;
type At<Parent, Name> = Name extends keyof Parent ? Parent[Name] : undefined;
type Wrong = {
  [Table in keyof Tables]: {
    [Column in keyof Tables[Table] & string]: true extends IsWrong<Tables[Table][Column], At<At<Migrated, Table>, Column>> ? \`\${Table}.\${Column}\` : never;
  }[keyof Tables[Table] & string];
}[keyof Tables];
export const wrong: { [Name in Wrong]: true } = {};`;

/** Has tsc compare the table types with a database, and returns its complaints. */
async function complaintsAbout({ rows }) {
  const columns = await rows(`
    select table_schema || '.' || table_name as relation, column_name, udt_name, is_nullable = 'YES' as is_nullable,
      column_default is not null or is_identity = 'YES' as has_default, table_type = 'VIEW' as is_view
    from information_schema.columns join information_schema.tables using (table_schema, table_name)
    where table_schema in ('youtube', 'pipeline', 'credentials', 'reporting', 'analytics')`);
  const relations = {};
  for (const { relation, column_name, udt_name, is_nullable, has_default, is_view } of columns) {
    const type = `${READ_AS[udt_name.replace(/^_/, '')] ?? 'string'}${udt_name.startsWith('_') ? '[]' : ''}`;
    const facts = `{ type: ${type}; isNullable: ${is_view ? 'boolean' : is_nullable}; hasDefault: ${has_default} }`;
    relations[relation] = `${relations[relation] ?? ''} ${column_name}: ${facts};`;
  }
  mkdirSync('node_modules/.cache', { recursive: true });
  const folder = mkdtempSync('node_modules/.cache/types-');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(
    join(folder, 'check.mts'),
    `import type { Generated, SelectType } from 'kysely';
    import type { Tables } from ${JSON.stringify(resolve('warehouse/database.ts'))};
    interface Migrated { ${Object.entries(relations)
      .map(([name, facts]) => `'${name}': {${facts}};`)
      .join('\n')} }
    ${CHECK}`,
  );
  const settings = {
    extends: resolve('tsconfig.json'),
    include: ['check.mts'],
    compilerOptions: {
      noEmit: true,
      noErrorTruncation: true,
      rewriteRelativeImportExtensions: false,
      allowImportingTsExtensions: true,
    },
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(settings));
  return spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', folder], { encoding: 'utf8' })
    .stdout;
}

test('the table types say what the migrated database has', async () => {
  expect(await complaintsAbout(await openWorld({ channels: [] }))).toBe('');
});

test('a column that is renamed, retyped or made nullable is noticed', async () => {
  const world = await openWorld({ channels: [] });
  await world.rows(`
    alter table youtube.videos rename column license to licence;
    alter table pipeline.runs alter column pages type bigint;
    alter table pipeline.gaps alter column detail drop not null;
    alter view reporting.fans rename column fan_name to name`);
  const complaints = await complaintsAbout(world);
  for (const column of [
    'youtube.videos.license',
    'pipeline.runs.pages',
    'pipeline.gaps.detail',
    'reporting.fans.fan_name',
  ])
    expect(complaints).toContain(column);
});
