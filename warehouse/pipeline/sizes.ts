import { sql } from 'kysely';
import type { Resource } from '../../resources/index.ts';
import type { Db } from '../database.ts';
import { rowsOf } from '../queries.ts';

/** What the cost of keeping a channel current depends on. */
export interface Size extends Record<'videos' | 'comments' | 'playlists', number> {
  channel_id: string;
  skipped: Resource[];
  is_partial: boolean;
  is_owned: boolean;
}

/** Of each tracked channel. Comments are by YouTube's counts, which are there before the comments are. */
export function channelSizes(db: Db): Promise<Size[]> {
  const query = sql<Size>`
    select channel_id, skipped, is_partial, coalesce(kept.videos, y.video_count, 0)::int as videos, coalesce(kept.comments, 0) as comments,
      (select count(*)::int from youtube.playlists as p where p.channel_id = c.channel_id and removed_at is null) as playlists,
      channel_id in (select channel_id from credentials.grants union select channel_id from credentials.environment_owners where is_in_use is not false) as is_owned
    from pipeline.channels as c
    join youtube.channels as y using (channel_id)
    left join (
      select channel_id, count(*) as videos, (sum(comment_count) filter (where wants_comments))::float8 as comments
      from pipeline.kept_videos where removed_at is null group by 1
    ) as kept using (channel_id)
    where is_tracked`;
  return rowsOf(db, query);
}
