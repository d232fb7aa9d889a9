import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { activityNameOf } from '../activities/activity-names.ts';
import { DATA_TABLES, declarationOf, RESOURCES } from '../resources/index.ts';
import { ALL_REPORT_TYPES } from '../resources/report-types.ts';
import { openWorld } from './support/world.ts';

/** Neither comes from YouTube: one is Tubewell's own list, and the user loads the other. */
const UNCLAIMED = ['analytics.code_names', 'reporting.exchange_rates'];
/** The channel itself, and the one whose video is in a playlist. */
const NOT_PEOPLE = ['channel_id', 'video_owner_channel_id'];

async function tablesOfData() {
  const { rows } = await openWorld({ channels: [] });
  const tables = await rows(`
    select c.oid::regclass::text as name,
      array(select attname::text from pg_attribute where attrelid = c.oid and attnum > 0) as columns,
      array(
        select attname::text from pg_constraint, unnest(conkey) with ordinality as k (attnum, place) join pg_attribute using (attnum)
        where conrelid = c.oid and attrelid = c.oid and contype = 'p' order by place
      ) as key
    from pg_class as c
    where relkind in ('r', 'p') and relnamespace::regnamespace::text !~ '^(pg_|information_|pipeline$|credentials$)'`);
  return tables.filter(({ name }) => !UNCLAIMED.includes(name));
}

const claimsOf = (table) => DATA_TABLES.filter(({ name }) => name === table);

test('every table of data is claimed by one resource, and every claim is of a table', async () => {
  const names = (await tablesOfData()).map(({ name }) => name);
  expect(
    names.filter((name) => claimsOf(name).length !== 1),
    'declare these in resources/declarations.ts',
  ).toEqual([]);
  const madeLater = ALL_REPORT_TYPES.map((type) => `analytics.${type}`);
  expect(DATA_TABLES.filter(({ name }) => ![...names, ...madeLater].includes(name))).toEqual([]);
});

test("a declaration has its table's key, its mark of removal, and every column that names a person", async () => {
  for (const { name, columns, key } of await tablesOfData()) {
    const [claim] = claimsOf(name);
    expect({ name, key: claim?.key, removal: claim?.removal, namesPerson: claim?.namesPerson }).toEqual({
      name,
      key,
      removal: columns.find((column) => ['removed_at', 'left_at'].includes(column)),
      namesPerson: columns.filter((column) => column.endsWith('channel_id') && !NOT_PEOPLE.includes(column)),
    });
    // `forget channel` and `retention` find a channel's rows by it.
    expect(columns, name).toContain('channel_id');
  }
});

test("a table goes only with one that is claimed, and `status` counts a resource's own table", () => {
  expect(DATA_TABLES.filter(({ goesWith }) => goesWith && claimsOf(goesWith)[0]?.key.length !== 1)).toEqual([]);
  const strays = RESOURCES.map(declarationOf).filter(({ countedIn, tables }) => countedIn && !(countedIn in tables));
  expect(strays.map(({ countedIn }) => countedIn)).toEqual(['pipeline.report_days']);
});

// A resource that the order leaves out stays due, so its run would never end.
test('every resource has a place in the order, with its own activity', () => {
  const order = readFileSync('workflows/sync-channel.ts', 'utf8');
  const lacking = RESOURCES.filter((resource) => !order.includes(`load('${resource}', ${activityNameOf(resource)}`));
  expect(lacking, 'add these to loadInOrder in workflows/sync-channel.ts').toEqual([]);
});
