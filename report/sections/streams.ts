import { sql } from 'kysely';
import { chart } from '../charts.ts';
import { decimal, money, percent, whole } from '../figures.ts';
import { card, type Source, section, table } from '../parts.ts';

const LATEST_STREAMS = 3;

interface Summary {
  video_id: string;
  title: string | null;
  revenue: Record<string, number>;
  peak_viewers: string | null;
  messages_per_minute: number | null;
  chatters: string;
  member_share: string | null;
}

async function cardsOf({ channelId, rows }: Source, stream: Summary) {
  const minutes = await rows(sql<{ label: string; messages: number | null; viewers: number | null }>`
    with timeline as (select * from reporting.stream_timeline where channel_id = ${channelId} and video_id = ${stream.video_id})
    select to_char(minute at time zone reporting.time_zone(), 'HH24:MI') as label, messages::int,
      coalesce(concurrent_viewers, lag(concurrent_viewers) over (order by minute))::int as viewers
    from generate_series((select greatest(min(minute), max(minute) - interval '24 hours') from timeline), (select max(minute) from timeline), '1 minute') as minute
    left join timeline using (minute) order by minute
  `);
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
  const figures = [
    ['Peak viewers', whole(stream.peak_viewers)],
    ['Messages a minute', decimal(stream.messages_per_minute)],
    ['Chatters', whole(stream.chatters)],
    ['Members among them', percent(stream.member_share)],
    [
      'Super Chats',
      Object.entries(stream.revenue)
        .map(([currency, amount]) => money(amount, currency))
        .join(', ') || 'none',
    ],
  ];
  return [
    card(title, 'By minute.', timeline, 'No message was recorded.'),
    card('The stream in figures', title, table(['Figure', 'Value'], figures)),
  ];
}

export async function streams(source: Source) {
  const latest = await source.rows(
    sql<Summary>`select * from reporting.stream_summary where channel_id = ${source.channelId} order by started_at desc limit ${LATEST_STREAMS}`,
  );
  return section('Live streams', (await Promise.all(latest.map((stream) => cardsOf(source, stream)))).flat());
}
