import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { anyOf, selectFor } from '../queries.ts';

export async function commentsOf(db: Db, channelId: string) {
  const days = selectFor(db, 'reporting.comment_activity', channelId)
    .select(['day', 'threads', 'replies'])
    .orderBy('day');
  const fans = selectFor(db, 'reporting.fans', channelId).select(['fan_name', 'comments']).where('comments', '>', '0');
  const questions = selectFor(db, 'reporting.unanswered_threads', channelId)
    .select(['text', 'like_count'])
    .where('text', 'like', anyOf(['%?%', '%？%', '%؟%']))
    .orderBy('like_count', (order) => order.desc().nullsLast());
  return {
    days: await days.execute(),
    fans: await fans.orderBy('comments', 'desc').orderBy('fan_name').limit(6).execute(),
    questions: await questions.orderBy('comment_id').limit(5).execute(),
  };
}

export const memberLevelsOf = (db: Db, channelId: string) =>
  selectFor(db, 'reporting.members_by_level', channelId).selectAll().orderBy('members', 'desc').execute();

export const memberChangesOf = (db: Db, channelId: string) =>
  selectFor(db, 'reporting.member_changes', channelId)
    .select((eb) => ['day', 'joins', eb.neg('departures').as('departures')])
    .orderBy('day')
    .execute();

export async function superChatsOf(db: Db, channelId: string) {
  const daily = selectFor(db, 'reporting.super_chat_daily', channelId).select(({ fn }) =>
    fn.sum<string>('super_chats').as('count'),
  );
  const totals = daily
    .select(({ fn, ref }) => [
      'currency',
      'converted_currency',
      fn.sum<string>('amount').as('amount'),
      sql<
        string | null
      >`case when every(${ref('converted_amount')} is not null) then ${fn.sum('converted_amount')} end`.as('converted'),
    ])
    .groupBy(['currency', 'converted_currency']);
  const supporters = selectFor(db, 'reporting.top_supporters', channelId)
    .selectAll()
    .where('rank_in_currency', '<=', '2');
  return {
    days: await daily.select('day').groupBy('day').orderBy('day').execute(),
    totals: await totals.orderBy('count', 'desc').orderBy('currency').limit(8).execute(),
    supporters: await supporters
      .orderBy('rank_in_currency')
      .orderBy('super_chats', 'desc')
      .orderBy('currency')
      .limit(6)
      .execute(),
  };
}
