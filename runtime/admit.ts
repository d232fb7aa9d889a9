import type { Context } from '../activities/context.ts';
import { NO_CREDENTIALS } from '../activities/owners.ts';
import { type Resolution, resolveChannels } from '../activities/resolve-channels.ts';
import { SetupError } from '../common/errors.ts';
import { listGrants } from '../warehouse/credentials/grants.ts';
import { channelsByReference, registerChannel } from '../warehouse/pipeline/channels.ts';
import { hasReason } from '../youtube/errors.ts';
import { type ChannelReference, referenceKey } from '../youtube/references.ts';

export interface Admission extends Omit<Resolution, 'channels'> {
  channelIds: string[];
}

/** Fails at once if nothing could be read. Returns a warning if only the owner's part cannot. */
export async function checkCredentials({ google, owners, warehouse }: Context): Promise<string | undefined> {
  const refusal = await owners.environment?.scopes().then(
    () => undefined,
    (error: unknown) => (hasReason(error, 'grantDead') ? error.message : undefined),
  );
  const canRead = google.apiKey || (owners.environment && !refusal) || (await listGrants(warehouse.db)).length > 0;
  if (!canRead) throw new SetupError(refusal ?? NO_CREDENTIALS);
  return refusal;
}

/** Registers channels. Those already tracked cost no look-up, and those for which no unit is left wait in Postgres. */
export async function admitChannels(context: Context, references: ChannelReference[]): Promise<Admission> {
  const { db } = context.warehouse;
  const known = await channelsByReference(db);
  const trackedId = (reference: ChannelReference) => {
    const channel = known.get(referenceKey(reference));
    return channel?.is_tracked ? channel.channel_id : undefined;
  };
  const unknown = references.filter((each) => !trackedId(each));
  const { channels, ...resolution } = await resolveChannels(context, unknown);
  for (const channel of channels) await registerChannel(db, channel, context.now());
  await replacePending(context, references, resolution.waiting);
  return {
    ...resolution,
    channelIds: [
      ...new Set([
        ...references.flatMap((each) => trackedId(each) ?? []),
        ...channels.map((channel) => channel.channel_id),
      ]),
    ],
  };
}

async function replacePending(
  { warehouse: { db } }: Context,
  tried: ChannelReference[],
  waiting: ChannelReference[],
): Promise<void> {
  if (tried.length === 0) return;
  await db.transaction().execute(async (trx) => {
    await trx
      .deleteFrom('pipeline.pending_channels')
      .where((eb) => eb('value', '=', eb.fn.any(eb.val(tried.map(({ value }) => value)))))
      .execute();
    for (let from = 0; from < waiting.length; from += 1000) {
      await trx
        .insertInto('pipeline.pending_channels')
        .values(waiting.slice(from, from + 1000))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
  });
}

export const pendingChannels = ({ warehouse }: Context): Promise<ChannelReference[]> =>
  warehouse.db.selectFrom('pipeline.pending_channels').selectAll().execute();
