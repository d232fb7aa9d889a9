import { CHANNEL_PARTS, type ChannelRow, channelSchema } from '../schema/channel.ts';
import { parseItems } from '../schema/page.ts';
import type { Db } from '../warehouse/database.ts';
import { releaseHandles } from '../warehouse/pipeline/channels.ts';
import { bringBackFutureTimes } from '../warehouse/pipeline/clock.ts';
import type { Cursor } from '../warehouse/pipeline/cursors.ts';
import { recordChannelCounts } from '../warehouse/youtube/statistics.ts';
import { remove } from '../warehouse/youtube/upsert.ts';
import { NOTICED_SKEW } from '../youtube/clock.ts';
import { skip } from '../youtube/errors.ts';
import type { Context } from './context.ts';
import { emptyAnswerGap, emptyAnswers } from './paging/empty-answer.ts';
import { loaderOf } from './paging/loader.ts';
import { type PageResult, type Reading, reader, refusalOf } from './paging/reader.ts';

const GONE = 'YouTube no longer has this channel.';

async function missing(cursor: Cursor, reading: Reading): Promise<PageResult<object>> {
  const { areBelieved } = await emptyAnswers(cursor, reading);
  if (!areBelieved) return { gap: emptyAnswerGap(cursor) };
  const write = (trx: Db, now: Date) => remove(trx, 'channels', 'channel_id', [reading.channelId], now);
  return { ...refusalOf(cursor, skip('channelNotFound', GONE)), write };
}

/** What follows the storing of channels' rows. */
export async function noteChannelsRead(trx: Db, { google }: Context, rows: ChannelRow[], now: Date): Promise<void> {
  const ids = rows.map(({ channel_id }) => channel_id);
  if (Math.abs(google.http.skewMs ?? Infinity) <= NOTICED_SKEW) await bringBackFutureTimes(trx, ids, now);
  await recordChannelCounts(trx, rows, now);
  await releaseHandles(trx, rows, now);
}

const channel = reader<object>({
  kind: 'channel',
  resource: 'channel',
  async read(cursor, reading) {
    const { items } = await reading.youtube.list('channels.list', { part: CHANNEL_PARTS, id: reading.channelId });
    if (items.length === 0) return missing(cursor, reading);
    const { rows, rejected } = parseItems(channelSchema, items);
    const write = (trx: Db, now: Date) => noteChannelsRead(trx, reading.context, rows, now);
    return { rows: { channels: rows }, rejected, write };
  },
});

export const loadChannel = loaderOf(channel, () => ({}));
