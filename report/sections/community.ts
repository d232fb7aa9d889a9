import { sql } from 'kysely';
import { DAY } from '../../common/time.ts';
import { type DailyRow, dailyChart } from '../charts.ts';
import { money, whole } from '../figures.ts';
import { card, DAYS, ranking, type Source, section, table } from '../parts.ts';

/** The rows of the latest days that have any. */
const latestDays = (rows: DailyRow[]) =>
  rows.filter(({ day }) => Date.parse(rows.at(-1)?.day ?? day) - Date.parse(day) < DAYS * DAY);

export async function comments({ channelId, rows }: Source) {
  const days = await rows(
    sql<DailyRow>`select day, threads, replies from reporting.comment_activity where channel_id = ${channelId} order by day`,
  );
  const fans = await rows(
    sql<{
      fan_name: string;
      comments: string;
    }>`select fan_name, comments from reporting.fans where channel_id = ${channelId} and comments > 0 order by 2 desc, 1 limit 6`,
  );
  const questions = await rows(sql<{ text: string; like_count: string }>`
    select case when length(text) > 120 then left(text, 119) || '…' else text end as text, like_count from reporting.unanswered_threads
    where channel_id = ${channelId} and text like any (array['%?%', '%？%', '%؟%'])
    order by like_count desc nulls last, comment_id limit 5
  `);
  return section('Comments', [
    card(
      'Comment activity',
      'Posted by day.',
      dailyChart(
        'Comments by day',
        latestDays(days),
        'bar',
        { threads: 'Threads', replies: 'Replies' },
        { isStacked: true },
      ),
      'No comment is stored.',
    ),
    card(
      'Most active fans',
      'By comments and replies.',
      ranking(fans.map((fan) => ({ label: fan.fan_name, value: fan.comments, shown: whole(fan.comments) }))),
    ),
    card(
      'Unanswered questions',
      'The most liked, with no reply from the channel.',
      table(
        ['Question', 'Likes'],
        questions.map((each) => [each.text, whole(each.like_count)]),
      ),
    ),
  ]);
}

export async function members({ channelId, rows }: Source) {
  const levels = await rows(
    sql<{
      level_name: string;
      members: string;
    }>`select level_name, members from reporting.members_by_level where channel_id = ${channelId} order by 2 desc`,
  );
  const days = await rows(
    sql<DailyRow>`select day, joins, -departures as departures from reporting.member_changes where channel_id = ${channelId} order by day`,
  );
  return section('Members', [
    card(
      'Members by level',
      'Now.',
      ranking(levels.map((level) => ({ label: level.level_name, value: level.members, shown: whole(level.members) }))),
    ),
    card(
      'Joins and departures',
      'Departures are known from the first sync on.',
      dailyChart(
        'Joins and departures by day',
        latestDays(days),
        'bar',
        { joins: 'Joined', departures: 'Left' },
        { isStacked: true },
      ),
    ),
  ]);
}

export async function superChats({ channelId, rows }: Source) {
  const days = await rows(
    sql<DailyRow>`select day, sum(super_chats) as count from reporting.super_chat_daily where channel_id = ${channelId} group by 1 order by 1`,
  );
  const totals = await rows(sql<{
    currency: string;
    amount: string;
    count: string;
    converted: string | null;
    converted_currency: string | null;
  }>`
    select currency, converted_currency, sum(amount) as amount, sum(super_chats) as count, case when every(converted_amount is not null) then sum(converted_amount) end as converted
    from reporting.super_chat_daily where channel_id = ${channelId} group by 1, 2 order by count desc, 1 limit 8
  `);
  const supporters = await rows(sql<{ supporter_name: string; amount: string; currency: string }>`
    select supporter_name, amount, currency from reporting.top_supporters where channel_id = ${channelId} and rank_in_currency <= 2 order by rank_in_currency, super_chats desc, currency limit 6
  `);
  const target = totals[0]?.converted_currency;
  const totalRows = totals.map((each) => [
    money(each.amount, each.currency),
    ...(target ? [each.converted ? money(each.converted, target) : 'no rate'] : []),
    whole(each.count),
  ]);
  return section('Super Chats', [
    card(
      'Super Chats by day',
      'How many were bought, stickers included.',
      dailyChart('Super Chats by day', latestDays(days), 'bar', { count: 'Super Chats' }),
    ),
    card(
      'Totals by currency',
      "Before YouTube's share.",
      table(['Amount', ...(target ? ['At your rates'] : []), 'Bought'], totalRows),
    ),
    card(
      'Top supporters',
      'Within each currency.',
      table(
        ['Supporter', 'Amount'],
        supporters.map((each) => [each.supporter_name, money(each.amount, each.currency)]),
      ),
    ),
  ]);
}
