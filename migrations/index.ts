import { readdirSync, readFileSync } from 'node:fs';
import { type Migration, sql } from 'kysely';

const folder = new URL('../migrations/', import.meta.url);
const literal = (text: string) => `'${text.replaceAll("'", "''")}'`;

/**
 * Turns `--:` notes into SQL comments, so that a description stands beside what it describes. A note on lines of its
 * own describes the next table, view or function; a note that ends a line describes that line's column.
 */
export function withComments(source: string): string {
  const statements = [source];
  let heading: string[] = [];
  let kind = '';
  let relation = '';
  for (const line of source.split(/\r?\n/)) {
    const [code = '', note] = line.split('--:').map((part) => part.trim());
    const created = code.match(/^create (?:or replace )?(table|view|function) ([\w.]+)/);
    if (created) {
      [, kind = '', relation = ''] = created;
      if (heading.length > 0) statements.push(`comment on ${kind} ${relation} is ${literal(heading.join(' '))};`);
      heading = [];
    } else if (note && !code) {
      heading.push(note);
    } else if (note) {
      const column = code.match(kind === 'table' ? /^(\w+)/ : /(\w+),?$/)?.[1];
      statements.push(`comment on column ${relation}.${column} is ${literal(note)};`);
    }
  }
  return statements.join('\n');
}

/** The numbered SQL files beside this one, by name. They only go forward. `afterLast` shares their transaction. */
export function loadMigrations(afterLast?: Migration['up']): Record<string, Migration> {
  const files = readdirSync(folder)
    .filter((name) => name.endsWith('.sql'))
    .sort();
  const migrationOf = (file: string): Migration => ({
    async up(db) {
      await sql.raw(withComments(readFileSync(new URL(file, folder), 'utf8'))).execute(db);
      if (file === files.at(-1)) await afterLast?.(db);
    },
  });
  return Object.fromEntries(files.map((file) => [file.replace(/\.sql$/, ''), migrationOf(file)]));
}
