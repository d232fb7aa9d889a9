import type { Db } from '../../warehouse/database.ts';
import { audienceOf } from '../../warehouse/reporting/audience.ts';
import { chart, dailyChart } from '../charts.ts';
import { decimal, percent } from '../figures.ts';
import { card, DAYS, ranking, section } from '../parts.ts';

/** What only the owner's reports have. */
export async function audience(db: Db, channelId: string) {
  const { watching, clicks, sources, devices, groups } = await audienceOf(db, channelId, DAYS);
  const shares = (found: typeof sources) => ranking(found.map((each) => ({ ...each, shown: percent(each.value) })));
  const ages = [...new Set(groups.map((group) => group.age))];
  const genders = [...new Set(groups.map((group) => group.name))].map((name) => ({
    name,
    type: 'bar' as const,
    values: ages.map((age) => groups.find((group) => group.age === age && group.name === name)?.value ?? 0),
  }));
  const hours = dailyChart('Hours watched by day', watching, 'bar', { hours: 'Hours' });
  const minutes = dailyChart('Average view length by day', watching, 'line', { minutes: 'Minutes' }, { tick: decimal });
  const clickRate = dailyChart('Click-through by day', clicks, 'line', { rate: 'Rate' }, { tick: percent });
  const ageAndGender = ages.length > 0 && chart('Audience by age and gender', ages, genders, { tick: percent });
  return section('Watch time and audience', [
    card('Watch time', 'Hours, by Pacific day.', hours),
    card('Average view', 'Minutes, weighted by engaged views.', minutes),
    card('Click-through', 'Clicks per impression of a thumbnail.', clickRate),
    card('Traffic sources', 'Share of views.', shares(sources)),
    card('Devices', 'Share of views.', shares(devices)),
    card('Age and gender', 'Share of the views for which YouTube gives them.', ageAndGender),
  ]);
}
