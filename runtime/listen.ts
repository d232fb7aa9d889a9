import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { codeOf, SetupError } from '../common/errors.ts';
import type { Scope } from './scope.ts';

/** Has a server listen until the scope closes, and returns its root. `flags` name the options that chose the address. */
export async function listen(scope: Scope, server: Server, host: string, port: number, flags: string): Promise<string> {
  scope.defer(() => server.close().closeAllConnections());
  await once(server.listen(port, host), 'listening').catch((error) => {
    throw new SetupError(`Cannot listen on ${host}:${port} (${codeOf(error)}). Choose another ${flags}.`);
  });
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
