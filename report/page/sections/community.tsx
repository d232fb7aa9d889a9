import { whole } from '../../figures.ts';
import { TimeCard } from '../charts/time-card.tsx';
import { Card, Ranking, Section, type Shown } from '../parts.tsx';
import { ratio, totalOf } from '../periods.ts';
import { Comments } from '../video/comments.tsx';

export function Community({ channel, range }: Shown) {
  const { comments, fans, questions, levels, memberChanges, lastDay } = channel;
  if (comments.length + levels.length + memberChanges.length === 0) return null;
  const days = { range, idleUntil: lastDay, isStacked: true };
  return (
    <Section title="Community">
      <TimeCard
        {...days}
        title="Comments"
        note="Those that are still there."
        rows={comments}
        series={[
          { name: 'Threads', type: 'bar', of: totalOf('threads'), show: whole },
          { name: 'Replies', type: 'bar', of: totalOf('replies'), show: whole },
        ]}
      />
      {fans.length > 0 && (
        <Card title="Most active fans" note="By comments and replies, of all time.">
          <Ranking items={fans.map((fan) => [fan.name ?? 'Someone', fan.comments])} show={whole} />
        </Card>
      )}
      {questions.length > 0 && (
        <Card title="Unanswered questions" note="The most liked of all time, with no reply from the channel.">
          <Comments comments={questions} />
        </Card>
      )}
      {levels.length > 0 && (
        <Card title="Members by level" note="Now.">
          <Ranking items={levels.map(({ name, members }) => [name ?? 'Unnamed', members])} show={whole} />
        </Card>
      )}
      <TimeCard
        {...days}
        title="Members joining and leaving"
        note="Those who left before the first sync or export are not known."
        rows={memberChanges}
        series={[
          { name: 'Joined', type: 'bar', of: totalOf('joins'), show: whole },
          {
            name: 'Left',
            type: 'bar',
            of: (rows) => ratio(totalOf('departures')(rows), -1),
            show: (left) => whole(Math.abs(left ?? 0)),
          },
        ]}
      />
    </Section>
  );
}
