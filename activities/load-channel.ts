import { CHANNEL_PARTS, channelSchema } from '../schema/channel.ts';
import { parseItems } from '../schema/page.ts';
import type { Db } from '../warehouse/database.ts';
import { releaseHandle } from '../warehouse/pipeline/channels.ts';
import { recordChannelCounts } from '../warehouse/youtube/statistics.ts';
import { remove } from '../warehouse/youtube/upsert.ts';
import { skip } from '../youtube/errors.ts';
import { loaderOf } from './paging/loader.ts';
import { merge, reader, refusalOf } from './paging/reader.ts';

const GONE = 'YouTube no longer has this channel. `tubewell channels remove` stops syncing it.';

const channel = reader<object>({
  kind: 'channel',
  resource: 'channel',
  async read(cursor, { youtube, channelId }) {
    const { items } = await youtube.list('channels.list', { part: CHANNEL_PARTS, id: channelId });
    const removal = (trx: Db, now: Date) => remove(trx, 'channels', 'channel_id', [channelId], now);
    if (items.length === 0) return merge(refusalOf(cursor, skip('channelNotFound', GONE)), { write: removal });
    const { rows, rejected } = parseItems(channelSchema, items);
    const write = async (trx: Db, now: Date) => {
      for (const row of rows) {
        await recordChannelCounts(trx, row, now);
        await releaseHandle(trx, row, now);
      }
    };
    return { rows: { channels: rows }, rejected, write };
  },
});

export const loadChannel = loaderOf(channel, () => ({}));
