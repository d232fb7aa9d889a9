import { whole } from '../../figures.ts';
import type { Operations as Status } from '../../model.ts';
import { TimeCard } from '../charts/time-card.tsx';
import { Card, Section, type Shown } from '../parts.tsx';
import { totalOf } from '../periods.ts';
import { type Column, figures, Table, words } from '../table.tsx';

const RESOURCES: Column<Status['resources'][number]>[] = [
  words('Resource', ({ resource }) => resource.replace('_', ' ')),
  words(
    'State',
    ({ state }) => state,
    ({ state }) => <span class={`state-${state}`}>{state}</span>,
  ),
  { name: 'Synced', value: ({ synced }) => synced, cell: ({ synced }) => synced ?? '–' },
  words(
    'Note',
    ({ reason }) => reason,
    ({ reason }) => <span class="note">{reason}</span>,
  ),
];

const GAPS: Column<Status['gaps'][number]>[] = [
  words('Cause', ({ resource, detail }) => `${resource}: ${detail}`),
  figures('Gaps', ({ count }) => count, whole),
];

export function Operations({ channel: { operations, lastDay }, range }: Shown) {
  if (!operations) return null;
  const { resources, gaps, units } = operations;
  const hasGaps = gaps.length > 0;
  return (
    <Section title="Data">
      <Card
        title="Freshness"
        note={`When each resource was last synced.${hasGaps ? '' : ' No gap is known.'}`}
        size="wide"
      >
        <Table
          label="Freshness"
          rows={resources}
          columns={RESOURCES}
          pageSize={20}
          ifEmpty="The channel has not been synced."
        />
      </Card>
      {hasGaps && (
        <Card title="Gaps" note="What could not be fetched.">
          <Table label="Gaps" rows={gaps} columns={GAPS} />
        </Card>
      )}
      <TimeCard
        title="Quota"
        note="Shared units spent on this channel. Days are Pacific."
        rows={units.length > 1 ? units : []}
        range={range}
        idleUntil={lastDay}
        series={[{ name: 'Units', type: 'bar', of: totalOf('units'), show: whole }]}
      />
    </Section>
  );
}
