import type { z } from 'zod';
import { DAY } from '../../common/time.ts';
import { liveBroadcastSchema } from '../../schema/live-broadcast.ts';
import { LIVE_STREAM_PARTS, liveStreamSchema, withoutStreamSecrets } from '../../schema/live-stream.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import type { Reader, Reading } from './reader.ts';
import { ofChannel, type Seen, snapshot } from './snapshot.ts';

interface LiveState extends Seen {
  isWhole: boolean;
}

/** Between daily whole listings, a sync reads only the first page. */
const follow = async (_rows: unknown, _page: unknown, { state }: Cursor<LiveState>) => ({ stop: !state.isWhole });

export const broadcasts = snapshot<'live_broadcasts', z.output<typeof liveBroadcastSchema>, LiveState>({
  kind: 'broadcasts',
  resource: 'broadcasts',
  method: 'liveBroadcasts.list',
  params: () => ({
    part: 'id,snippet,status,contentDetails,monetizationDetails,statistics',
    mine: true,
    broadcastType: 'all',
    maxResults: 50,
  }),
  table: 'live_broadcasts',
  schema: liveBroadcastSchema,
  toRows: ofChannel,
  follow,
});

export const streams = snapshot<'live_streams', z.output<typeof liveStreamSchema>, LiveState>({
  kind: 'streams',
  resource: 'streams',
  method: 'liveStreams.list',
  params: () => ({ part: `id,${LIVE_STREAM_PARTS}`, mine: true, maxResults: 50 }),
  table: 'live_streams',
  schema: liveStreamSchema,
  redact: withoutStreamSecrets,
  toRows: ofChannel,
  follow,
});

export const openLive =
  (live: Reader<LiveState>) =>
  async ({ db, channelId, context }: Reading, rereads: boolean): Promise<Cursor[]> => {
    const { read_whole_at } = await readResource(db, channelId, live.resource);
    const isWhole = rereads || !read_whole_at || context.now().getTime() - read_whole_at.getTime() >= DAY;
    return [live.cursor(TIER.fresh, { isWhole })];
  };
