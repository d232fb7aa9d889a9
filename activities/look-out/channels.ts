import { CHANNEL_PARTS, channelSchema } from '../../schema/channel.ts';
import { parseItems } from '../../schema/page.ts';
import { lockChannels } from '../../warehouse/pipeline/lease.ts';
import { noteSynced, unreadChannels, updateRoundChannels } from '../../warehouse/pipeline/round-channels.ts';
import { upsert } from '../../warehouse/youtube/upsert.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import { noteChannelsRead } from '../load-channel.ts';
import type { Step } from './look.ts';

/** Reads 50 channels for a unit. One that is missing or unreadable is left to a sync of its own, which knows what to believe. */
export const readChannels: Step = async ({ context, db, round, youtube }) => {
  const ids = await unreadChannels(db, round.round_id, IDS_PER_CALL);
  if (ids.length === 0) return false;
  const { items } = await youtube.list('channels.list', {
    part: CHANNEL_PARTS,
    id: ids.join(','),
    maxResults: IDS_PER_CALL,
  });
  await db.transaction().execute(async (trx) => {
    const tracked = await lockChannels(trx, ids);
    const rows = parseItems(channelSchema, items).rows.filter(({ channel_id }) => tracked.includes(channel_id));
    const [found, now] = [rows.map(({ channel_id }) => channel_id), context.now()];
    await upsert(trx, 'channels', rows, now);
    await noteChannelsRead(trx, context, rows, now);
    await noteSynced(trx, found, 'channel', now);
    await updateRoundChannels(trx, round.round_id, found, { was_found: true });
    await updateRoundChannels(
      trx,
      round.round_id,
      ids.filter((id) => !found.includes(id)),
      { was_found: false },
    );
  });
  return true;
};
