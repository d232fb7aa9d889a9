import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createSecureServer } from 'node:http2';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseConfig } from '../../runtime/config.ts';
import { connectTemporal } from '../../runtime/temporal.ts';
import { openWorld } from '../support/world.ts';

/** Stands before the real server as a hosted Temporal's gateway would, and notes each call's credentials. */
async function tlsGateway({ folder, env, scope }) {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(folder, name));
  const subject = [
    '-subj',
    '/CN=temporal.test',
    '-addext',
    'subjectAltName=DNS:temporal.test',
    '-addext',
    'basicConstraints=critical,CA:FALSE',
  ];
  execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject], {
    stdio: 'ignore',
  });
  const upstream = connect(`http://${env.TEMPORAL_ADDRESS}`);
  const authorizations = new Set();
  const server = createSecureServer({ key: readFileSync(key), cert: readFileSync(cert) }).on(
    'stream',
    (stream, headers) => {
      authorizations.add(headers.authorization);
      const forwarded = stream.pipe(upstream.request({ ...headers, ':scheme': 'http' }));
      forwarded.on('response', (answer) => stream.respond(answer, { waitForTrailers: true })).pipe(stream);
      forwarded.on('trailers', (trailers) => stream.on('wantTrailers', () => stream.sendTrailers(trailers)));
    },
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  scope.defer(() => [upstream.close(), server.close()]);
  return { address: `127.0.0.1:${server.address().port}`, cert, authorizations };
}

test("TLS and an API key work by Temporal's own variables, and an untrusted server never gets the key", async () => {
  const world = await openWorld({ channels: [] });
  const { address, cert, authorizations } = await tlsGateway(world);
  const connectWith = (variables) => {
    const config = parseConfig({
      TEMPORAL_ADDRESS: address,
      TEMPORAL_API_KEY: 'hush',
      TEMPORAL_TLS_SERVER_NAME: 'temporal.test',
      ...variables,
    });
    return connectTemporal({ ...world.session, config }, { address }, world.context.log);
  };
  await expect(connectWith({})).rejects.toThrow(/^Cannot use Temporal(?!.*hush)/);
  expect(authorizations.size).toBe(0);
  expect((await connectWith({ TEMPORAL_TLS_SERVER_CA_CERT_PATH: cert })).namespace).toBe('default');
  expect([...authorizations]).toEqual(['Bearer hush']);
});
