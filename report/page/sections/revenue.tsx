import { groupBy } from '../../../common/lists.ts';
import { dollars, money, roundDollars, whole } from '../../figures.ts';
import type { Channel } from '../../model.ts';
import { TimeCard } from '../charts/time-card.tsx';
import { Card, Ranking, Section, type Shown } from '../parts.tsx';
import { ratio, ratioOf, totalOf, within } from '../periods.ts';
import { type Column, figures, Table, words } from '../table.tsx';
import { leaders } from './videos.tsx';

function Earnings({ channel: { revenue, videos }, range }: Shown) {
  const days = { rows: revenue, range, idleUntil: revenue.at(-1)?.day };
  const perThousand = (rows: Channel['revenue']) => ratio(ratioOf('revenue', 'views')(rows), 0.001);
  return (
    <>
      <TimeCard
        {...days}
        title="Estimated revenue"
        note="Your own share, in US dollars."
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
      <Card title="Top earners" note="Over each video's whole life.">
        <Ranking items={leaders(videos, 'revenue')} show={dollars} />
      </Card>
    </>
  );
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
            rows={supporters}
            columns={[words('Supporter', ({ name }) => name), amount]}
          />
        </Card>
      )}
    </>
  );
}

export function Revenue(shown: Shown) {
  const { revenue, superChats } = shown.channel;
  if (revenue.length + superChats.length === 0) return null;
  return (
    <Section title="Revenue">
      {revenue.length > 0 && <Earnings {...shown} />}
      {superChats.length > 0 && <SuperChats {...shown} />}
    </Section>
  );
}
