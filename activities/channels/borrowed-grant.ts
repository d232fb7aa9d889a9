import { counted } from '../../common/words.ts';
import { listGrants } from '../../warehouse/credentials/grants.ts';
import { storedChannel } from '../../warehouse/youtube/videos.ts';
import { QuotaSpent, YouTubeError } from '../../youtube/errors.ts';
import type { Context } from '../context.ts';
import { lentGrant } from './owners.ts';
import { withYouTube } from './resolve.ts';

/** Without a key, channels that have no grant are read with one that an owner gave for their own. This says whose, if any is. */
export async function borrowedGrant(context: Context, channelIds: string[]): Promise<string | undefined> {
  const { google, owners, warehouse } = context;
  if (google.apiKey || channelIds.length === 0) return undefined;
  const grants = await listGrants(warehouse.db);
  const ofToken = await withYouTube(context, undefined, ({ payer }) => owners.environmentChannel(payer)).catch(
    (error) => (error instanceof YouTubeError || error instanceof QuotaSpent ? undefined : Promise.reject(error)),
  );
  const lender = owners.environment ? ofToken : lentGrant(grants)?.channel_id;
  const others = new Set(
    channelIds.filter((id) => id !== ofToken && !grants.some(({ channel_id }) => channel_id === id)),
  );
  if (others.size === 0 || !(lender || owners.environment)) return undefined;
  const handle = lender && (await storedChannel(warehouse.db, lender))?.handle;
  const name = lender && `the grant of ${handle ? `${handle} (${lender})` : lender}`;
  const whose = [name, owners.environment && 'YOUTUBE_REFRESH_TOKEN'].filter(Boolean).join(' in ');
  return `YOUTUBE_API_KEY is not set, so ${whose} is used to read ${counted(others.size, 'other channel')}. Set a key to keep a grant to its own channel. A .env file is read only from the current folder.`;
}
