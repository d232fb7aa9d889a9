import { readFileSync } from 'node:fs';
import { buildAnalysisIndexes } from '../warehouse/youtube/analysis-indexes.ts';
import { medianOf, withRig } from './rig.ts';

/** One large channel, written straight into the tables. */
export async function fillWarehouse({ pool, db }, more = '') {
  await pool.query(readFileSync('bench/views.sql', 'utf8') + more);
  await buildAnalysisIndexes(db);
  await pool.query('vacuum analyze');
  await pool.query('checkpoint');
  return pool;
}

/** The server's time to work out every column of every row of each view, for one channel. */
export const views = () =>
  withRig({ channels: [] }, async ({ open }) => {
    const pool = await fillWarehouse(await open());
    const { rows } = await pool.query(`
      select table_name as name from information_schema.columns join information_schema.views using (table_schema, table_name)
      where table_schema = 'reporting' and column_name = 'channel_id' order by 1`);
    const figures = {};
    for (const name of [...rows.map((row) => row.name), "search_comments('word77')"]) {
      const explain = async () =>
        (
          await pool.query(
            `explain (analyze, timing off, format json) select * from reporting.${name} where channel_id = 'UCbench'`,
          )
        ).rows[0]['QUERY PLAN'][0];
      figures[name] = {
        rows: (await explain()).Plan['Actual Rows'],
        seconds: await medianOf(3, async () => (await explain())['Execution Time'] / 1000),
      };
    }
    return figures;
  });
