import { sql } from 'kysely';
import { ALERTS } from '../../common/policies.ts';
import type { Vault } from '../credentials/vault.ts';
import type { Db } from '../database.ts';
import { firstValue, lasting, type Row, rowCount } from '../queries.ts';

/** What a sealed address is bound to. */
const PURPOSE = 'webhook';

const withAddresses = (db: Db) =>
  db
    .selectFrom('pipeline.webhooks as w')
    .innerJoin('credentials.webhook_addresses as a', 'a.webhook_id', 'w.webhook_id')
    .selectAll('w')
    .select('a.sealed');

export function listWebhooks(db: Db) {
  const waiting = db
    .selectFrom('pipeline.alerts')
    .select(rowCount)
    .where('webhook_id', '=', sql.ref<number>('w.webhook_id'));
  return withAddresses(db).select(waiting.as('waiting')).orderBy('w.webhook_id').execute();
}

export type Webhook = Row<'pipeline.webhooks'> & { sealed: string };

/** Undefined if it was sealed under another key. */
export const addressOf = (vault: Vault, { sealed }: Webhook) => vault.open(sealed, PURPOSE);

const update = (db: Db, id: number) => db.updateTable('pipeline.webhooks').where('webhook_id', '=', id);

/** An address that is there already only takes the new format, so that nothing goes to it twice. Returns its number. */
export const saveWebhook = (db: Db, vault: Vault, url: URL, format: Webhook['format']): Promise<number> =>
  db.transaction().execute(async (trx) => {
    await lockAlerts(trx);
    const known = (await listWebhooks(trx)).find((webhook) => addressOf(vault, webhook) === url.href);
    if (known && (known.format === 'heartbeat') === (format === 'heartbeat')) {
      await update(trx, known.webhook_id).set({ format, retry_at: null }).execute();
      return known.webhook_id;
    }
    if (known) await removeWebhook(trx, known.webhook_id);
    const adding = trx.insertInto('pipeline.webhooks').values({ format, host: url.host }).returning('webhook_id');
    const { webhook_id } = await adding.executeTakeFirstOrThrow();
    const sealed = vault.seal(url.href, PURPOSE);
    await trx.insertInto('credentials.webhook_addresses').values({ webhook_id, sealed }).execute();
    return webhook_id;
  });

export const removeWebhook = (db: Db, id: number) =>
  db.deleteFrom('pipeline.webhooks').where('webhook_id', '=', id).execute();

/** Only one process at a time decides what is news. */
export const lockAlerts = (trx: Db) => sql`select pg_advisory_xact_lock(hashtext('tubewell alerts'))`.execute(trx);

/**
 * Takes a webhook until the transaction ends, unless another process is sending to it or it is not to be tried yet. A crash
 * frees it at once. `isEager` does not wait out our own pause after a failure, but still keeps to the receiver's.
 */
export const claimWebhook = (trx: Db, id: number, isEager: boolean): Promise<Webhook | undefined> =>
  withAddresses(trx)
    .where('w.webhook_id', '=', id)
    .where(sql<boolean>`coalesce(${sql.raw(isEager ? 'not_before' : 'greatest(not_before, retry_at)')} <= now(), true)`)
    .forNoKeyUpdate('w')
    .skipLocked()
    .executeTakeFirst();

export function noteDelivered(db: Db, id: number, values: Partial<Pick<Webhook, 'beaten_for'>> = {}, restMs = 0) {
  const mended = { failing_since: null, last_error: null, not_before: null };
  const retry_at = sql<Date>`clock_timestamp() + ${lasting(restMs)}`;
  return update(db, id)
    .set({ ...mended, ...values, retry_at, delivered_at: sql`clock_timestamp()` })
    .execute();
}

export function noteUndelivered(db: Db, id: number, last_error: string, retryAfterMs: number) {
  const pause = sql`least(greatest((now() - failing_since) / 4, ${lasting(ALERTS.shortestRetry)}), ${lasting(ALERTS.longestRetry)})`;
  return update(db, id)
    .set({ last_error, failed_at: sql`now()`, failing_since: sql`coalesce(failing_since, now())` })
    .set({ retry_at: sql`clock_timestamp() + ${pause}`, not_before: sql`clock_timestamp() + ${lasting(retryAfterMs)}` })
    .execute();
}

/** The start of the latest sync whose run has ended, or has paused for quota. */
export function latestSync(db: Db) {
  const running = db
    .selectFrom('pipeline.runs')
    .select('channel_id')
    .where('finished_at', 'is', null)
    .where('status', '=', 'running');
  const settled = db.selectFrom('pipeline.resources').where('channel_id', 'not in', running);
  return firstValue(settled.select(({ fn }) => fn.max('started_at').as('latest')));
}
