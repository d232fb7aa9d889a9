import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { codeOf, messageOf, SetupError } from '../common/errors.ts';
import { connect } from './database.ts';

const POOL_WAIT_MS = 15_000;

const SESSION_POOL =
  "Point DATABASE_URL at the database's direct port, or at a pool in session mode with room for 20 connections.";

/** By the error's code and message. The first that matches is given. */
const CURES: [RegExp, string][] = [
  [
    /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_UNTRUSTED/,
    "Unlike psql, Tubewell checks the server's certificate even with sslmode=require. Download your provider's CA certificate, and add sslrootcert=/path/to/ca.pem to DATABASE_URL. To encrypt without checking, as psql does, use sslmode=no-verify.",
  ],
  [
    /ALTNAME_INVALID/,
    'Use the host name that the certificate is for. To check only who issued it, use uselibpqcompat=true&sslmode=verify-ca with sslrootcert.',
  ],
  [/CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/, "Have the server's certificate renewed, or correct this machine's clock."],
  [/does not support SSL/, 'Turn TLS on at the server. To connect unencrypted, use sslmode=disable in DATABASE_URL.'],
  [
    /no encryption|SSL off|(SSL|TLS)\b.* required|connection is insecure/i,
    'The server may want TLS: add sslmode=require to DATABASE_URL.',
  ],
  [/^(ENOENT|EACCES|EISDIR) .*(open|read)/, 'Correct the path of sslrootcert, sslcert or sslkey in DATABASE_URL.'],
  [
    /unsupported startup parameter/,
    "The pooler refuses it. Take it out of DATABASE_URL and PGOPTIONS, or add it to the pooler's ignore_startup_parameters.",
  ],
  [/^28P01|authentication failed|no such user/, 'Check the user and password in DATABASE_URL.'],
  [/^28000/, "Check the user in DATABASE_URL and the server's pg_hba.conf."],
  [/^3D000|no such database/, 'Create the database, or correct its name in DATABASE_URL.'],
  [/^53300|no more connections allowed/, 'Raise the limit on connections, or stop a worker.'],
];

function cannotConnect(url: string, error: unknown): SetupError {
  const { hostname, port, searchParams } = new URL(url);
  const place = `${searchParams.get('host') ?? (hostname || 'localhost')}:${searchParams.get('port') ?? (port || 5432)}`;
  const [, cure = 'Start it or correct DATABASE_URL, or unset that to use the embedded Postgres.'] =
    CURES.find(([pattern]) => pattern.test(`${codeOf(error)} ${messageOf(error)}`)) ?? [];
  return new SetupError(
    `Cannot connect to the database at ${place}: ${messageOf(error).replace(/[.: ]+$/, '')}. ${cure}`,
  );
}

const backendOf = async (client: pg.Client) =>
  (await client.query<{ pid: number }>('select pg_backend_pid() as pid')).rows[0]?.pid;

/** Whether a connection keeps its server process while another one holds a transaction open. */
async function keepsSessions(first: pg.Client, second: pg.Client): Promise<boolean> {
  const own = await backendOf(first);
  // A pool in statement mode refuses this.
  if (!(await second.query('begin').catch(() => false))) return false;
  const isKept = (await backendOf(second)) !== own && (await backendOf(first)) === own;
  await second.query('rollback');
  return isKept;
}

/** Locks, prepared statements and LISTEN would all go wrong, and only now and then, if connections were shared. */
async function refuseSharedSessions(url: string, first: pg.Client): Promise<void> {
  const second = await connect(url).catch((error) => Promise.reject(cannotConnect(url, error)));
  const verdict = await Promise.race([
    keepsSessions(first, second),
    sleep(POOL_WAIT_MS, 'full', { ref: false }),
  ]).finally(() => second.end());
  if (verdict === 'full')
    throw new SetupError(`The connection pooler has no second connection to give. ${SESSION_POOL}`);
  if (!verdict)
    throw new SetupError(
      `DATABASE_URL leads to a connection pooler in transaction or statement mode, such as PgBouncer with pool_mode = transaction. Tubewell needs connections of its own. ${SESSION_POOL}`,
    );
}

/** Fails at once, in one line, if the database cannot be used. One that is only starting is an outage. */
export async function checkReachable(url: string): Promise<void> {
  const client = await connect(url).catch((error) =>
    Promise.reject(codeOf(error) === '57P03' ? error : cannotConnect(url, error)),
  );
  try {
    const { rows } = await client.query<{ encoding: string; version: number; pid: number }>(
      "select current_setting('server_encoding') as encoding, current_setting('server_version_num')::int as version, pg_backend_pid() as pid",
    );
    const [server] = rows;
    if (server?.encoding !== 'UTF8')
      throw new SetupError(
        `The database's encoding is ${server?.encoding}. Create one with ENCODING 'UTF8' and point DATABASE_URL at it.`,
      );
    if (server.version < 150_000)
      throw new SetupError('Tubewell needs Postgres 15 or newer. Point DATABASE_URL at one, or unset it.');
    // A pooler greets its client with a process id that it has made up.
    if ('processID' in client && client.processID !== server.pid) await refuseSharedSessions(url, client);
  } finally {
    await client.end();
  }
}
