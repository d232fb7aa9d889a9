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
    /** Counts the rows that are in only one of the table and its copy. */
    difference: `select count(*)::int as rows from ((table ${table} except all table ${copy}) union all (table ${copy} except all table ${table})) as t`,
  };
}
