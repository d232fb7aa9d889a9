import type { ChannelRow } from '../../schema/channel.ts';
import { idOf, parseItems, type Rejection } from '../../schema/page.ts';
import { type VideoRow, videoSchema, WHOLE_VIDEO } from '../../schema/video.ts';
import { writeChanges } from '../../warehouse/changes.ts';
import type { Db } from '../../warehouse/database.ts';
import { readChannel, storeChannel } from '../../warehouse/pipeline/channels.ts';
import { emptyAnswersOf } from '../../warehouse/pipeline/empty-answers.ts';
import {
  FOLLOWED_GAP,
  keepInPart,
  untrackedAmong,
  updateFollowed,
  videosToLookUp,
} from '../../warehouse/pipeline/followed.ts';
import { fillGaps, recordGap } from '../../warehouse/pipeline/gaps.ts';
import { lockChannels } from '../../warehouse/pipeline/lease.ts';
import { noteSynced } from '../../warehouse/pipeline/round-channels.ts';
import { removeVideos } from '../../warehouse/youtube/videos.ts';
import { fetchChannels } from '../channels/resolve.ts';
import type { Context } from '../context.ts';
import { noteChannelsRead } from '../load-channel.ts';
import { videoChanges } from '../load-videos/lookups.ts';
import { emptyAnswerGap } from '../paging/empty-answer.ts';
import type { Caller } from '../paging/reader.ts';

const channelsOf = (rows: { channel_id?: string | null | undefined }[]) => [
  ...new Set(rows.flatMap(({ channel_id }) => channel_id ?? [])),
];
const idsOf = (rows: { video_id: string }[]) => rows.map(({ video_id }) => video_id);

async function admitInPart(trx: Db, context: Context, channels: ChannelRow[], now: Date): Promise<void> {
  // One may have been added whole since it was asked for.
  const untracked = await untrackedAmong(trx, channelsOf(channels));
  const rows = channels.filter(({ channel_id }) => untracked.includes(channel_id));
  for (const channel of rows) {
    await storeChannel(trx, channel, true, now);
    await keepInPart(trx, channel.channel_id, now);
  }
  await noteChannelsRead(trx, context, rows, now);
  await noteSynced(trx, untracked, 'channel', now);
}

interface Answer {
  rows: VideoRow[];
  rejected: Rejection[];
  /** Stored videos that it lacked. */
  absent: string[];
  /** It lacked several stored videos, and had no other. */
  isEmpty: boolean;
}

async function store(
  trx: Db,
  channelId: string,
  { rows, rejected, absent, isEmpty }: Answer,
  now: Date,
): Promise<void> {
  if (isEmpty && !(await emptyAnswersOf(trx, channelId, 'videos', now)).areBelieved)
    return recordGap(trx, channelId, emptyAnswerGap({ resource: 'videos', kind: FOLLOWED_GAP, subject: '' }), now);
  await writeChanges(
    trx,
    channelId,
    [{ ...videoChanges(rows, channelId, idsOf(rows)), rejected, resource: 'videos' }],
    now,
  );
  await updateFollowed(trx, idsOf(rows), { channel_id: channelId });
  await removeVideos(trx, absent, now);
  await fillGaps(trx, channelId, [FOLLOWED_GAP], now);
  if ((await readChannel(trx, channelId))?.is_partial) await noteSynced(trx, [channelId], 'videos', now);
}

/** Reads up to 50 followed videos in full, whatever their channels, and stores those channels that are new. False if none is due. */
export async function readVideos({ context, db, youtube }: Caller, since: Date): Promise<boolean> {
  const asked = await videosToLookUp(db, since, context.now());
  if (asked.length === 0) return false;
  const { items } = await youtube.list('videos.list', { ...WHOLE_VIDEO, id: idsOf(asked).join(',') });
  const { rows, rejected } = parseItems(videoSchema, items);
  const unknown = await untrackedAmong(db, channelsOf(rows));
  const channels = unknown.length > 0 ? await fetchChannels(youtube, { id: unknown.join(',') }) : [];
  const returned = items.map(idOf);
  // An item without an id could be any of them.
  const absent = returned.includes(undefined)
    ? []
    : asked.filter(({ video_id, is_current }) => is_current && !returned.includes(video_id));
  return db.transaction().execute(async (trx) => {
    const [channelIds, now] = [channelsOf([...asked, ...rows]), context.now()];
    await lockChannels(trx, channelIds);
    await admitInPart(trx, context, channels, now);
    for (const channelId of await lockChannels(trx, channelIds)) {
      const own = <Row extends { channel_id?: unknown }>(all: Row[]) =>
        all.filter(({ channel_id }) => channel_id === channelId);
      const unreadable = rejected.filter(({ id }) => idsOf(own(asked)).includes(id ?? ''));
      const isEmpty = items.length === 0 && absent.length > 1 && own(absent).length > 0;
      await store(trx, channelId, { rows: own(rows), rejected: unreadable, absent: idsOf(own(absent)), isEmpty }, now);
    }
    await updateFollowed(trx, idsOf(asked), { asked_at: now });
    return true;
  });
}
