import { LIVE_STREAM_PARTS, liveStreamSchema, withoutStreamSecrets } from '../schema/live-stream.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import type { Loader } from './paging/loader.ts';
import { readingAll } from './paging/loader.ts';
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

export const loadStreams: Loader = {
  resource: 'streams',
  begin: (asked) => [streams.cursor(TIER.fresh, { isWhole: isWholeDue(asked) })],
  load: readingAll(streams),
};
