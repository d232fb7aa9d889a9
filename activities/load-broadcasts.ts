import { liveBroadcastSchema } from '../schema/live-broadcast.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import type { Loader } from './paging/loader.ts';
import { readingAll } from './paging/loader.ts';
import { isWholeDue, ofChannel, snapshot, unlessWhole } from './paging/snapshot.ts';

const PARTS = 'id,snippet,status,contentDetails,monetizationDetails,statistics';

const broadcasts = snapshot({
  kind: 'broadcasts',
  resource: 'broadcasts',
  method: 'liveBroadcasts.list',
  params: () => ({ part: PARTS, mine: true, broadcastType: 'all', maxResults: 50 }),
  table: 'live_broadcasts',
  schema: liveBroadcastSchema,
  toRows: ofChannel,
  follow: unlessWhole,
});

export const loadBroadcasts: Loader = {
  resource: 'broadcasts',
  begin: (asked) => [broadcasts.cursor(TIER.fresh, { isWhole: isWholeDue(asked) })],
  load: readingAll(broadcasts),
};
