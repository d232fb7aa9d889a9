// Alerts do not go through Temporal: an address must stay out of its history, and they must go on when it is away.

import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../common/errors.ts';
import { ALERTS } from '../../common/policies.ts';
import { MINUTE, plus } from '../../common/time.ts';
import { deleteAlert, oldestAlert, readIncidents, saveNews } from '../../warehouse/pipeline/alerts.ts';
import {
  claimWebhook,
  latestSync,
  listWebhooks,
  lockAlerts,
  noteDelivered,
  noteUndelivered,
  type Webhook,
} from '../../warehouse/pipeline/webhooks.ts';
import { type Problem, problemsAt } from '../../warehouse/reporting/problems.ts';
import type { Engine } from '../engine.ts';
import { serverAway } from '../outage.ts';
import type { Session } from '../session.ts';
import { newsOf } from './news.ts';
import { send, type Undelivered } from './send.ts';

export interface Round {
  now: Date;
  /** A worker comes back in seconds. A command may not for hours, so it tries everything at once. */
  isWorker: boolean;
  /** False if a command has failed in a way that leaves no problem, such as an unknown handle. */
  mayBeat: boolean;
  warn(line: string): void;
}

/** A worker polls Super Chats again within a minute, so one failed poll is not worth a message. */
const isBlip = ({ kind, resource, since }: Problem, { isWorker, now }: Round) =>
  isWorker && kind === 'failing' && resource === 'super_chats' && now < plus(since, 2 * MINUTE);

/** Queues what is news to each webhook, and returns the problems. */
const announce = ({ db }: Session, round: Round): Promise<Problem[]> =>
  db.transaction().execute(async (trx) => {
    await lockAlerts(trx);
    const problems = await problemsAt(trx, round.now);
    for (const { webhook_id, format, failing_since } of await listWebhooks(trx)) {
      if (format === 'heartbeat') continue;
      const earlier = await readIncidents(trx, webhook_id);
      const isFailingTold = earlier.some(({ kind, told }) => kind === 'failing' && told.length > 0);
      // An address that is down would hear of that only once it is over.
      const isWorthTelling = (problem: Problem) =>
        (isFailingTold || !isBlip(problem, round)) && !(failing_since && problem.kind === 'alerts_failing');
      const told = problems
        .filter(isWorthTelling)
        .map((problem) => ({ ...problem, since: problem.since.toISOString() }));
      const { incidents, alerts } = newsOf(earlier, told, round.now);
      if (alerts.length > 0 || !isDeepStrictEqual(incidents, earlier))
        await saveNews(trx, webhook_id, incidents, alerts);
    }
    return problems;
  });

const warningOf = ({ webhook_id, host }: Webhook, { error }: Undelivered) =>
  `Could not reach alert address ${webhook_id}, at ${host}. ${error} It is tried again later.`;

/** Sends the oldest alert. Returns how long to wait before the next, or undefined if there is no more to do now. */
const deliverOne = ({ db, vault, warehouseId }: Session, id: number, round: Round) =>
  db.transaction().execute(async (trx) => {
    const webhook = await claimWebhook(trx, id, !round.isWorker);
    const alert = webhook && (await oldestAlert(trx, id));
    if (!webhook || !alert) return undefined;
    const failure = await send(vault, webhook, { ...alert, id: `${warehouseId}-${alert.alert_id}` });
    if (failure) {
      await noteUndelivered(trx, id, failure.error, failure.retryAfterMs);
      round.warn(warningOf(webhook, failure));
      return failure.retryAfterMs || undefined;
    }
    const restMs = webhook.format === 'json' ? 0 : ALERTS.betweenMessages;
    await deleteAlert(trx, alert.alert_id);
    await noteDelivered(trx, id, {}, restMs);
    return (await oldestAlert(trx, id)) && restMs;
  });

async function deliver(session: Session, id: number, round: Round): Promise<void> {
  const endsAt = performance.now() + ALERTS.roundEndsAfter;
  for (;;) {
    const waitMs = await deliverOne(session, id, round);
    if (waitMs === undefined || performance.now() + waitMs > endsAt) return;
    // Postgres's clock and this timer can differ by a little.
    if (waitMs > 0) await sleep(waitMs + 20);
  }
}

/** Calls a heartbeat if a sync has ended or paused since the last call. So a worker that is alive but gets nothing done goes quiet too. */
const beat = ({ db, vault }: Session, id: number, round: Round) =>
  db.transaction().execute(async (trx) => {
    const webhook = await claimWebhook(trx, id, !round.isWorker);
    const beaten_for = webhook && (await latestSync(trx));
    if (!webhook || !beaten_for || +beaten_for <= Number(webhook.beaten_for)) return;
    const failure = await send(vault, webhook);
    if (failure) round.warn(warningOf(webhook, failure));
    await (failure
      ? noteUndelivered(trx, id, failure.error, failure.retryAfterMs)
      : noteDelivered(trx, id, { beaten_for }, ALERTS.betweenHeartbeats));
  });

/** Tells each webhook what is news, and calls the heartbeats if all is well. Any number of processes may do so at once. */
export async function alertRound(session: Session, round: Round): Promise<void> {
  const webhooks = await listWebhooks(session.db);
  if (webhooks.length === 0) return;
  const isHealthy = (await announce(session, round)).length === 0 && round.mayBeat;
  const serve = ({ webhook_id, format }: Webhook) =>
    format === 'heartbeat' ? isHealthy && beat(session, webhook_id, round) : deliver(session, webhook_id, round);
  await Promise.all(webhooks.map(serve));
}

/** A round at the end of a command. Its own trouble never changes the command's result. */
export const alertAfterCommand = (session: Session, mayBeat: boolean): Promise<void> =>
  alertRound(session, { now: new Date(), isWorker: false, mayBeat, warn: session.scope.say }).catch((error) =>
    session.scope.say(`Alerts could not be sent (${messageOf(error)}). The next sync tries again.`),
  );

/** Makes a round every few seconds, until the scope closes. */
export function keepAlerting({ session, context }: Engine): void {
  const over = new AbortController();
  const warn = (line: string) => context.log.warn({ from: 'alerts' }, line);
  async function repeat(): Promise<void> {
    while (!over.signal.aborted) {
      await alertRound(session, { now: context.now(), isWorker: true, mayBeat: true, warn }).catch((error) =>
        serverAway(error) ? context.sayAway('Postgres') : warn(messageOf(error)),
      );
      await sleep(ALERTS.workerLooksEvery, undefined, { signal: over.signal }).catch(() => {});
    }
  }
  const repeating = repeat();
  session.scope.defer(() => {
    over.abort();
    // A message in flight is given time to be noted, or the next worker would send it again.
    return Promise.race([repeating, sleep(ALERTS.answerWithin + 1000, undefined, { ref: false })]);
  });
}
