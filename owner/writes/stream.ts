import { SetupError } from '../../common/errors.ts';
import { LIVE_STREAM_PARTS, liveStreamSchema, withoutStreamSecrets } from '../../schema/live-stream.ts';
import { parseItems } from '../../schema/page.ts';
import { upsert } from '../../warehouse/youtube/upsert.ts';
import type { Planner } from './action.ts';

// What was given is not repeated, since it may have been the stream key.
const NOT_FOUND =
  'The channel has no stream with that id. Take stream_id from youtube.live_streams: it is not the video id or the stream key.';

const CURES = {
  liveStreamNotFound: NOT_FOUND,
  idRequired: NOT_FOUND,
  liveStreamModificationNotAllowed:
    'YouTube does not allow this stream to be changed. Create another in YouTube Studio.',
  invalidTitle: 'YouTube refuses the title. It takes 1 to 128 characters.',
  titleRequired: 'The stream needs a title. Give one with --title.',
  invalidDescription: 'YouTube refuses the description. It takes up to 10,000 characters.',
  userRequestsExceedRateLimit: 'The account has made too many requests. Wait a minute, and try again.',
};

export interface StreamOptions {
  stream: string;
  title?: string;
  description?: string;
}

export function updateStream({ stream: id, title, description }: StreamOptions): Planner {
  if (title === undefined && description === undefined) throw new SetupError('Give --title, --description or both.');
  if (title !== undefined && (!title.trim() || [...title].length > 128))
    throw new SetupError('--title takes 1 to 128 characters.');
  if (description !== undefined && [...description].length > 10_000)
    throw new SetupError('--description takes up to 10,000 characters.');

  return async (youtube, channelId, { warehouse, now }) => {
    // An update erases what it leaves out, so the rest is read and sent back.
    const { items } = await youtube.list('liveStreams.list', { part: `id,${LIVE_STREAM_PARTS}`, id });
    const [before] = parseItems(liveStreamSchema, items.map(withoutStreamSecrets)).rows;
    if (!before) throw new SetupError(NOT_FOUND);
    const snippet = { title: title ?? before.title, description: description ?? before.description };
    const cdn = { frameRate: before.frame_rate, ingestionType: before.ingestion_type, resolution: before.resolution };
    const changes = (['title', 'description'] as const).filter((field) => snippet[field] !== before[field]);
    const told = changes
      .map((field) => `its ${field} from "${before[field] ?? ''}" to "${snippet[field]}"`)
      .join(', and ');
    return {
      method: 'liveStreams.update',
      description: `Change the stream ${id}: ${told || 'nothing differs'}.`,
      params: { part: 'id,snippet,cdn' },
      body: { type: 'application/json', content: JSON.stringify({ id, snippet, cdn }) },
      cures: CURES,
      async record() {
        await upsert(warehouse.db, 'live_streams', [{ ...before, ...snippet, channel_id: channelId }], now());
        return [];
      },
    };
  };
}
