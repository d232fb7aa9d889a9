import { embeddedTemporal } from '../servers/temporal.ts';
import type { Scope } from './scope.ts';

export interface TemporalAddress {
  address: string;
  /** Set for the embedded server. */
  uiUrl?: string;
}

/** The configured server, or the embedded one, started if need be. It loads no SDK, so the two can go on side by side. */
export async function temporalAddress(scope: Scope): Promise<TemporalAddress> {
  const { TEMPORAL_ADDRESS, TEMPORAL_CLI_PATH, TUBEWELL_HOME } = scope.config;
  if (TEMPORAL_ADDRESS) return { address: TEMPORAL_ADDRESS };
  const { server, address, uiUrl } = embeddedTemporal(TUBEWELL_HOME, TEMPORAL_CLI_PATH, scope);
  scope.defer(() => server.release());
  await server.acquire();
  return { address: address(), uiUrl: uiUrl() };
}
