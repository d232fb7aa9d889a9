import { LIVE_STREAM_PARTS, liveStreamSchema, withoutStreamSecrets } from '../schema/live-stream.ts';
import { loaderOf } from './paging/loader.ts';
import { isWholeDue, ofChannel, snapshot, unlessWhole } from './paging/snapshot.ts';

const streams = snapshot({
  kind: 'streams',
  resource: 'streams',
  method: 'liveStreams.list',
  params: () => ({ part: `id,${LIVE_STREAM_PARTS}`, mine: true, maxResults: 50 }),
  table: 'live_streams',
  schema: liveStreamSchema,
  redact: withoutStreamSecrets,
  toRows: ofChannel,
  follow: unlessWhole,
});

export const loadStreams = loaderOf(streams, (asked) => ({ isWhole: isWholeDue(asked) }));
