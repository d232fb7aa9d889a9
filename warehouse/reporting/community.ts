import { sql } from 'kysely';
import type { Db } from '../database.ts';
import { anyOf, selectFor } from '../queries.ts';
import { figure, figures } from './figures.ts';

const LISTED = 8;
const SUPPORTERS_A_CURRENCY = 3;

/** The start of a comment's text. */
export const excerpt = sql<string>`case when length(text) > 280 then left(text, 279) || '…' else text end`;

/** Who comments on a channel, is its member, and pays it. */
export async function communityOf(db: Db, channelId: string) {
  const comments = selectFor(db, 'reporting.comment_activity', channelId)
    .select('day')
    .select((eb) => figures(eb, { threads: 'threads', replies: 'replies' }));
  const fans = selectFor(db, 'reporting.fans', channelId)
    .select(({ ref }) => ['fan_name as name', figure(ref('comments')).as('comments')])
    .where('comments', '>', '0');
  const questions = selectFor(db, 'reporting.unanswered_threads', channelId)
    .select(['comment_id as id', 'video_id as videoId', 'author_name as author', excerpt.as('text')])
    .select(({ ref }) => figure(ref('like_count')).as('likes'))
    .where('text', 'like', anyOf(['%?%', '%？%', '%؟%']))
    .orderBy('like_count', (order) => order.desc().nullsLast());
  const levels = selectFor(db, 'reporting.members_by_level', channelId)
    .select('level_name as name')
    .select((eb) => figures(eb, { members: 'members' }));
  const memberChanges = selectFor(db, 'reporting.member_changes', channelId)
    .select('day')
    .select((eb) => figures(eb, { joins: 'joins', departures: 'departures' }));
  const superChats = selectFor(db, 'reporting.super_chat_daily', channelId)
    .select(['day', 'currency', 'converted_currency as convertedTo'])
    .select((eb) => figures(eb, { amount: 'amount', count: 'super_chats', converted: 'converted_amount' }))
    .where('currency', 'is not', null);
  const paying = selectFor(db, 'reporting.top_supporters', channelId)
    .select(({ ref }) => ['supporter_name as name', 'currency', figure(ref('amount')).as('amount')])
    .select(
      sql<number>`row_number() over (partition by currency order by amount desc, supporter_channel_id)`.as('place'),
    )
    .select(sql<number>`sum(super_chats) over (partition by currency)`.as('bought'))
    .where('currency', 'is not', null);
  const supporters = db
    .selectFrom(paying.as('paying'))
    .select(['name', 'currency', 'amount'])
    .where('place', '<=', SUPPORTERS_A_CURRENCY)
    .orderBy('bought', 'desc');
  return {
    comments: await comments.orderBy('day').execute(),
    fans: await fans.orderBy('comments', 'desc').orderBy('name').limit(LISTED).execute(),
    questions: await questions.orderBy('comment_id').limit(5).execute(),
    levels: await levels.orderBy('members', 'desc').execute(),
    memberChanges: await memberChanges.orderBy('day').execute(),
    superChats: await superChats.orderBy('day').execute(),
    supporters: await supporters.orderBy('currency').orderBy('place').execute(),
  };
}
