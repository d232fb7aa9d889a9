import { decimal, fullDay, longMonth, money, percent, whole } from '../../figures.ts';
import type { Stream } from '../../model.ts';
import { choose, useChoice } from '../address.ts';
import { Chart } from '../charts/chart.tsx';
import type { Series } from '../charts/drawing.ts';
import { Card, Empty, Menu, Section, type Shown, Tiles } from '../parts.tsx';
import { within } from '../periods.ts';
import { useIsPrinting } from '../printing.ts';

const nameOf = ({ day, title, id }: Stream) => `${fullDay(day)}: ${title ?? id}`;

const NoStream = ({ latest }: { latest: Stream }) => (
  <Section title="Live">
    <Card
      title="Recorded streams"
      note={`This file has none from this period. Its latest is from ${fullDay(latest.day)}.`}
      size="full"
    >
      <p>
        <button type="button" onClick={() => choose('period', latest.day.slice(0, 7))}>
          Go to {longMonth(latest.day)}
        </button>
      </p>
    </Card>
  </Section>
);

export function Streams({ report, channel, range }: Shown) {
  const streams = within(channel.streams, range);
  const [chosen, setChosen] = useChoice(
    'stream',
    streams.map(({ id }) => id),
  );
  const stream = streams.find(({ id }) => id === chosen);
  const isPrinting = useIsPrinting();
  const [latest] = channel.streams;
  if (!stream) return latest && !isPrinting ? <NoStream latest={latest} /> : null;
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
          <Menu
            label="Stream"
            options={streams.map((each) => [each.id, nameOf(each)])}
            chosen={stream.id}
            onChoose={setChosen}
          />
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
