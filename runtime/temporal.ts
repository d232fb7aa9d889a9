import { Client, type WorkflowStartOptions } from '@temporalio/client';
import { DefaultLogger, makeTelemetryFilterString, NativeConnection, Runtime } from '@temporalio/worker';
import pRetry from 'p-retry';
import type { Logger } from 'pino';
import { messageOf, SetupError } from '../common/errors.ts';
import { WORKFLOW_TASK_TIMEOUT } from '../workflows/policies.ts';
import type { Session } from './session.ts';
import type { TemporalAddress } from './temporal-address.ts';

export type WorkflowName = 'syncChannel' | 'captureLiveChat';

/** One warehouse's view of Temporal. Every name holds the warehouse's id, so that several can share a namespace. */
export class Temporal {
  readonly client: Client;
  readonly taskQueue: string;

  constructor(
    readonly connection: NativeConnection,
    readonly namespace: string,
    warehouseId: string,
  ) {
    this.client = new Client({ connection, namespace });
    this.taskQueue = `tubewell-${warehouseId}`;
  }

  idOf(...parts: string[]): string {
    return [this.taskQueue, ...parts].join(':');
  }

  /** Starts the subject's workflow, or has the running one look again. */
  async wake(workflow: WorkflowName, subject: string): Promise<void> {
    await this.client.workflow.signalWithStart(workflow, {
      ...this.#options(workflow, subject),
      signal: 'wake',
      signalArgs: [],
    });
  }

  /** Starts the subject's workflow if it is not running, as after Temporal has lost its store. */
  async ensure(workflow: WorkflowName, subject: string): Promise<void> {
    await this.client.workflow.start(workflow, {
      ...this.#options(workflow, subject),
      workflowIdConflictPolicy: 'USE_EXISTING',
    });
  }

  #options(workflow: WorkflowName, subject: string): Omit<WorkflowStartOptions, 'workflowIdConflictPolicy'> {
    return {
      workflowId: this.idOf(workflow, subject),
      taskQueue: this.taskQueue,
      args: [subject],
      workflowTaskTimeout: WORKFLOW_TASK_TIMEOUT,
    };
  }
}

let sdkLog: Logger | undefined;

/** The SDK has one runtime for a process. Its warnings go to our log, and stopping is left to the command. */
export function routeSdkLog(log: Logger): void {
  const isInstalled = sdkLog !== undefined;
  sdkLog = log;
  if (isInstalled) return;
  Runtime.install({
    shutdownSignals: [],
    logger: new DefaultLogger('WARN', ({ message, meta }) =>
      sdkLog?.warn(
        { from: 'temporal', workflowId: meta?.workflowId, error: meta?.error && messageOf(meta.error) },
        message,
      ),
    ),
    telemetryOptions: { logging: { filter: makeTelemetryFilterString({ core: 'WARN', other: 'ERROR' }), forward: {} } },
  });
}

async function connectionSettings({ config }: Session, { address, uiUrl }: TemporalAddress) {
  if (uiUrl) return { namespace: 'default', connectionOptions: { address } };
  const { loadClientConnectConfig } = await import('@temporalio/envconfig');
  const { namespace = 'default', connectionOptions } = loadClientConnectConfig({
    disableFile: true,
    overrideEnvVars: config.temporalEnv,
  });
  return { namespace, connectionOptions };
}

export async function connectTemporal(session: Session, server: TemporalAddress, log: Logger): Promise<Temporal> {
  routeSdkLog(log);
  let connection: NativeConnection | undefined;
  session.scope.defer(() => connection?.close());
  try {
    const { namespace, connectionOptions } = await connectionSettings(session, server);
    const connect = async () => {
      connection ??= await NativeConnection.connect(connectionOptions);
      await connection.workflowService.describeNamespace({ namespace });
      return new Temporal(connection, namespace, session.warehouseId);
    };
    // The embedded server listens a moment before it answers.
    return await pRetry(connect, { retries: server.uiUrl ? 200 : 0, factor: 1, minTimeout: 50 });
  } catch (error) {
    const cause =
      messageOf(error).match(/Connection refused|dns error|Namespace \S+ is not found|InvalidCertificate\(\w+/i)?.[0] ??
      messageOf(error).slice(0, 200);
    throw new SetupError(
      `Cannot use Temporal at ${server.address} (${cause}). Check TEMPORAL_ADDRESS, TEMPORAL_NAMESPACE and the TLS variables, or unset them to use the embedded server.`,
    );
  }
}
