import { liveBroadcastSchema } from '../schema/live-broadcast.ts';
import { loaderOf } from './paging/loader.ts';
import { daily, snapshot, unlessWhole } from './paging/snapshot.ts';

const PARTS = 'id,snippet,status,contentDetails,monetizationDetails,statistics';

export const broadcasts = snapshot({
  kind: 'broadcasts',
  method: 'liveBroadcasts.list',
  params: () => ({ part: PARTS, mine: true, broadcastType: 'all', maxResults: 50 }),
  table: 'live_broadcasts',
  schema: liveBroadcastSchema,
  follow: unlessWhole,
});

export const loadBroadcasts = loaderOf(broadcasts, daily);
