import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';
import { types } from '../../warehouse/database.ts';

export async function queryAt(url, text, values) {
  const client = new pg.Client({ connectionString: url, types });
  await client.connect();
  return client
    .query(text, values)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}

/** A new database, migrated unless it is to be empty. */
export async function createDatabase(defer, { isEmpty = false } = {}) {
  const { serverUrl, template } = inject('servers');
  const name = `test_${randomUUID().slice(0, 8)}`;
  await queryAt(serverUrl, `create database ${name} ${isEmpty ? '' : `template ${template}`}`);
  defer(() => queryAt(serverUrl, `drop database ${name} with (force)`));
  const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
  if (!isEmpty) await queryAt(url, 'update pipeline.settings set warehouse_id = $1', [name]);
  return url;
}
