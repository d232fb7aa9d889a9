// dbt's sources and the library's types come from the same comments as the data dictionary. `npm run docs` rewrites them.
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { DATA_TABLES, RESOURCES } from '../../resources/index.ts';
import { changeKeyOf } from '../../warehouse/change-log.ts';
import { openWorld } from '../support/world.ts';
import { relationsIn } from './catalogue.ts';

const NOTICE = 'Generated from the SQL comments by `npm run docs`.';
const SCHEMAS = {
  youtube: 'The rows as the YouTube Data API gave them. Deleted things stay, with removed_at set.',
  analytics: "An owner's figures, from the Analytics API and the Reporting API.",
  reporting: 'Views for analysis.',
};

const relations = async () => relationsIn(await openWorld({ channels: [] }), Object.keys(SCHEMAS));

/** A row that has not changed is not written again, so freshness goes by when its resource was last found current. */
const freshnessOf = (resource) => ({
  loaded_at_query: `select coalesce(max(checked_at), now()) from reporting.freshness where resource = '${resource}' and state <> 'skipped'`,
  freshness: { warn_after: { count: 2, period: 'day' }, error_after: { count: 7, period: 'day' } },
});

function sourceOf({ name, about, columns }) {
  const claim = DATA_TABLES.find((table) => table.name === name);
  const key = claim?.key ?? [];
  const testsOf = (column) =>
    (key.length === 1 ? ['unique', 'not_null'] : ['not_null']).filter(() => key.includes(column));
  return {
    name: name.split('.')[1],
    description: about,
    ...(claim && {
      config: {
        meta: { key: [...changeKeyOf(claim)] },
        ...(claim.resource !== 'live_chat' && freshnessOf(claim.resource)),
      },
    }),
    ...(key.length > 1 && { data_tests: [{ unique: { column_name: `(${key.join(', ')})` } }] }),
    columns: columns.map(([column, type, meaning]) => ({
      name: column,
      data_type: type,
      ...(meaning && { description: meaning }),
      ...(key.includes(column) && { data_tests: testsOf(column) }),
    })),
  };
}

test("dbt's sources say what the database does", async () => {
  const all = await relations();
  for (const [name, description] of Object.entries(SCHEMAS)) {
    const sources = [{ name, description, tables: all.filter(({ schema }) => schema === name).map(sourceOf) }];
    await expect(`# ${NOTICE}\n${stringify({ version: 2, sources }, { lineWidth: 0 })}`).toMatchFileSnapshot(
      `../../dbt/models/sources/${name}.yml`,
    );
  }
});

/** What the library gives for a type. Any other, such as a date, a bigint or a numeric, comes as a string. */
const READ_AS = {
  smallint: 'number',
  integer: 'number',
  'double precision': 'number',
  boolean: 'boolean',
  timestamptz: 'Date',
  jsonb: 'unknown',
};

function fieldOf([column, type, meaning, isNeverNull]) {
  const readAs = `${READ_AS[type.replace('[]', '')] ?? 'string'}${type.endsWith('[]') ? '[]' : ''}`;
  const field = `    ${column}: ${readAs}${isNeverNull || readAs === 'unknown' ? '' : ' | null'};`;
  return meaning ? [`    /** ${meaning} */`, field] : [field];
}

test("the library's types say what the database does", async () => {
  const lines = [
    `// ${NOTICE}`,
    '',
    'export type Resource =',
    `${RESOURCES.map((name) => `  | '${name}'`).join('\n')};`,
    '',
    "/** The tables and views, for kysely. Postgres cannot tell whether a view's column may be NULL, so each is typed as if it may. */",
    'export interface Warehouse {',
    ...(await relations()).flatMap(({ name, about, columns }) => [
      `  /** ${about} */`,
      `  '${name}': {`,
      ...columns.flatMap(fieldOf),
      '  };',
    ]),
    '}',
  ];
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('../../library/tables.ts');
});
