import type { Db, Tables } from '../../warehouse/database.ts';
import { latestStreamsOf, timelineOf } from '../../warehouse/reporting/streams.ts';
import { chart } from '../charts.ts';
import { decimal, money, percent, whole } from '../figures.ts';
import { card, section, table } from '../parts.ts';

const LATEST_STREAMS = 3;

async function cardsOf(db: Db, stream: Tables['reporting.stream_summary']) {
  const minutes = await timelineOf(db, stream.channel_id, stream.video_id);
  const title = stream.title ?? stream.video_id;
  const timeline =
    minutes.length > 0 &&
    chart(
      'Chat messages and viewers by minute',
      minutes.map(({ label }) => label),
      [
        { name: 'Messages', type: 'bar', values: minutes.map(({ messages }) => messages) },
        { name: 'Viewers', type: 'line', values: minutes.map(({ viewers }) => viewers), isRight: true },
      ],
    );
  const revenue = Object.entries(stream.revenue).map(([currency, amount]) => money(amount, currency));
  const figures = [
    ['Peak viewers', whole(stream.peak_viewers)],
    ['Messages a minute', decimal(stream.messages_per_minute)],
    ['Chatters', whole(stream.chatters)],
    ['Members among them', percent(stream.member_share)],
    ['Super Chats', revenue.join(', ') || 'none'],
  ];
  const inFigures = table(['Figure', 'Value'], figures, (cells) => cells);
  return [
    card(title, 'By minute.', timeline, 'No message was recorded.'),
    card('The stream in figures', title, inFigures),
  ];
}

export async function streams(db: Db, channelId: string) {
  const latest = await latestStreamsOf(db, channelId, LATEST_STREAMS);
  return section('Live streams', (await Promise.all(latest.map((stream) => cardsOf(db, stream)))).flat());
}
