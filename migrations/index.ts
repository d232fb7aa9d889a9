import { readdirSync, readFileSync } from 'node:fs';
import { type Migration, sql } from 'kysely';

const folder = new URL('../migrations/', import.meta.url);
const literal = (text: string) => `'${text.replaceAll("'", "''")}'`;

/**
 * Turns `--:` notes into SQL comments, so that a description stands beside what it describes. A note on lines of its
 * own describes the next table or view; a note that ends a line describes that line's column.
 */
export function commentStatements(source: string): string[] {
  const statements: string[] = [];
  let heading: string[] = [];
  let kind = '';
  let relation = '';
  for (const line of source.split(/\r?\n/)) {
    const [code = '', note] = line.split('--:').map((part) => part.trim());
    const created = code.match(/^create (?:or replace )?(table|view) (\S+)/);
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
  return statements;
}

/** The numbered SQL files beside this one, by name. They only go forward. */
export function loadMigrations(): Record<string, Migration> {
  const files = readdirSync(folder).filter((name) => name.endsWith('.sql'));
  const migrationOf = (file: string): Migration => ({
    async up(db) {
      const source = readFileSync(new URL(file, folder), 'utf8');
      await sql.raw([source, ...commentStatements(source)].join('\n')).execute(db);
    },
  });
  return Object.fromEntries(files.map((file) => [file.replace(/\.sql$/, ''), migrationOf(file)]));
}
