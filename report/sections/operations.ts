import type { Db } from '../../warehouse/database.ts';
import { operationsOf } from '../../warehouse/reporting/operations.ts';
import { dailyChart } from '../charts.ts';
import { html } from '../html.ts';
import { card, DAYS, section, table } from '../parts.ts';

export async function operations(db: Db, channelId: string) {
  const { resources, gaps, days } = await operationsOf(db, channelId, DAYS);
  const freshness = table(['Resource', 'State', 'Synced'], resources, (each) => [
    each.resource.replace('_', ' '),
    html`<span class="state-${each.state}" title="${each.skip_reason}">${each.state}</span>`,
    each.synced ?? '–',
  ]);
  const units = dailyChart('Units by day', days.reverse(), 'bar', { units: 'Units' });
  const missing = table(['Cause', 'Gaps'], gaps, (gap) => [`${gap.resource}: ${gap.detail}`, gap.count]);
  return section('Freshness and quota', [
    card('Freshness', 'When each resource was last brought up to date.', freshness, 'The channel has not been synced.'),
    card('Quota', 'Shared units spent on this channel, by Pacific day.', units),
    card('Gaps', 'What could not be fetched.', missing, 'Nothing is known to be missing.'),
  ]);
}
