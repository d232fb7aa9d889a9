import { sql } from 'kysely';
import type { ProblemKind } from '../../common/problems.ts';
import type { Db } from '../database.ts';
import { anyOf, selectFor, updateFor } from '../queries.ts';
import { updateChannels } from './channels.ts';
import { TOKEN_MISSING } from './gaps.ts';

export interface Dismissal {
  channelIds: string[];
  kinds: readonly ProblemKind[];
  /** It covers the problems of the whole warehouse too. */
  isForAll: boolean;
}

const markToken = (db: Db, is_dismissed: boolean) =>
  db.updateTable('credentials.environment_owners').set({ is_dismissed }).where('is_in_use', '=', true).execute();

/** Accepts those problems of these kinds that can be dismissed. */
export async function dismissProblems(db: Db, { channelIds, kinds, isForAll }: Dismissal, now: Date): Promise<void> {
  const chosen = selectFor(db, 'pipeline.gap_problems', channelIds, { kind: kinds, can_be_dismissed: true })
    .select(['channel_id', 'subject'])
    .where('opens_at', '<=', now);
  await updateFor(db, 'pipeline.gaps', channelIds, { filled_at: null })
    .where(sql<boolean>`(channel_id, subject) in ${chosen}`)
    // Once the token is known to be gone on purpose, the channel is a public one, and nothing is missing of it.
    .set({ is_dismissed: true, filled_at: sql`case when reason = ${TOKEN_MISSING} then ${now}::timestamptz end` })
    .execute();
  if (kinds.includes('unreadable')) await updateChannels(db, channelIds, { rejections_dismissed_at: now });
  if (isForAll && kinds.includes('grant_for_other_channel')) await markToken(db, true);
  const managed = db.updateTable('pipeline.managed_channels').set({ is_dismissed: true });
  if (isForAll && kinds.includes('channel_joined')) await managed.where('missing_since', 'is', null).execute();
  if (kinds.includes('channel_left'))
    await managed.where('missing_since', 'is not', null).where('channel_id', '=', anyOf(channelIds)).execute();
}

export async function undoDismissals(db: Db, { channelIds, isForAll }: Dismissal): Promise<void> {
  await updateFor(db, 'pipeline.gaps', channelIds, { is_dismissed: true }).set({ is_dismissed: false }).execute();
  await updateChannels(db, channelIds, { rejections_dismissed_at: null });
  if (isForAll) await markToken(db, false);
  const managed = db.updateTable('pipeline.managed_channels').set({ is_dismissed: false });
  await (isForAll ? managed : managed.where('channel_id', '=', anyOf(channelIds))).execute();
}
