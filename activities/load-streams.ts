import { LIVE_STREAM_PARTS, liveStreamSchema, withoutStreamSecrets } from '../schema/live-stream.ts';
import { loaderOf } from './paging/loader.ts';
import { daily, snapshot, unlessWhole } from './paging/snapshot.ts';

export const streams = snapshot({
  kind: 'streams',
  method: 'liveStreams.list',
  params: () => ({ part: `id,${LIVE_STREAM_PARTS}`, mine: true, maxResults: 50 }),
  table: 'live_streams',
  schema: liveStreamSchema,
  redact: withoutStreamSecrets,
  follow: unlessWhole,
});

export const loadStreams = loaderOf(streams, daily);
