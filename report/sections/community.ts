import { DAY } from '../../common/time.ts';
import type { Db } from '../../warehouse/database.ts';
import { commentsOf, memberChangesOf, memberLevelsOf, superChatsOf } from '../../warehouse/reporting/community.ts';
import { type DailyRow, dailyChart } from '../charts.ts';
import { money, whole } from '../figures.ts';
import { card, DAYS, ranking, section, table } from '../parts.ts';

/** The rows of the latest days that have any. */
const latestDays = (rows: DailyRow[]) =>
  rows.filter(({ day }) => Date.parse(rows.at(-1)?.day ?? day) - Date.parse(day) < DAYS * DAY);

function shortened(text: string): string {
  const characters = [...text];
  return characters.length > 120 ? `${characters.slice(0, 119).join('')}…` : text;
}

export async function comments(db: Db, channelId: string) {
  const { days, fans, questions } = await commentsOf(db, channelId);
  const series = { threads: 'Threads', replies: 'Replies' };
  const activity = dailyChart('Comments by day', latestDays(days), 'bar', series, { isStacked: true });
  const active = ranking(fans.map((fan) => ({ label: fan.fan_name, value: fan.comments, shown: whole(fan.comments) })));
  const unanswered = table(['Question', 'Likes'], questions, (each) => [shortened(each.text), whole(each.like_count)]);
  return section('Comments', [
    card('Comment activity', 'Posted by day.', activity, 'No comment is stored.'),
    card('Most active fans', 'By comments and replies.', active),
    card('Unanswered questions', 'The most liked, with no reply from the channel.', unanswered),
  ]);
}

export async function members(db: Db, channelId: string) {
  const [levels, days] = await Promise.all([memberLevelsOf(db, channelId), memberChangesOf(db, channelId)]);
  const byLevel = ranking(
    levels.map((level) => ({ label: level.level_name, value: level.members, shown: whole(level.members) })),
  );
  const series = { joins: 'Joined', departures: 'Left' };
  const changes = dailyChart('Joins and departures by day', latestDays(days), 'bar', series, { isStacked: true });
  return section('Members', [
    card('Members by level', 'Now.', byLevel),
    card('Joins and departures', 'Departures are known from the first sync on.', changes),
  ]);
}

export async function superChats(db: Db, channelId: string) {
  const { days, totals, supporters } = await superChatsOf(db, channelId);
  const target = totals[0]?.converted_currency;
  const cellsOf = (each: (typeof totals)[number]) => [
    money(each.amount, each.currency),
    ...(target ? [each.converted ? money(each.converted, target) : 'no rate'] : []),
    whole(each.count),
  ];
  const byDay = dailyChart('Super Chats by day', latestDays(days), 'bar', { count: 'Super Chats' });
  const byCurrency = table(['Amount', ...(target ? ['At your rates'] : []), 'Bought'], totals, cellsOf);
  const top = table(['Supporter', 'Amount'], supporters, (each) => [
    each.supporter_name,
    money(each.amount, each.currency),
  ]);
  return section('Super Chats', [
    card('Super Chats by day', 'How many were bought, stickers included.', byDay),
    card('Totals by currency', "Before YouTube's share.", byCurrency),
    card('Top supporters', 'Within each currency.', top),
  ]);
}
