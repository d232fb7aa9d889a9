import { distinctBy } from '../common/lists.ts';
import { groupProblems } from '../runtime/problem-words.ts';
import type { Db } from '../warehouse/database.ts';
import type { ListedChannel } from '../warehouse/pipeline/channels.ts';
import { audienceOf } from '../warehouse/reporting/audience.ts';
import { communityOf } from '../warehouse/reporting/community.ts';
import { growthOf } from '../warehouse/reporting/growth.ts';
import { operationsOf } from '../warehouse/reporting/operations.ts';
import type { Problem } from '../warehouse/reporting/problems.ts';
import { streamsOf } from '../warehouse/reporting/streams.ts';
import { growthInAnalytics, growthInStatistics } from '../warehouse/reporting/video-growth.ts';
import { retentionOf, revenueOf, threadsOf, trafficOf, videosOf, watchingOf } from '../warehouse/reporting/videos.ts';
import { AGES, type Channel, type Video } from './model.ts';

const COMMENTS_OF_EACH_KIND = 5;
const OBSERVATIONS = 8;
const STREAMS = 20;

const byVideo = async <Row extends { video_id: string | null }>(rows: Promise<Row[]>) =>
  new Map((await rows).map((row) => [row.video_id, row]));

/**
 * The owner's analytics tell a video's whole past, but days late, so a new one is better told by the syncs. The two
 * count a little differently, and one curve made of both would show a step that never was.
 */
const growthFrom = (past: Video['growth'] = [], observed: Video['growth'] = []) =>
  distinctBy(past.length > 3 || past.length >= observed.length ? past : observed, ([age]) => age);

async function gatherVideos(db: Db, channelId: string): Promise<Video[]> {
  const [videos, watching, revenue, retention, traffic, past, observed, threads, unanswered] = await Promise.all([
    videosOf(db, channelId),
    byVideo(watchingOf(db, channelId)),
    byVideo(revenueOf(db, channelId)),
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

export async function gatherChannel(
  db: Db,
  listed: ListedChannel,
  today: string,
  problems: Problem[],
): Promise<Channel> {
  const { channel_id: id, title, handle } = listed;
  const [growth, audience, community, operations, videos, streams] = await Promise.all([
    growthOf(db, id),
    audienceOf(db, id),
    communityOf(db, id),
    operationsOf(db, id),
    gatherVideos(db, id),
    streamsOf(db, id, STREAMS),
  ]);
  const synced = operations.resources.flatMap((each) => each.synced?.slice(0, 10) ?? []);
  const days = [...synced, ...[growth.counts, community.comments].flatMap((rows) => rows.at(-1)?.day ?? [])];
  const lastDay = days.sort().at(-1) ?? today;
  return {
    id,
    title: title ?? id,
    handle,
    lastDay,
    videos,
    streams,
    problems: groupProblems(problems).map(({ resources, message, cure }) => ({ resources, message, cure })),
    ...growth,
    ...audience,
    ...community,
    ...operations,
  };
}
