import { setTimeout as sleep } from 'node:timers/promises';
import { createChores } from '../activities/chores.ts';
import { messageOf } from '../common/errors.ts';
import { POLLS_ASKED_EVERY } from '../common/policies.ts';
import { SECOND } from '../common/time.ts';
import { nextPollAt } from '../warehouse/pipeline/polls.ts';
import type { Engine } from './engine.ts';
import { serverAway } from './outage.ts';

/**
 * Starts each poll of Super Chats or streams when it is due, until the scope closes. The times are in Postgres, where one
 * worker claims each poll. So Temporal hears only of those that have something to do, and waiting costs it nothing.
 */
export function keepPolling({ session, context, temporal }: Engine): void {
  const over = new AbortController();
  const { pollSuperChats, watchForStreams } = createChores(context, temporal.wake);

  async function startDuePolls(): Promise<number> {
    await pollSuperChats();
    await watchForStreams();
    const dueAt = await nextPollAt(session.db);
    return dueAt ? Math.max(SECOND, +dueAt - +context.now()) : Infinity;
  }

  async function repeat(): Promise<void> {
    while (!over.signal.aborted) {
      const waitMs = await startDuePolls().catch((error) => {
        const server = serverAway(error);
        if (server) context.sayAway(server);
        else if (!over.signal.aborted) context.log.warn({ from: 'polls' }, messageOf(error));
        return Infinity;
      });
      await sleep(Math.min(waitMs, POLLS_ASKED_EVERY), undefined, { signal: over.signal }).catch(() => {});
    }
  }
  const repeating = repeat();
  session.scope.defer(() => {
    over.abort();
    return Promise.race([repeating, sleep(3000, undefined, { ref: false })]);
  });
}
