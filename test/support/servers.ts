// Starts the Postgres and the Temporal that the tests share, as the product does, and migrates a template database.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseConfig } from '../../runtime/config.ts';
import { Scope } from '../../runtime/scope.ts';
import { temporalAddress } from '../../runtime/temporal-address.ts';
import { embeddedPostgres } from '../../servers/postgres.ts';
import { openWarehouse } from '../../warehouse/database.ts';
import { migrate } from '../../warehouse/migrate.ts';
import { browserPath } from './browser.ts';

async function startPostgres(scope) {
  const { server, url } = embeddedPostgres(scope.config.TUBEWELL_HOME, scope);
  scope.defer(() => server.release());
  await server.acquire();
  const admin = openWarehouse(url());
  // Test data need not outlive a power cut.
  await admin.pool.query('alter system set fsync = off');
  await admin.pool.query('select pg_reload_conf()');
  await admin.close();
  return url();
}

export default async function setUp({ provide }) {
  const home = mkdtempSync(join(tmpdir(), 'tubewell-test-'));
  const scope = new Scope(
    parseConfig({ TUBEWELL_HOME: home, TEMPORAL_CLI_PATH: process.env.TEMPORAL_CLI_PATH }),
    console.error,
  );
  scope.defer(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  try {
    const [serverUrl, { address }] = await Promise.all([
      process.env.TEST_DATABASE_URL ?? startPostgres(scope),
      temporalAddress(scope),
      browserPath(console.error),
    ]);
    const template = `template_${process.pid}`;
    const admin = openWarehouse(serverUrl);
    await admin.pool.query(`create database ${template}`);
    await admin.close();
    const warehouse = openWarehouse(Object.assign(new URL(serverUrl), { pathname: template }).href);
    await migrate(warehouse.db);
    await warehouse.close();
    provide('servers', { serverUrl, template, temporalAddress: address });
  } catch (error) {
    await scope.close();
    throw error;
  }
  return () => scope.close();
}
