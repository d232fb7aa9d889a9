import type pg from 'pg';
import { connect, type Db, kyselyOnClient } from '../../warehouse/database.ts';
import type { Scope } from '../scope.ts';
import { databaseUrl } from '../session.ts';

export interface Connection {
  url: string;
  client: pg.Client;
  db: Db;
}

/** Is told how many bytes have passed so far. */
export type OnBytes = (bytes: number) => void;

/** The database as it is, since a backup is often made in order to have it as it was before an upgrade. */
export async function openUnmigrated(scope: Scope): Promise<Connection> {
  const url = await databaseUrl(scope);
  const client = await connect(url, 'tubewell backup');
  scope.defer(() => client.end());
  return { url, client, db: kyselyOnClient(client) };
}

export async function* counting(chunks: AsyncIterable<Buffer>, onBytes: OnBytes): AsyncIterable<Buffer> {
  let bytes = 0;
  for await (const chunk of chunks) {
    yield chunk;
    bytes += chunk.length;
    onBytes(bytes);
  }
}
