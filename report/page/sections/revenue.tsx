import { groupBy } from '../../../common/lists.ts';
import { nameOfPeriod } from '../../calendar.ts';
import { dollars, money, roundDollars, whole } from '../../figures.ts';
import type { Channel } from '../../model.ts';
import { TimeCard } from '../charts/time-card.tsx';
import { Card, type Ranked, Ranking, Section, type Shown } from '../parts.tsx';
import { knowing, ratio, ratioOf, totalOf, touchedBy, within } from '../periods.ts';
import { type Column, figures, Table, words } from '../table.tsx';

const SUPPORTERS = 10;

function Earnings({ channel: { watching, adTypes, lastDay }, range }: Shown) {
  const days = { rows: knowing(watching, 'revenue'), range };
  const perThousand = (rows: Channel['watching']) => ratio(ratioOf('revenue', 'views')(rows), 0.001);
  const { touched, span: paid } = touchedBy(adTypes, range, lastDay);
  const byType = [...groupBy(touched, ({ label }) => label)].map(
    ([label, rows]): Ranked => [label, totalOf('revenue')(rows)],
  );
  return (
    <>
      <TimeCard
        {...days}
        title="Estimated revenue"
        note="The channel's own share, in US dollars."
        tick={roundDollars}
        series={[{ name: 'Revenue', type: 'bar', of: totalOf('revenue'), show: dollars }]}
      />
      <TimeCard
        {...days}
        title="Per thousand views"
        note="In US dollars."
        tick={dollars}
        series={[{ name: 'Revenue', type: 'line', of: perThousand, show: dollars }]}
      />
      {paid && (
        <Card title="Advertisements" note={`What advertisers paid in ${nameOfPeriod(paid)}, before YouTube's share.`}>
          <Ranking items={byType.sort(([, a], [, b]) => (b ?? 0) - (a ?? 0))} show={dollars} />
        </Card>
      )}
    </>
  );
}

/** With many currencies each has only its top supporter, so that the list stays short and none is left out. */
function topOfEach(supporters: Channel['supporters']): Channel['supporters'] {
  const currencies = [...groupBy(supporters, ({ currency }) => currency).values()];
  return currencies.flatMap((ranked) => ranked.slice(0, Math.max(1, Math.floor(SUPPORTERS / currencies.length))));
}

/** Amounts in different currencies are never added, or sorted among each other. */
function SuperChats({ channel: { superChats, supporters, lastDay }, range }: Shown) {
  const target = superChats[0]?.convertedTo;
  const totals = [...groupBy(within(superChats, range), ({ currency }) => currency)].map(([currency, days]) => ({
    currency,
    amount: totalOf('amount')(days),
    count: totalOf('count')(days),
    converted: days.every(({ converted }) => converted !== null) ? totalOf('converted')(days) : null,
  }));
  type Total = (typeof totals)[number];
  type Supporter = (typeof supporters)[number];
  const amount: Column<Total | Supporter> = {
    name: 'Amount',
    value: (row) => `${row.currency} ${Math.round(100 * (row.amount ?? 0))}`,
    cell: (row) => money(row.currency)(row.amount),
  };
  const columns: Column<Total>[] = [
    words('Currency', ({ currency }) => currency),
    figures('Bought', ({ count }) => count, whole),
    amount,
    ...(target ? [figures<Total>('At your rates', ({ converted }) => converted, money(target))] : []),
  ];
  return (
    <>
      <TimeCard
        title="Super Chats"
        note="How many were bought, stickers included."
        rows={superChats}
        range={range}
        idleUntil={lastDay}
        series={[{ name: 'Bought', type: 'bar', of: totalOf('count'), show: whole }]}
      />
      <Card title="Totals by currency" note="Before YouTube's share.">
        <Table label="Totals by currency" rows={totals} columns={columns} sortedBy="Bought" pageSize={6} />
      </Card>
      {supporters.length > 0 && (
        <Card title="Top supporters" note="Of all time, within each currency.">
          <Table<Supporter>
            label="Top supporters"
            rows={topOfEach(supporters)}
            pageSize={supporters.length}
            columns={[words('Supporter', ({ name }) => name), amount]}
          />
        </Card>
      )}
    </>
  );
}

export function Revenue(shown: Shown) {
  const { watching, superChats } = shown.channel;
  const hasRevenue = knowing(watching, 'revenue').length > 0;
  if (!hasRevenue && superChats.length === 0) return null;
  return (
    <Section title="Revenue">
      {hasRevenue && <Earnings {...shown} />}
      {superChats.length > 0 && <SuperChats {...shown} />}
    </Section>
  );
}
