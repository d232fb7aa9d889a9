import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { recipeFor } from '../test/support/recipe.ts';
import { analystAccess } from '../warehouse/credentials/analyst.ts';
import { listReaders, readerAccess, storeReader } from '../warehouse/credentials/readers.ts';
import { connect } from '../warehouse/database.ts';
import { addLabel } from '../warehouse/pipeline/labels.ts';
import { buildAnalysisIndexes } from '../warehouse/youtube/analysis-indexes.ts';
import { withRig } from './rig.ts';

/** One large channel, written straight into the tables. */
export async function fillWarehouse({ pool, db }, more = '') {
  await pool.query(readFileSync('bench/views.sql', 'utf8') + more);
  await buildAnalysisIndexes(db);
  await pool.query('vacuum analyze');
  await pool.query('checkpoint');
  return pool;
}

async function connectedAs(url) {
  const client = await connect(url);
  const plan = async (query) =>
    (await client.query(`explain (analyze, timing off, format json) ${query}`)).rows[0]['QUERY PLAN'][0];
  return { client, plan };
}

/** The server's time to work out every column of every row of each view, for one channel: as the analyst, and as a client's reader. */
export const views = () =>
  withRig({ channels: [] }, async ({ open }) => {
    const session = await open();
    const { db, vault } = session;
    const pool = await fillWarehouse(session);
    const { rows } = await pool.query(`
      select table_name as name from information_schema.columns join information_schema.views using (table_schema, table_name)
      where table_schema = 'reporting' and column_name = 'channel_id' order by 1`);
    const videoIds = (await pool.query('select video_id from youtube.videos limit 100')).rows.map(
      (row) => row.video_id,
    );
    await addLabel(db, 'bench', { channelIds: ['UCbench'], videoIds });
    await storeReader(db, 'bench', ['bench']);
    const analyst = await connectedAs((await analystAccess(session, vault)).url);
    const reader = await connectedAs((await readerAccess(session, vault, (await listReaders(db))[0])).url);
    const figures = {};
    for (const name of [...rows.map((row) => row.name), "search_comments('word77')"]) {
      const query = `select * from reporting.${name} where channel_id = 'UCbench'`;
      const count = (await reader.plan(query)).Plan['Actual Rows'];
      // The two take turns, since the machine's speed drifts. A quick view gets more turns.
      const turns = [];
      const until = performance.now() + 1000;
      while (turns.length < 3 || performance.now() < until)
        turns.push([await analyst.plan(query), await reader.plan(query)]);
      const median = (who) =>
        turns.map((plans) => plans[who]['Planning Time'] + plans[who]['Execution Time']).sort((a, b) => a - b)[
          turns.length >> 1
        ];
      figures[name] = { rows: count, analystMs: median(0), readerMs: median(1), ratio: median(1) / median(0) };
    }
    await Promise.all([analyst.client.end(), reader.client.end()]);
    return figures;
  });

/** The documented recipe on a million comments: a first copy, and then an increment of changes that lie all over the table. */
export const increment = () =>
  withRig({ channels: [] }, async ({ open }) => {
    const session = await open();
    const pool = await fillWarehouse(session);
    const recipe = recipeFor();
    await pool.query(`create schema mine; ${recipe.setUp}`);
    async function read() {
      const [client, startedAt] = [await connect(session.url), performance.now()];
      const commentsRead = await recipe.rowsRead(client);
      await client.end();
      return { seconds: (performance.now() - startedAt) / 1000, commentsRead };
    }
    const first = await read();
    await pool.query(`update youtube.comments set like_count = like_count + 1 where comment_id < '004';
      delete from youtube.comments where comment_id > 'fff'`);
    const figures = { 'first copy': first, 'about 1,000 changed and 250 erased': await read() };
    assert.equal((await pool.query(recipe.difference)).rows[0].rows, 0);
    return figures;
  });
