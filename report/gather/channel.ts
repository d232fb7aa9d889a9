import { groupBy } from '../../common/lists.ts';
import type { Db } from '../../warehouse/database.ts';
import type { ListedChannel } from '../../warehouse/pipeline/channels.ts';
import { labelsWithin } from '../../warehouse/pipeline/labels.ts';
import { audienceOf } from '../../warehouse/reporting/audience.ts';
import { communityOf } from '../../warehouse/reporting/community.ts';
import { growthOf } from '../../warehouse/reporting/growth.ts';
import { operationsOf } from '../../warehouse/reporting/operations.ts';
import { ownersDaysOf } from '../../warehouse/reporting/owners-days.ts';
import type { Problem } from '../../warehouse/reporting/problems.ts';
import { streamsOf } from '../../warehouse/reporting/streams.ts';
import type { Range } from '../calendar.ts';
import type { Channel } from '../model.ts';
import { cautionsForClient, cautionsForOperator } from './cautions.ts';
import { gatherVideos } from './videos.ts';

const STREAMS = 20;

export interface Occasion {
  today: string;
  /** Streams of these days are wanted, also if they are not among the latest. */
  period: Range | undefined;
  isForClient: boolean;
  problems: Problem[];
}

export async function gatherChannel(db: Db, listed: ListedChannel, occasion: Occasion): Promise<Channel> {
  const { channel_id: id, title, handle } = listed;
  const { today, isForClient } = occasion;
  const labels = await labelsWithin(db, id);
  const ofVideo = groupBy(labels.ofVideos, ({ video_id }) => video_id);
  const [growth, days, audience, community, operations, videos, streams] = await Promise.all([
    growthOf(db, id),
    ownersDaysOf(db, id),
    audienceOf(db, id),
    communityOf(db, id),
    operationsOf(db, id),
    gatherVideos(db, id, (videoId) => ofVideo.get(videoId)?.map(({ label }) => label) ?? []),
    streamsOf(db, id, STREAMS, occasion.period),
  ]);
  const { resources } = operations;
  const checked = resources.flatMap((each) => each.checked?.slice(0, 10) ?? []);
  const seen = [growth.counts, community.comments].flatMap((rows) => rows.at(-1)?.day ?? []);
  return {
    id,
    title: title ?? id,
    handle,
    labels: labels.ofChannel,
    lastDay: [...checked, ...seen].sort().at(-1) ?? today,
    videos,
    streams,
    ...growth,
    ...days,
    ...audience,
    ...community,
    ...(isForClient
      ? { cautions: cautionsForClient(resources, occasion.problems, listed.is_tracked) }
      : { cautions: cautionsForOperator(resources, occasion.problems), operations }),
  };
}
