import { readFileSync } from 'node:fs';

const [SET_UP, INCREMENT] = [...readFileSync('docs/reading-changes.md', 'utf8').matchAll(/```pgsql\n([^`]+)```/g)].map(
  ([, text]) => text,
);

/** The documented recipe, with another table's name and key put in as that page says. */
export function recipeFor(table = 'youtube.comments', key = ['comment_id']) {
  const copy = `mine.${table.replace('.', '_')}`;
  const fitted = (text) =>
    text
      .replaceAll('comment_id', key.join(', '))
      .replaceAll('youtube.comments', table)
      .replaceAll('mine.comments', copy);
  return {
    table,
    copy,
    setUp: fitted(SET_UP),
    increment: fitted(INCREMENT),
    /** Runs the increment, and returns how many of the table's rows it read. */
    async rowsRead(client) {
      const counting = `select seq_tup_read + idx_tup_fetch as rows from pg_stat_xact_user_tables where relid = '${table}'::regclass;`;
      const results = await client.query(fitted(INCREMENT).replace('\ncommit;', `${counting} commit;`));
      return Number(results.at(-2).rows[0].rows);
    },
    /** Counts the rows that are in only one of the table and its copy. */
    difference: `select count(*)::int as rows from ((table ${table} except all table ${copy}) union all (table ${copy} except all table ${table})) as t`,
  };
}
