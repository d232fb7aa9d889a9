// What `label add` and `label remove` were given. Nothing is asked of YouTube.

import { SetupError } from '../common/errors.ts';
import { readFollowables } from '../inputs/video-list.ts';
import { registeredChannels } from '../runtime/choose-channels.ts';
import type { Db } from '../warehouse/database.ts';
import { type Labelled, videosLabelled } from '../warehouse/pipeline/labels.ts';
import { storedVideosOfPlaylist } from '../warehouse/youtube/playlists.ts';
import { notStored } from '../warehouse/youtube/videos.ts';
import { isAddress } from '../youtube/references.ts';
import { refuseUnknownOptions } from './dashed-ids.ts';

/** One that is not in the warehouse refuses them all. A video that has the label `held` may since have been deleted. */
export async function labelledIn(db: Db, items: string[], held?: string): Promise<Labelled> {
  refuseUnknownOptions(items);
  const holders = held === undefined ? [] : (await videosLabelled(db, held)).map(({ video_id }) => video_id);
  const [channels, videoIds]: [string[], string[]] = [[], []];
  for (const text of items) {
    const [named] = readFollowables([text]).wanted;
    if (!named) {
      channels.push(text);
      continue;
    }
    const { kind, id } = named;
    const isKnown = holders.includes(id) || (await notStored(db, [id])).length === 0;
    const found = kind === 'playlist' ? await storedVideosOfPlaylist(db, id) : isKnown ? [id] : [];
    // Eleven letters may also be a handle without its @.
    const hint = kind === 'video' && !isAddress(text) ? ' For a handle, put @ before it.' : '';
    if (found.length === 0)
      throw new SetupError(
        `The warehouse has ${kind === 'video' ? 'no video' : 'no video of the playlist'} ${id}. Sync its channel, or follow it with \`tubewell videos add\`.${hint} No label was changed.`,
      );
    videoIds.push(...found);
  }
  const registered = channels.length > 0 ? await registeredChannels(db, { channels }) : [];
  return { channelIds: registered.map(({ channel_id }) => channel_id), videoIds };
}
