import { whole } from '../../figures.ts';
import type { Channel } from '../../model.ts';
import { TimeCard } from '../charts/time-card.tsx';
import { Card, Section, type Shown } from '../parts.tsx';
import { totalOf } from '../periods.ts';
import { type Column, figures, Table, words } from '../table.tsx';

const RESOURCES: Column<Channel['resources'][number]>[] = [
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

const GAPS: Column<Channel['gaps'][number]>[] = [
  words('Cause', ({ resource, detail }) => `${resource}: ${detail}`),
  figures('Gaps', ({ count }) => count, whole),
];

const inWords = (resources: string[]) => resources.map((resource) => resource.replace('_', ' ')).join(', ');

/** What stands between backticks is a command. */
const withCode = (text: string) =>
  text.split('`').map((part, place) => (place % 2 ? <code key={part}>{part}</code> : part));

/** Said at the top, since figures that are old, blocked or still loading look like any others. */
export function Caution({ channel: { resources, problems } }: Shown) {
  const loading = resources.filter(({ state, synced }) => !synced && ['backfilling', 'stopped'].includes(state));
  return (
    <>
      {problems.map(({ resources, message, cure }) => (
        <p class="caution" key={message}>
          {resources.length > 0 && `Concerning ${inWords(resources)}: `}
          {withCode(message)} {withCode(cure)}
        </p>
      ))}
      {loading.length > 0 && (
        <p class="caution">
          Not fully loaded yet: {inWords(loading.map(({ resource }) => resource))}. Run <code>tubewell sync</code>, then
          make the report again.
        </p>
      )}
    </>
  );
}

export function Operations({ channel: { resources, gaps, units, lastDay }, range }: Shown) {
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
