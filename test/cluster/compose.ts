// Runs the services of docker-compose.yml as processes. Only host names, ports and paths differ from what the file says.
import { randomBytes } from 'node:crypto';
import { chmodSync, copyFileSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { expect } from 'vitest';
import { embeddedPostgres } from '../../servers/postgres.ts';
import { postgresAccount } from '../../servers/postgres-account.ts';
import { postgresProgram } from '../../servers/postgres-program.ts';
import { freePort, isListening, LOOPBACK } from '../../servers/processes.ts';
import { temporalProgram } from '../../servers/temporal-program.ts';
import { buildTemporal, programNamed, run, waiter } from './programs.ts';
import { Service } from './service.ts';

const TEMPORAL_PORTS = ['FRONTEND', 'HISTORY', 'MATCHING', 'WORKER']
  .flatMap((role) => [`${role}_GRPC_PORT`, `${role}_MEMBERSHIP_PORT`])
  .concat('FRONTEND_HTTP_PORT');

/** Temporal stores a port as a small integer, and the system's own choice of one is too large for that. */
async function lowPorts(count) {
  const ports = [];
  for (let port = 21_000; ports.length < count; port++) if ((await freePort(port)) === port) ports.push(port);
  return ports;
}

/** The file as Compose itself reads it, which fails if it is not valid. */
async function readCompose(variables) {
  const args = ['--file', 'docker-compose.yml', '--env-file', '/dev/null', 'config', '--format', 'json'];
  const { stdout } = await run(await programNamed('docker-compose'), args, { env: variables });
  return JSON.parse(stdout.replaceAll('$$', () => '$'));
}

/** A data folder with the user and the database that Postgres's image would make. */
async function makeDataFolder(folder) {
  chmodSync(folder, 0o711);
  const { server } = embeddedPostgres(folder, waiter);
  await server.acquire();
  await server.release();
  return { data: join(folder, 'postgres'), password: readFileSync(join(folder, 'postgres.password'), 'utf8').trim() };
}

/** Starts all but Temporal's UI. `workerEnv` is what a command in a worker's container would have. */
export async function composeUp({ folder, env: sandboxEnv }, defer) {
  const { data, password } = await makeDataFolder(folder);
  const secrets = { POSTGRES_PASSWORD: password, TUBEWELL_SECRET_KEY: randomBytes(32).toString('hex') };
  const { services, configs } = await readCompose({ ...secrets, YOUTUBE_API_KEY: sandboxEnv.YOUTUBE_API_KEY });
  const built = await buildTemporal(services.temporal.image.split(':')[1]);
  const cli = await temporalProgram(process.env.TEMPORAL_CLI_PATH, waiter);
  const [postgresPort, ...temporalPorts] = await lowPorts(1 + TEMPORAL_PORTS.length);

  const onThisMachine = (text) =>
    text
      .replace(/^postgres$|^0\.0\.0\.0$/, LOOPBACK)
      .replace(/^5432$/, postgresPort)
      .replace('@postgres:5432', `@${LOOPBACK}:${postgresPort}`)
      .replace('temporal:7233', `${LOOPBACK}:${temporalPorts[0]}`)
      .replace('/etc/temporal/schema', built.schema)
      .replace('/etc/temporal/dynamic.yaml', join(folder, 'dynamic.yaml'));
  const envOf = (name) => ({
    PATH: [built.folder, dirname(cli.path), process.env.PATH].join(delimiter),
    HOME: folder,
    ...Object.fromEntries(Object.entries(services[name].environment).map(([key, text]) => [key, onThisMachine(text)])),
  });
  function runToItsEnd(name) {
    const [program, ...args] = [...services[name].entrypoint, ...services[name].command.map(onThisMachine)];
    return run(program, args, { env: envOf(name), cwd: folder, maxBuffer: 2 ** 26 });
  }
  function keepRunning(command, options, stopSignal) {
    const service = new Service(command, { cwd: folder, ...options });
    defer(() => service.stop(stopSignal));
    return service;
  }

  const account = postgresAccount();
  const place = ['-D', data, '-p', String(postgresPort), '-h', LOOPBACK, '-k', ''];
  const postgres = keepRunning(
    [(await postgresProgram(account, waiter)).path, ...services.postgres.command.slice(1), ...place],
    account,
    'SIGQUIT',
  );
  await expect.poll(() => postgres.said).toContain('ready to accept connections');
  await runToItsEnd('temporal-schema');

  copyFileSync(configs['temporal-dynamic'].file, join(folder, 'dynamic.yaml'));
  const ports = Object.fromEntries(TEMPORAL_PORTS.map((name, index) => [name, String(temporalPorts[index])]));
  const temporal = keepRunning(['temporal-server', 'start'], {
    env: { ...envOf('temporal'), ...ports, TEMPORAL_BROADCAST_ADDRESS: LOOPBACK },
  });
  await expect.poll(() => isListening(temporalPorts[0])).toBe(true);
  await runToItsEnd('temporal-namespace');

  const workerEnv = { ...sandboxEnv, ...envOf('worker') };
  const command = [process.execPath, resolve('dist/bin/tubewell.js'), ...services.worker.command];
  const workers = [1, 2, 3].map(() => keepRunning([...command, `--host=${LOOPBACK}`, '--port=0'], { env: workerEnv }));
  return { postgres, temporal, workers, workerEnv, runToItsEnd };
}
