import { Client, type WorkflowStartOptions } from '@temporalio/client';
import { defineSearchAttributeKey, IllegalStateError } from '@temporalio/common';
import { DefaultLogger, makeTelemetryFilterString, NativeConnection, Runtime } from '@temporalio/worker';
import pLimit from 'p-limit';
import pRetry from 'p-retry';
import type { Logger } from 'pino';
import type { Wake } from '../activities/chores.ts';
import type { Context } from '../activities/context.ts';
import { messageOf, SetupError } from '../common/errors.ts';
import { RETRIES, WORKFLOW_TASK_TIMEOUT } from '../common/policies.ts';
import { readCapture } from '../warehouse/pipeline/captures.ts';
import { storedChannel } from '../warehouse/youtube/videos.ts';
import type { Session } from './session.ts';
import type { TemporalAddress } from './temporal-address.ts';

export type WorkflowName = Parameters<Wake>[0];

type StartOptions = Omit<WorkflowStartOptions, 'workflowIdConflictPolicy'>;

/** The search attribute by which Temporal's UI finds a channel's workflows. */
const HANDLE = defineSearchAttributeKey('ChannelHandle', 'KEYWORD');
const KEYWORD = 2;

const lacksAttribute = (error: unknown) =>
  error instanceof Error && /search attribute/i.test(messageOf(error.cause ?? error));

/** One warehouse's view of Temporal. Every name holds the warehouse's id, so that several can share a namespace. */
export class Temporal {
  readonly client: Client;
  readonly taskQueue: string;
  readonly chatQueue: string;
  #registering: Promise<boolean> | undefined;

  constructor(
    readonly connection: NativeConnection,
    readonly namespace: string,
    private readonly session: Pick<Session, 'db' | 'warehouseId'>,
  ) {
    this.client = new Client({ connection, namespace });
    this.taskQueue = `tubewell-${session.warehouseId}`;
    this.chatQueue = `${this.taskQueue}-chat`;
  }

  idOf(...parts: string[]): string {
    return [this.taskQueue, ...parts].join(':');
  }

  /** Starts the subject's workflow, or has the running one look again. */
  wake: Wake = (workflow, subject) =>
    this.#start(workflow, subject, (options) =>
      this.client.workflow.signalWithStart(workflow, { ...options, signal: 'wake', signalArgs: [] }),
    );

  /** Starts the subject's workflow if it is not running, as after Temporal has lost its store. */
  ensure: Wake = (workflow, subject) =>
    this.#start(workflow, subject, (options) =>
      this.client.workflow.start(workflow, { ...options, workflowIdConflictPolicy: 'USE_EXISTING' }),
    );

  /** Wakes or ensures many workflows, a few at a time. */
  async forAll(verb: 'wake' | 'ensure', workflow: WorkflowName, subjects: string[]): Promise<void> {
    const limit = pLimit(8);
    await limit.map(subjects, (subject) => this[verb](workflow, subject)).finally(limit.clearQueue);
  }

  async #start(workflow: WorkflowName, subject: string, send: (options: StartOptions) => Promise<unknown>) {
    const { db } = this.session;
    const isChat = workflow === 'captureLiveChat';
    const channelId = isChat ? (await readCapture(db, subject))?.channel_id : subject;
    const handle = (await storedChannel(db, channelId ?? ''))?.handle?.toLowerCase();
    const options = {
      workflowId: this.idOf(workflow, subject),
      taskQueue: isChat ? this.chatQueue : this.taskQueue,
      args: subject ? [subject] : [],
      workflowTaskTimeout: WORKFLOW_TASK_TIMEOUT,
      ...(handle && { staticSummary: `\`${handle}\`` }),
    };
    // A large cluster takes some seconds to learn of a new attribute. Where none may be added, the run goes on without.
    await pRetry(() => send({ ...options, typedSearchAttributes: handle ? [{ key: HANDLE, value: handle }] : [] }), {
      ...RETRIES.newSearchAttribute,
      shouldRetry: ({ error }) => lacksAttribute(error) && this.#registerAttribute(),
    }).catch((error) => (lacksAttribute(error) ? send(options) : Promise.reject(error)));
  }

  #registerAttribute(): Promise<boolean> {
    this.#registering ??= this.connection.operatorService
      .addSearchAttributes({ namespace: this.namespace, searchAttributes: { [HANDLE.name]: KEYWORD } })
      .then(() => true)
      .catch((error) => /already exists/i.test(messageOf(error)))
      .finally(() => {
        this.#registering = undefined;
      });
    return this.#registering;
  }
}

/** What the SDK says, many times over, of a server that it cannot reach. */
const UNREACHABLE = /code: Unavailable|transport error|connect error|connection (reset|closed)/i;

let listener: Pick<Context, 'log' | 'sayAway'> | undefined;

/** The SDK has one runtime for a process. Its warnings go to our log, and stopping is left to the command. */
export function routeSdkLog(to: NonNullable<typeof listener>): void {
  const isInstalled = listener !== undefined;
  listener = to;
  if (isInstalled) return;
  try {
    installRuntime();
  } catch (error) {
    // A program that imports Tubewell has a runtime of its own, whose log is then used.
    if (!(error instanceof IllegalStateError)) throw error;
  }
}

function installRuntime(): void {
  Runtime.install({
    shutdownSignals: [],
    logger: new DefaultLogger('WARN', ({ message, meta }) => {
      const error = meta?.error && messageOf(meta.error);
      if (UNREACHABLE.test(error ?? '')) listener?.sayAway('Temporal');
      else listener?.log.warn({ from: 'temporal', workflowId: meta?.workflowId, error }, message);
    }),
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
  routeSdkLog({ log, sayAway: session.scope.sayAway });
  let connection: NativeConnection | undefined;
  session.scope.defer(() => connection?.close());
  try {
    const { namespace, connectionOptions } = await connectionSettings(session, server);
    const connect = async () => {
      connection ??= await NativeConnection.connect(connectionOptions);
      await connection.workflowService.describeNamespace({ namespace });
      return new Temporal(connection, namespace, session);
    };
    // The embedded server listens a moment before it answers.
    return await (server.uiUrl ? pRetry(connect, RETRIES.firstConnection) : connect());
  } catch (error) {
    const cause =
      messageOf(error).match(/Connection refused|dns error|Namespace \S+ is not found|InvalidCertificate\(\w+/i)?.[0] ??
      messageOf(error).slice(0, 200);
    throw new SetupError(
      `Cannot use Temporal at ${server.address} (${cause}). Check TEMPORAL_ADDRESS, TEMPORAL_NAMESPACE and the TLS variables, or unset them to use the embedded server.`,
    );
  }
}
