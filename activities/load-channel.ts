import { CHANNEL_PARTS, channelSchema } from '../schema/channel.ts';
import { parseItems } from '../schema/page.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import { recordChannelCounts } from '../warehouse/youtube/statistics.ts';
import { remove } from '../warehouse/youtube/upsert.ts';
import { YouTubeError } from '../youtube/errors.ts';
import type { Loader } from './paging/loader.ts';
import { readingAll } from './paging/loader.ts';
import { reader, refusalOf } from './paging/reader.ts';

const GONE = new YouTubeError(
  'skip',
  'channelNotFound',
  'YouTube no longer has this channel. `tubewell channels remove` stops syncing it.',
);

const channel = reader<object>({
  kind: 'channel',
  resource: 'channel',
  async read(cursor, { youtube, channelId }) {
    const { items } = await youtube.list('channels.list', { part: CHANNEL_PARTS, id: channelId });
    if (items.length === 0)
      return {
        ...refusalOf(cursor, GONE),
        write: (trx, now) => remove(trx, 'channels', 'channel_id', [channelId], now),
      };
    const { rows, rejected } = parseItems(channelSchema, items);
    return {
      rows: { channels: rows },
      rejected,
      write: async (trx, now) => rows[0] && recordChannelCounts(trx, rows[0], now),
    };
  },
});

export const loadChannel: Loader = {
  resource: 'channel',
  begin: () => [channel.cursor(TIER.fresh, {})],
  load: readingAll(channel),
};
