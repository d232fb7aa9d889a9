// These pages are made from the product itself. `npm run docs` rewrites them.

import { expect, test } from 'vitest';
import { createProgram } from '../../cli/program/index.ts';
import { DECLARATIONS } from '../../resources/declarations.ts';
import { claimOf } from '../../resources/index.ts';
import { openWorld } from '../support/world.ts';
import { relationsIn } from './catalogue.ts';

const cell = (text) => text.replaceAll('|', '\\|');
const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');

test('every table, view and column for analysts is described, and the data dictionary says the same', async () => {
  const { rows } = await openWorld({ channels: [] });
  const relations = await relationsIn({ rows }, ['youtube', 'reporting', 'analytics', 'pipeline']);
  const functions = await rows(`
    select oid::regproc || '(' || replace(pg_get_function_arguments(oid), 'timestamp with time zone', 'timestamptz') || ')' as name, obj_description(oid) as about
    from pg_proc where pronamespace = 'reporting'::regnamespace order by proname`);
  const inSchema = (wanted) => relations.filter(({ schema }) => schema === wanted);
  const isQueried = ({ name }) => name in DECLARATIONS.analytics.tables;
  const queried = relations.filter(isQueried);
  const described = [...inSchema('reporting'), ...inSchema('youtube'), ...queried];
  expect(
    described.filter(
      ({ about, columns }) => !about?.startsWith('One row per') || columns.some(([, , meaning]) => !meaning),
    ),
  ).toEqual([]);

  const fileOf = (name) => `views/${name.match(/\.(\w+)/)[1]}.sql`;
  const keyOf = (name) => (claimOf(name) ? ` Its key is \`${claimOf(name).key.join(', ')}\`.` : '');
  const inFull = ({ name, about, columns, isView }) =>
    `### ${name}\n\n${about}${keyOf(name)}${isView ? ` Its SQL is in [${fileOf(name)}](../${fileOf(name)}).` : ''}\n\n${table(
      ['Column', 'Type', 'Meaning'],
      columns.map(([column, type, meaning]) => [`\`${column}\``, type, meaning]),
    )}`;
  const inBrief = (title, items) =>
    table(
      [title, 'What it is'],
      items.map(({ name, about }) => [`\`${name}\``, about]),
    );
  const page = [
    '# Data dictionary',
    'Generated from the SQL comments by `npm run docs`. [Analysis](analysis.md) has example queries.',
    '## reporting',
    ...inSchema('reporting').map(inFull),
    '### Functions',
    table(
      ['Function', 'What it is'],
      functions.map(({ name, about }) => [`[\`${name}\`](../${fileOf(name)})`, about]),
    ),
    '## youtube',
    ...inSchema('youtube').map(inFull),
    '## analytics',
    ...queried.map(inFull),
    '### Tables of the Reporting API',
    "Columns have the reports' own names, and `date` is a Pacific day. Other report types get a table when they are first loaded.",
    inBrief(
      'Table',
      inSchema('analytics').filter((table) => !isQueried(table)),
    ),
    '## pipeline',
    "Tubewell's own bookkeeping. Build on `reporting` instead where you can.",
    inBrief('Table', inSchema('pipeline')),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/data-dictionary.md');
});

test('the page of commands is what --help says', async () => {
  const leaves = (command, path) =>
    command.commands.length > 0
      ? command.commands.flatMap((child) => leaves(child, [...path, child.name()]))
      : [{ command, path }];
  const sections = leaves(createProgram(), []).map(({ command, path }) => {
    const help = command.createHelp();
    const rows = [
      ...command.registeredArguments.map((argument) => [`\`${argument.name()}\``, help.argumentDescription(argument)]),
      ...command.options.map((option) => [`\`${option.flags}\``, help.optionDescription(option)]),
    ];
    const summary = command.description().replace(/^./, (first) => first.toUpperCase());
    return [
      `## ${path.join(' ')}`,
      `\`tubewell ${path.join(' ')} ${command.usage()}\``,
      `${summary}.`,
      ...(rows.length > 0 ? [table(['Takes', 'Meaning'], rows)] : []),
    ].join('\n\n');
  });
  const intro = [
    '# Commands',
    'Generated from `--help` by `npm run docs`. Settings are in [.env.example](../.env.example).',
    'Results go to stdout, and progress and errors to stderr. With `--json`, any command prints one JSON value. Put `--` before an id that starts with `-`.',
    table(
      ['Exit code', 'Meaning'],
      [
        ['0', 'Done, also when a resource was skipped with a stated reason'],
        [
          '1',
          'Failed or was cancelled, `verify` found a difference that is older than the last sync, or `--strict` or `--check` found a problem',
        ],
        ['2', 'Wrong usage or configuration, such as a bad key or an unknown channel'],
        ['75', 'Paused for quota. The next `sync`, or `up`, goes on'],
        ['130, 143', 'Stopped by Ctrl-C or SIGTERM. `up` and `worker` exit with 0'],
      ],
    ),
  ];
  await expect(`${[...intro, ...sections].join('\n\n')}\n`).toMatchFileSnapshot('../../docs/commands.md');
});
