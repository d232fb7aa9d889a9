import { randomUUID } from 'node:crypto';
import { SetupError } from '../../common/errors.ts';
import type { AlertFormat } from '../../common/problems.ts';
import { ago, figure } from '../../common/words.ts';
import { readTextFile } from '../../inputs/text-file.ts';
import { formatFor } from '../../runtime/alerts/formats.ts';
import { parseAddress, send } from '../../runtime/alerts/send.ts';
import { openSession, type Session } from '../../runtime/session.ts';
import {
  addressOf,
  listWebhooks,
  noteDelivered,
  removeWebhook,
  saveWebhook,
  type Webhook,
} from '../../warehouse/pipeline/webhooks.ts';
import { EXIT, type Handler } from '../run.ts';
import { tableOf } from '../table.ts';

const NO_ADDRESSES = 'Alerts go nowhere yet. `tubewell alerts add --help` says how to add an address.';

const shown = ({ webhook_id: id, format, host }: Webhook) => ({ id, format, host });

/** All webhooks, or the one with this number or address. What was given is not repeated, since it may be an address. */
async function chosen({ db, vault }: Session, id: string | undefined) {
  const webhooks = await listWebhooks(db);
  if (webhooks.length === 0) throw new SetupError(NO_ADDRESSES);
  if (id === undefined) return webhooks;
  const address = URL.parse(id)?.href;
  const named = webhooks.filter((each) =>
    address ? addressOf(vault, each) === address : String(each.webhook_id) === id,
  );
  if (named.length === 0) throw new SetupError('There is no such address. `tubewell alerts list` gives their numbers.');
  return named;
}

export const list: Handler<object> = async (scope) => {
  const value = (await listWebhooks((await openSession(scope)).db)).map((webhook) => {
    const { added_at, delivered_at, waiting, failing_since, last_error } = webhook;
    return { ...shown(webhook), added_at, delivered_at, waiting, failing_since, last_error };
  });
  const lines = tableOf(['id', 'format', 'address', 'last delivery', 'waiting', 'last error'], value, (each) => [
    String(each.id),
    each.format,
    `${each.host}/…`,
    ago(each.delivered_at),
    figure(each.waiting),
    each.last_error,
  ]);
  return { value, lines: value.length > 0 ? lines : [NO_ADDRESSES] };
};

export const add: Handler<{ url: string; format?: AlertFormat; heartbeat?: boolean }> = async (scope, options) => {
  const url = parseAddress(options.url === '-' ? await readTextFile('-', 1) : options.url);
  const format = options.heartbeat ? 'heartbeat' : (options.format ?? formatFor(url));
  const { db, vault } = await openSession(scope);
  const id = await saveWebhook(db, vault, url, format);
  const what = options.heartbeat
    ? `${url.host} is called after each healthy round`
    : `Alerts go to ${url.host}, as ${format}`;
  return { value: { id, format, host: url.host }, lines: [`${what}. \`tubewell alerts test ${id}\` tries it now.`] };
};

export const test: Handler<{ id?: string }> = async (scope, { id }) => {
  const session = await openSession(scope);
  const tryOne = async (webhook: Webhook) => {
    const failure = await send(session.vault, webhook, { id: randomUUID(), event: 'test', problems: [] });
    if (!failure) await noteDelivered(session.db, webhook.webhook_id);
    return { ...shown(webhook), error: failure?.error ?? null };
  };
  const value = await Promise.all((await chosen(session, id)).map(tryOne));
  return {
    value,
    lines: value.map(
      ({ id, host, error }) => `Address ${id}, at ${host}: ${error ? `not delivered. ${error}` : 'delivered.'}`,
    ),
    exitCode: value.some(({ error }) => error) ? EXIT.failed : EXIT.done,
  };
};

export const remove: Handler<{ id?: string }> = async (scope, { id }) => {
  const session = await openSession(scope);
  const [webhook, another] = await chosen(session, id);
  if (!webhook || another)
    throw new SetupError('There are several addresses, so give the number of one. `tubewell alerts list` has them.');
  await removeWebhook(session.db, webhook.webhook_id);
  return { value: shown(webhook), lines: [`Nothing more goes to address ${webhook.webhook_id}, at ${webhook.host}.`] };
};
