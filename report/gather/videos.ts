import { distinctBy } from '../../common/lists.ts';
import type { Db } from '../../warehouse/database.ts';
import { unreadVideosOf } from '../../warehouse/reporting/earnings.ts';
import { growthInAnalytics, growthInStatistics } from '../../warehouse/reporting/video-growth.ts';
import {
  launchesOf,
  retentionOf,
  revenueOf,
  threadsOf,
  trafficOf,
  videosOf,
  watchingOf,
} from '../../warehouse/reporting/videos.ts';
import { AGES, type Video } from '../model.ts';

const COMMENTS_OF_EACH_KIND = 5;
const OBSERVATIONS = 8;

const byVideo = async <Row extends { video_id: string | null }>(rows: Promise<Row[]>) =>
  new Map((await rows).map((row) => [row.video_id, row]));

/**
 * The owner's analytics tell a video's whole past, but days late, so a new one is better told by the syncs. The two
 * count a little differently, and one curve made of both would show a step that never was.
 */
const growthFrom = (past: Video['growth'] = [], observed: Video['growth'] = []) =>
  distinctBy(past.length > 3 || past.length >= observed.length ? past : observed, ([age]) => age);

/** The channel's videos, newest first. Their earnings are added later, once it is known how much room is left. */
export async function gatherVideos(
  db: Db,
  channelId: string,
  labelsOf: (videoId: string) => string[],
): Promise<Video[]> {
  const [videos, watching, revenue, unread, launches, retention, traffic, past, observed, threads, unanswered] =
    await Promise.all([
      videosOf(db, channelId),
      byVideo(watchingOf(db, channelId)),
      byVideo(revenueOf(db, channelId)),
      byVideo(unreadVideosOf(db, channelId)),
      byVideo(launchesOf(db, channelId)),
      byVideo(retentionOf(db, channelId)),
      byVideo(trafficOf(db, channelId)),
      byVideo(growthInAnalytics(db, channelId, AGES)),
      byVideo(growthInStatistics(db, channelId, AGES, OBSERVATIONS)),
      byVideo(threadsOf(db, channelId, 'all', COMMENTS_OF_EACH_KIND)),
      byVideo(threadsOf(db, channelId, 'unanswered', COMMENTS_OF_EACH_KIND)),
    ]);
  return videos.map(({ id, ...video }) => {
    const curve = retention.get(id)?.percentages;
    return {
      id,
      ...video,
      hours: watching.get(id)?.hours ?? null,
      watchedShare: watching.get(id)?.watchedShare ?? null,
      revenue: revenue.get(id)?.revenue ?? null,
      labels: labelsOf(id),
      unreadFrom: unread.get(id)?.day,
      launch: launches.get(id)?.launch ?? [],
      growth: growthFrom(past.get(id)?.points, observed.get(id)?.points),
      retention: curve ? Array.from({ length: 100 }, (_, index) => curve[index + 1] ?? null) : [],
      traffic: traffic.get(id)?.traffic ?? [],
      threads: threads.get(id)?.count ?? 0,
      unansweredThreads: unanswered.get(id)?.count ?? 0,
      mostLiked: threads.get(id)?.best ?? [],
      unanswered: unanswered.get(id)?.best ?? [],
    };
  });
}
