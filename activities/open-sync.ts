import { OWNER_RESOURCES, PUBLIC_RESOURCES, type Resource } from '../common/resources.ts';
import type { Db } from '../warehouse/database.ts';
import { storedChannel } from '../warehouse/pipeline/channels.ts';
import { type Cursor, openCursors } from '../warehouse/pipeline/cursors.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import { readResource, startResources } from '../warehouse/pipeline/resources.ts';
import type { SyncRequest } from '../warehouse/pipeline/tables.ts';
import { channel, sections } from './readers/channel.ts';
import { commentCheck } from './readers/comment-check.ts';
import { isRanged } from './readers/overlap.ts';
import { owner } from './readers/owner.ts';
import { playlists } from './readers/playlists.ts';
import { superChats } from './readers/super-chats.ts';
import { sweep } from './readers/sweep.ts';
import { newThreads, threads } from './readers/threads.ts';
import { newUploads, uploads, videoCheck } from './readers/uploads.ts';
import { statistics } from './readers/videos.ts';

/** The first cursors of a request. Everything else follows from what they read. */
async function firstCursors(db: Db, channelId: string, request: SyncRequest, now: Date): Promise<Cursor[]> {
  const { kind, only, since, until } = request;
  const wants = (resource: Resource) => !only || only.includes(resource);
  const playlistId = (await storedChannel(db, channelId))?.uploads_playlist_id ?? `UU${channelId.slice(2)}`;
  const videoState = await readResource(db, channelId, 'videos');
  const headOfUploads = videoState.watermark
    ? [newUploads.cursor(TIER.fresh, { playlistId, stopAt: videoState.watermark.getTime() })]
    : [];
  if (kind === 'poll')
    return [
      ...(wants('videos') ? headOfUploads : []),
      ...(wants('super_chats') ? [superChats.cursor(TIER.fresh, {})] : []),
    ];

  const rereads = kind === 'backfill';
  const history = { since, until, rereads, stopAt: since ? Date.parse(since) - 1 : null };
  const range = isRanged(request) ? `${since ?? ''}..${until ?? ''}` : '';
  // A range is a span of videos and comments; nothing else has a place in it.
  const wantsWhole = (resource: Resource) => wants(resource) && (!range || only !== undefined);
  const cursors: Cursor[] = [];

  if (wantsWhole('channel')) cursors.push(channel.cursor(TIER.fresh, {}));
  if (wantsWhole('sections')) cursors.push(sections.cursor(TIER.fresh, {}));
  if (wantsWhole('playlists')) {
    const { read_whole_at } = await readResource(db, channelId, 'playlists');
    cursors.push(playlists.cursor(TIER.fresh, { rereads, isWhole: rereads || !read_whole_at }));
  }
  if (wants('videos') || wants('comments'))
    cursors.push(...(videoState.watermark ? [statistics.cursor(TIER.fresh, {})] : []));
  if (wants('videos')) {
    if (rereads || !videoState.read_whole_at)
      cursors.push(uploads.cursor(TIER.backfill, { playlistId, ...history }, range));
    if (!rereads) cursors.push(...headOfUploads);
    cursors.push(videoCheck.cursor(TIER.fresh, { playlistId }));
  }
  if (wants('comments')) {
    const { watermark, read_whole_at } = await readResource(db, channelId, 'comments');
    const startedAt = now.toISOString();
    if (rereads || !read_whole_at)
      cursors.push(threads.cursor(TIER.backfill, { ...history, startedAt, isFirstLoad: !watermark && !range }, range));
    if (watermark && !rereads) cursors.push(newThreads.cursor(TIER.fresh, { startedAt, stopAt: watermark.getTime() }));
    cursors.push(commentCheck.cursor(TIER.fresh, {}));
  }
  const owned = OWNER_RESOURCES.filter(wantsWhole);
  if (owned.length > 0)
    cursors.push(owner.cursor(TIER.fresh, { resources: owned, rereads }, only ? owned.join(',') : ''));
  if (!rereads) cursors.push(sweep.cursor(TIER.sweep, { playlistId, resources: PUBLIC_RESOURCES.filter(wants) }));
  return cursors;
}

export async function openSync(trx: Db, channelId: string, request: SyncRequest, now: Date): Promise<void> {
  await openCursors(trx, channelId, await firstCursors(trx, channelId, request, now));
  if (request.kind === 'poll' || isRanged(request)) return;
  await startResources(
    trx,
    channelId,
    PUBLIC_RESOURCES.filter((resource) => request.only?.includes(resource) ?? true),
    now,
  );
}
