// A content owner's files are the same for all its channels. So one channel's sync reads them, and that round serves the others.

import { sql } from 'kysely';
import { HOUR, plus } from '../../common/time.ts';
import type { Db } from '../database.ts';
import { rowsOf, updateFor } from '../queries.ts';
import { updateNetwork } from './members.ts';

/** A round serves each channel's next sync within this time. One that makes no progress for so long is taken over. */
const ROUND_SERVES = HOUR;

interface Standing {
  round: number;
  /** The latest round is recent and reached Google, and this channel has not had it yet. */
  is_served: boolean;
  /** Another channel's sync is still reading. */
  is_busy: boolean;
}

/** The gaps of earlier rounds go to the channel that has this one, so that it fills them, and each is noted once. */
const takeOverGaps = (trx: Db, contentOwner: string, channelId: string) =>
  sql`
    update pipeline.gaps set channel_id = ${channelId}
    where gap_id in (
      select distinct on (subject, reason) gap_id from pipeline.gaps
      where resource = 'reports' and filled_at is null and missed_from is null and subject ~ '^network|content_owner_'
        and channel_id in (select channel_id from pipeline.managed_channels where content_owner = ${contentOwner} and not has_left)
      order by subject, reason, channel_id = ${channelId} desc
    )`.execute(trx);

/** Whether this channel's sync is to read a new round. Its cursors must be opened in the same transaction. */
export async function claimRound(trx: Db, contentOwner: string, channelId: string, now: Date): Promise<boolean> {
  await sql`select from pipeline.content_owners where content_owner = ${contentOwner} for no key update`.execute(trx);
  const since = plus(now, -ROUND_SERVES);
  const query = sql<Standing>`
    select round, coalesce(round_started_at > ${since} and jobs_listed_at >= round_started_at and served_round < round, false) as is_served,
      coalesce(progress_at > ${since}, false) and exists (
        select from pipeline.cursors as c join pipeline.runs as r on r.channel_id = c.channel_id and r.finished_at is null and r.status = 'running'
        where c.resource = 'reports' and c.state ->> 'contentOwner' = ${contentOwner} and c.channel_id <> ${channelId}
      ) as is_busy
    from pipeline.content_owners join pipeline.managed_channels as m using (content_owner)
    where content_owner = ${contentOwner} and channel_id = ${channelId}`;
  const [standing] = await rowsOf(trx, query);
  if (!standing) return false;
  const isOurs = !standing.is_served && !standing.is_busy;
  const round = standing.round + Number(isOurs);
  await updateFor(trx, 'pipeline.managed_channels', channelId, { content_owner: contentOwner })
    .set({ served_round: round })
    .execute();
  if (!isOurs) return false;
  await updateNetwork(trx, contentOwner, { round, round_started_at: now, progress_at: now });
  await takeOverGaps(trx, contentOwner, channelId);
  return true;
}
