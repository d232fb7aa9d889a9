import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { SECOND } from '../../common/time.ts';
import { isTooFast, type PacedApi, type Pacer, type Rate, TooSoon } from '../../youtube/pace.ts';
import type { Db } from '../database.ts';
import { lasting, rowsOf } from '../queries.ts';

/** A longer wait is the workflow's to keep. */
const PATIENCE_MS = 3 * SECOND;
/** After this many waits in vain, refusals are not waited out for an hour. */
const MOST_REFUSALS = 10;

/** Counts a request if the window has room. Otherwise it returns how long until it has. All workers go by Postgres's clock. */
async function claimRequest(db: Db, api: PacedApi, { requests, windowMs }: Rate) {
  const query = sql<{ wait_ms: number; refusals: number }>`
    with stored as (select sent_at, closed_until from pipeline.request_windows where api = ${api} for update),
    recent as (
      select closed_until, array(select at from unnest(sent_at) as at where at > now() - ${lasting(windowMs)} order by at desc) as times
      from stored
    ),
    room as (select times, greatest(now(), closed_until, times[${requests}::int] + ${lasting(windowMs)}) - now() as wait from recent)
    update pipeline.request_windows set sent_at = case when wait > '0' then times else times || now() end
    from room where api = ${api}
    returning ceil(extract(epoch from wait) * 1000)::int as wait_ms, refusals`;
  const [room] = await rowsOf(db, query);
  return room ?? { wait_ms: 0, refusals: 0 };
}

/** Closes the window for `waitMs`, and says whether it did. Requests that are refused together count once. */
async function closeWindow(db: Db, api: PacedApi, waitMs: number): Promise<boolean> {
  const earlier = sql`case when closed_until > now() - interval '1 hour' then refusals else 0 end`;
  const closing = sql`
    update pipeline.request_windows
    set refusals = ${earlier} + (closed_until > now() is not true)::int, closed_until = greatest(closed_until, now() + ${lasting(waitMs)})
    where api = ${api} and ${earlier} < ${MOST_REFUSALS}
    returning api`;
  return (await rowsOf(db, closing)).length > 0;
}

export function pacerOf(db: Db, api: PacedApi, rate: Rate): Pacer {
  /** Waits for room in the window, and says whether Google has been refusing. */
  async function waitForRoom(giveUpAt: number): Promise<boolean> {
    const { wait_ms, refusals } = await claimRequest(db, api, rate);
    if (wait_ms === 0) return refusals > 0;
    if (Date.now() + wait_ms > giveUpAt) throw new TooSoon(rate, wait_ms);
    await sleep(wait_ms);
    return waitForRoom(giveUpAt);
  }

  return async (send) => {
    const wasRefusing = await waitForRoom(Date.now() + Math.min(PATIENCE_MS, rate.windowMs / 10));
    const result = await send().catch(async (error) => {
      if (!isTooFast(error)) throw error;
      const waitMs = Math.min(error.retryAfterMs || rate.windowMs, MOST_REFUSALS * rate.windowMs);
      throw (await closeWindow(db, api, waitMs)) ? new TooSoon(rate, waitMs) : error;
    });
    if (wasRefusing)
      await db.updateTable('pipeline.request_windows').set({ refusals: 0 }).where('api', '=', api).execute();
    return result;
  };
}
