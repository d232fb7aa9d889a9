import { sql } from 'kysely';
import { rowsOf } from '../../warehouse/database.ts';
import { fillGaps, openGapSubjects } from '../../warehouse/pipeline/gaps.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import { findDrift, settleBaselines, type Walk } from '../../warehouse/youtube/comment-counts.ts';
import { noting, type Reading, reader } from './reader.ts';
import { lookUpVideos } from './videos.ts';
import { walk } from './walk.ts';

interface CheckState {
  /** How often each video has been walked in this check: first until its change is explained, then whole, then no more. */
  walks?: Record<string, number>;
}

/** Most comments found for a unit goes first. */
const rankOf = ({ unexplained, count }: Walk) =>
  2 + Math.ceil((count ?? 0) / 100 + 1) / Math.max(1, Math.abs(unexplained));

/** When the uploads playlist was cut short, comments and playlists still name videos that it left out. */
async function unlistedVideos({ db, channelId }: Reading): Promise<string[]> {
  const rows = await rowsOf(
    db,
    sql<{ video_id: string }>`
    select video_id from (
      select video_id from youtube.comments where channel_id = ${channelId}
      union
      select video_id from youtube.playlist_items where channel_id = ${channelId} and video_owner_channel_id = channel_id
    ) as named
    where exists (select from pipeline.gaps where channel_id = ${channelId} and reason in ('listingCutShort', 'tokenLoop') and resource = 'videos' and filled_at is null)
      and video_id is not null and not exists (select from pipeline.video_checks as c where c.video_id = named.video_id)
  `,
  );
  return rows.map((row) => row.video_id);
}

/** Reads YouTube's comment counts as a change feed, and walks only the videos where they give cause. */
export const commentCheck = reader<CheckState>({
  kind: 'commentCheck',
  resource: 'comments',
  after: [
    'uploads',
    'newUploads',
    'videos',
    'statistics',
    'videoCheck',
    'threads',
    'newThreads',
    'replies',
    'walk',
    'threadLookup',
  ],
  async read(cursor, reading) {
    const { db, channelId, context } = reading;
    const { reached_at, started_at, read_whole_at } = await readResource(db, channelId, 'comments');
    if (!reached_at) return {};
    const walks = { ...cursor.state.walks };
    const unlisted = (await unlistedVideos(reading)).filter((id) => !(id in walks));
    if (unlisted.length > 0) {
      for (const id of unlisted) walks[id] = 0;
      return { open: lookUpVideos(TIER.backfill, unlisted), next: { ...cursor, state: { walks } } };
    }

    const now = context.now();
    // Only the first check judges the channel-wide listing; later ones meet videos that have just become public.
    const judgesListing = read_whole_at && reached_at < read_whole_at ? { reachedAt: reached_at.toISOString() } : {};
    const doubtful = (await settleBaselines(db, channelId, reached_at, now)).map((video) => ({
      ...video,
      ...judgesListing,
    }));
    const open = [];
    for (const video of [...doubtful, ...(await findDrift(db, channelId, now))]) {
      const earlier = walks[video.videoId] ?? 0;
      if (earlier >= 2) continue;
      walks[video.videoId] = earlier + 1;
      open.push(
        walk.cursor(
          TIER.backfill,
          earlier > 0 ? { ...video, unexplained: 0, rereads: true } : video,
          video.videoId,
          rankOf(video),
        ),
      );
    }
    if (open.length > 0) return { open, next: { ...cursor, state: { walks } } };

    const isWhole =
      read_whole_at && ![...(await openGapSubjects(db, channelId))].some((subject) => subject.startsWith('walk '));
    const filled = isWhole ? ['threads', 'newThreads'] : [];
    return {
      effects: [
        noting(channelId, 'comments', { reached_at: started_at ?? now }),
        (trx, at) => fillGaps(trx, channelId, filled, at),
      ],
    };
  },
});
