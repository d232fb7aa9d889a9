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
        questions.map((each) => [shortened(each.text), whole(each.like_count)]),
      ),
    ),
  ]);
}

export async function members(db: Db, channelId: string) {
  const [levels, days] = await Promise.all([memberLevelsOf(db, channelId), memberChangesOf(db, channelId)]);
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

export async function superChats(db: Db, channelId: string) {
  const { days, totals, supporters } = await superChatsOf(db, channelId);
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
