import { useState } from 'preact/hooks';
import { decimal, fullDay, money, percent, whole } from '../../figures.ts';
import type { Stream } from '../../model.ts';
import { Chart } from '../charts/chart.tsx';
import type { Series } from '../charts/drawing.ts';
import { Card, Empty, Section, type Shown, Tiles } from '../parts.tsx';

const nameOf = ({ day, title, id }: Stream) => `${fullDay(day)}: ${title ?? id}`;

export function Streams({ report, channel: { streams } }: Shown) {
  const [place, setPlace] = useState(0);
  const stream = streams[place];
  if (!stream) return null;
  const { minutes } = stream;
  const points = minutes.map(({ label }) => ({ x: label, heading: label }));
  const series: Series[] = [
    { name: 'Messages', type: 'bar', values: minutes.map(({ messages }) => messages), show: whole },
    { name: 'Viewers', type: 'line', values: minutes.map(({ viewers }) => viewers), show: whole, isRight: true },
  ];
  const revenue = Object.entries(stream.revenue).map(([currency, amount]) => money(currency)(amount));
  return (
    <Section title="Live">
      <Card title={nameOf(stream)} note={`Chat and viewers by minute, in ${report.timeZone}.`} size="full">
        {streams.length > 1 && (
          <select aria-label="Stream" onChange={({ currentTarget }) => setPlace(currentTarget.selectedIndex)}>
            {streams.map((each) => (
              <option key={each.id}>{nameOf(each)}</option>
            ))}
          </select>
        )}
        {minutes.length > 0 ? (
          <Chart label="Chat and viewers" drawing={{ points, series }} />
        ) : (
          <Empty>No message was recorded.</Empty>
        )}
      </Card>
      <Tiles
        tiles={[
          ['Peak viewers', whole(stream.peakViewers)],
          ['Messages a minute', decimal(stream.messagesPerMinute)],
          [
            'Chatters',
            whole(stream.chatters),
            stream.memberShare !== null && `${percent(stream.memberShare)} were members`,
          ],
          ['Super Chats', whole(stream.superChats), revenue.join(', ')],
        ]}
      />
    </Section>
  );
}
