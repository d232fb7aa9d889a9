import type { Db } from '../../warehouse/database.ts';
import { operationsOf } from '../../warehouse/reporting/operations.ts';
import { dailyChart } from '../charts.ts';
import { html } from '../html.ts';
import { card, DAYS, section, table } from '../parts.ts';

export async function operations(db: Db, channelId: string) {
  const { resources, gaps, days } = await operationsOf(db, channelId, DAYS);
  const freshness = resources.map((each) => [
    each.resource.replace('_', ' '),
    html`<span class="state-${each.state}" title="${each.skip_reason}">${each.state}</span>`,
    each.synced ?? '–',
  ]);
  return section('Freshness and quota', [
    card(
      'Freshness',
      'When each resource was last brought up to date.',
      table(['Resource', 'State', 'Synced'], freshness),
      'The channel has not been synced.',
    ),
    card(
      'Quota',
      'Shared units spent on this channel, by Pacific day.',
      dailyChart('Units by day', days.reverse(), 'bar', { units: 'Units' }),
    ),
    card(
      'Gaps',
      'What could not be fetched.',
      table(
        ['Cause', 'Gaps'],
        gaps.map((gap) => [`${gap.resource}: ${gap.detail}`, gap.count]),
      ),
      'Nothing is known to be missing.',
    ),
  ]);
}
