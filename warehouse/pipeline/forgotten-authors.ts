import { sha256 } from '../../common/hash.ts';
import type { Db } from '../database.ts';
import { valuesOf } from '../queries.ts';
import { type Rows, specOf, type TableName } from '../youtube/tables.ts';

export const forgottenHashes = (db: Db) => db.selectFrom('pipeline.forgotten_authors').select('author_hash');

/** People whose data is not to be loaded again. Only a hash of each id is kept. */
export class ForgottenAuthors {
  constructor(private readonly hashes: Set<string>) {}

  /** Load it inside the writing transaction, or after taking a lease: `forget` locks this table and ends every lease. */
  static async load(trx: Db): Promise<ForgottenAuthors> {
    return new ForgottenAuthors(new Set(await valuesOf(forgottenHashes(trx))));
  }

  omitFrom<Name extends TableName>(table: Name, rows: Rows[Name][]): Rows[Name][] {
    if (this.hashes.size === 0) return rows;
    const { namesPerson } = specOf(table);
    return rows.filter((row) => !namesPerson.some((column) => this.#has(row[column as keyof Rows[Name]])));
  }

  isNamedIn(item: unknown): boolean {
    return (
      this.hashes.size > 0 && (JSON.stringify(item ?? null).match(/UC[\w-]{22}/g) ?? []).some((id) => this.#has(id))
    );
  }

  #has(id: unknown): boolean {
    return typeof id === 'string' && this.hashes.has(sha256(id));
  }
}
