import { CHANNEL_PARTS, channelSchema } from '../../schema/channel.ts';
import { channelSectionSchema } from '../../schema/channel-section.ts';
import { parseItems } from '../../schema/page.ts';
import { recordChannelCounts } from '../../warehouse/youtube/statistics.ts';
import { remove } from '../../warehouse/youtube/upsert.ts';
import { YouTubeError } from '../../youtube/errors.ts';
import { reader, refusalStep } from './reader.ts';
import { ofChannel, snapshot } from './snapshot.ts';

const GONE = new YouTubeError(
  'skip',
  'channelNotFound',
  'YouTube no longer has this channel. `tubewell channels remove` stops syncing it.',
);

export const channel = reader<object>({
  kind: 'channel',
  resource: 'channel',
  async read(cursor, { youtube, channelId }) {
    const page = await youtube.list('channels.list', { part: CHANNEL_PARTS, id: channelId });
    if (page.items.length === 0) {
      const { gap, effects = [] } = refusalStep(cursor, GONE, channelId);
      return { gap, effects: [...effects, (trx, now) => remove(trx, 'channels', 'channel_id', [channelId], now)] };
    }
    const { rows, rejected } = parseItems(channelSchema, page.items);
    return {
      rows: { channels: rows },
      rejected,
      effects: rows.map((row) => (trx, now) => recordChannelCounts(trx, row, now)),
    };
  },
});

export const sections = snapshot({
  kind: 'sections',
  resource: 'sections',
  method: 'channelSections.list',
  params: (_cursor, { channelId }) => ({ part: 'snippet,contentDetails', channelId }),
  table: 'channel_sections',
  schema: channelSectionSchema,
  toRows: ofChannel,
});
