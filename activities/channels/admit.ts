import { SetupError } from '../../common/errors.ts';
import { listGrants } from '../../warehouse/credentials/grants.ts';
import { channelsByReference, registerChannel, replacePending } from '../../warehouse/pipeline/channels.ts';
import { isGrantTrouble } from '../../youtube/oauth.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import type { Context } from '../context.ts';
import { NO_CREDENTIALS } from './owners.ts';
import { type Resolution, resolveChannels } from './resolve.ts';

export interface Admission extends Omit<Resolution, 'channels'> {
  channelIds: string[];
}

/** Fails at once if nothing could be read. Returns a warning if only the owner's part cannot. */
export async function checkCredentials({ google, owners, warehouse }: Context): Promise<string | undefined> {
  const refusal = await owners.environment?.scopes().then(
    () => undefined,
    (error: unknown) => (isGrantTrouble(error) ? error.message : undefined),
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
  await replacePending(db, references, resolution.waiting);
  const ids = [...references.flatMap((each) => trackedId(each) ?? []), ...channels.map(({ channel_id }) => channel_id)];
  return { ...resolution, channelIds: [...new Set(ids)] };
}
