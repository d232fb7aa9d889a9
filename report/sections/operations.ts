import { sql } from 'kysely';
import { type DailyRow, dailyChart } from '../charts.ts';
import { html } from '../html.ts';
import { card, DAYS, type Source, section, table } from '../parts.ts';

export async function operations({ channelId, rows }: Source) {
  const resources = await rows(sql<{
    resource: string;
    state: string;
    synced: string | null;
    skip_reason: string | null;
  }>`
    select replace(resource, '_', ' ') as resource, state, skip_reason, to_char(synced_at at time zone reporting.time_zone(), 'YYYY-MM-DD HH24:MI') as synced
    from reporting.freshness where channel_id = ${channelId} order by state, 1
  `);
  const gaps = await rows(sql<{ resource: string; detail: string; count: string }>`
    select resource, max(detail) as detail, count(*) from reporting.open_gaps where channel_id = ${channelId} group by resource, reason order by 3 desc limit 5
  `);
  const days = await rows(
    sql<DailyRow>`select day, sum(units) as units from reporting.quota_daily where channel_id = ${channelId} and bucket = 'shared' group by 1 order by 1 desc limit ${DAYS}`,
  );
  const freshness = resources.map((each) => [
    each.resource,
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
