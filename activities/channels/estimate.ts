import { addDays, DAY } from '../../common/time.ts';
import type { Resource } from '../../resources/index.ts';
import type { ChannelRow } from '../../schema/channel.ts';
import { parseThreads } from '../../schema/comment.ts';
import { type Page, parseItems } from '../../schema/page.ts';
import { playlistSchema, uploadSchema } from '../../schema/playlist.ts';
import { videoCountsSchema } from '../../schema/video.ts';
import { FIRST_DAY } from '../../youtube/analytics.ts';
import { CHANNEL_REPORTS } from '../../youtube/analytics-reports.ts';
import type { Params, YouTube } from '../../youtube/client.ts';
import { hasRemedy } from '../../youtube/errors.ts';
import { IDS_PER_CALL, type MethodName } from '../../youtube/methods.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import { VIDEO_DAYS_PER_QUERY } from '../load-analytics/due.ts';
import { REVISED_FOR_DAYS, termPeriodsOf } from '../load-analytics/periods.ts';
import { THREAD_PAGE } from '../load-comments/replies.ts';

const LISTABLE_VIDEOS = 20_000;
const THREAD_PAGES = 4;
/** Ages, sharing, playlists, suggested videos and outside sites. */
const QUERIES_A_MONTH = 5;
const NO_PAGE: Page = { items: [], nextToken: undefined, total: undefined };

export interface Estimate {
  videos: number;
  comments: number;
  playlists: number;
  units: { videos: number; comments: number; other: number; total: number };
}

const sum = (values: unknown[]) => values.reduce<number>((total, value) => total + Number(value ?? 0), 0);
const pages = (items: number, size: number) => Math.ceil(items / size);

/** The cost of a first load of public data, scaled up from the newest videos, threads and playlists. */
export async function estimateFirstLoad(
  youtube: YouTube,
  channel: ChannelRow,
  skipped: Resource[] = [],
): Promise<Estimate> {
  const { channel_id: channelId, uploads_playlist_id: playlistId } = channel;
  const sample = (method: MethodName, params: Params) =>
    youtube.list(method, params).catch((error) => (hasRemedy(error, 'skip') ? NO_PAGE : Promise.reject(error)));
  // Long threads are rare and cost a unit each, so one page says too little about them.
  const sampleThreads = async () => {
    let read = NO_PAGE;
    for (let count = 0; count === 0 || (read.nextToken && count < THREAD_PAGES); count++) {
      const params = { ...THREAD_PAGE, allThreadsRelatedToChannelId: channelId };
      const page = await sample('commentThreads.list', { ...params, pageToken: read.nextToken });
      read = { ...page, items: [...read.items, ...page.items] };
    }
    return read;
  };
  const [uploads, threadPage, playlistPage] = await Promise.all([
    playlistId
      ? sample('playlistItems.list', { part: 'contentDetails', playlistId, maxResults: IDS_PER_CALL })
      : NO_PAGE,
    skipped.includes('comments') ? NO_PAGE : sampleThreads(),
    skipped.includes('playlists')
      ? NO_PAGE
      : sample('playlists.list', { part: 'snippet,contentDetails', channelId, maxResults: 50 }),
  ]);
  const ids = parseItems(uploadSchema, uploads.items).rows.map((upload) => upload.videoId);
  const counts = ids.length > 0 ? await sample('videos.list', { part: 'id,statistics', id: ids.join(',') }) : NO_PAGE;
  const newest = parseItems(videoCountsSchema, counts.items).rows;

  const videos = uploads.nextToken
    ? Math.min(Number(channel.video_count ?? uploads.total ?? 0), LISTABLE_VIDEOS)
    : ids.length;
  const sampledViews = sum(newest.map((video) => video.view_count));
  // Comments follow views more closely than they follow the number of videos.
  const scale = !uploads.nextToken
    ? 1
    : sampledViews > 0 && channel.view_count
      ? Math.max(1, Number(channel.view_count) / sampledViews)
      : videos / Math.max(1, newest.length);
  const comments = Math.round(sum(newest.map((video) => video.comment_count)) * scale);

  const threads = parseThreads(threadPage.items, channelId, []);
  const threadsPerSample = threadPage.nextToken
    ? comments / Math.max(1, threads.length + sum(threads.map((thread) => thread.replyCount)))
    : 1;
  const replyCalls = sum(
    threads.map(({ replyCount, inlineIds }) => (replyCount > inlineIds.length ? pages(replyCount, 100) : 0)),
  );

  const listed = parseItems(playlistSchema, playlistPage.items).rows;
  const playlists = Math.max(playlistPage.total ?? 0, listed.length);
  const itemCalls =
    (sum(listed.map((playlist) => pages(playlist.item_count ?? 0, 50))) * playlists) / Math.max(1, listed.length);

  const ifWanted = (resource: Resource, units: number) => (skipped.includes(resource) ? 0 : units);
  const units = {
    videos: ifWanted('videos', Math.max(1, 2 * pages(videos, IDS_PER_CALL))),
    comments: ifWanted(
      'comments',
      Math.max(1, pages(threads.length * threadsPerSample, 100)) + Math.round(replyCalls * threadsPerSample),
    ),
    // The look-up and the channel are a unit each.
    other:
      2 + ifWanted('sections', 1) + ifWanted('playlists', Math.max(1, pages(playlists, 50)) + Math.round(itemCalls)),
  };
  return { videos, comments, playlists, units: { ...units, total: sum(Object.values(units)) } };
}

/** The queries of the Analytics API for a channel's whole past, if its videos are spread evenly over its life. */
export function estimateQueries(videos: number, { published_at }: ChannelRow, now: Date): number {
  const { day: today } = quotaDay(now);
  const first = published_at?.slice(0, 10) ?? FIRST_DAY;
  const videoDays = (videos * (now.getTime() - Date.parse(first))) / DAY / 2;
  const periods = termPeriodsOf(first, today, addDays(today, -REVISED_FOR_DAYS)).length;
  const months = termPeriodsOf(first, today, first).length;
  const ofChannel = CHANNEL_REPORTS.length + periods + QUERIES_A_MONTH * months;
  // Videos' types and their lifetime views come 50 to a query, and each curve is a query.
  return ofChannel + pages(videoDays, VIDEO_DAYS_PER_QUERY) + 2 * pages(videos, IDS_PER_CALL) + videos;
}
