import { sql } from 'kysely';
import { chart, type DailyRow, dailyChart } from '../charts.ts';
import { compact, decimal, shortDay, signed, whole } from '../figures.ts';
import { html } from '../html.ts';
import { card, DAYS, ranking, type Source, section } from '../parts.ts';

type Counts = Record<string, string | null>;

export async function headlines({ channelId, rows }: Source) {
  const [counts = {}] = await rows(sql<Counts>`
    select c.subscriber_count, c.view_count, d.subscribers_gained_7d, d.subscribers_gained_30d, d.views_gained_7d, d.views_gained_30d,
      (select count(*) from youtube.videos where channel_id = ${channelId} and removed_at is null) as videos,
      (select count(*) from youtube.comments where channel_id = ${channelId} and removed_at is null) as comments,
      (select sum(members) from reporting.members_by_level where channel_id = ${channelId}) as members
    from youtube.channels as c
    left join (select * from reporting.channel_daily where channel_id = ${channelId} order by day desc limit 1) as d on true
    where c.channel_id = ${channelId}
  `);
  const trend = (name: string) =>
    [30, 7].flatMap((days) =>
      counts[`${name}_gained_${days}d`] ? `${signed(counts[`${name}_gained_${days}d`])} in ${days} days` : [],
    )[0];
  const tile = (label: string, value: string, note?: string) =>
    html`<div><dt>${label}</dt><dd>${value}</dd>${note && html`<dd class="trend">${note}</dd>`}</div>`;
  return html`<dl class="headlines">${[
    tile('Subscribers', counts.subscriber_count ? compact(counts.subscriber_count) : 'Hidden', trend('subscribers')),
    tile('Views', compact(counts.view_count), trend('views')),
    tile('Videos', whole(counts.videos)),
    tile('Comments', whole(counts.comments)),
    counts.members && tile('Members', whole(counts.members)),
  ]}</dl>`;
}

export async function growth({ channelId, rows }: Source) {
  const days = (
    await rows(sql<DailyRow>`
    select day, subscriber_count, view_count, views_gained_1d, is_view_redefinition::int from reporting.channel_daily where channel_id = ${channelId} order by day desc limit ${DAYS}
  `)
  ).reverse();
  const redefined = days
    .filter((day) => day.is_view_redefinition)
    .map(({ day }) => ` YouTube redefined a view on ${shortDay(day)}.`);
  return section('Growth', [
    card(
      'Subscribers',
      'YouTube rounds them down to three digits.',
      dailyChart('Subscribers by day', days, 'line', { subscriber_count: 'Subscribers' }, { isLevel: true }),
      'No count has been seen.',
    ),
    card(
      'Views',
      'Of all videos, in total.',
      dailyChart('Total views by day', days, 'line', { view_count: 'Views' }, { isLevel: true }),
      'No count has been seen.',
    ),
    card(
      'Views gained',
      `By day.${redefined.join('')}`,
      dailyChart('Views gained by day', days, 'bar', { views_gained_1d: 'Views' }),
      'This needs syncs on two days in a row.',
    ),
  ]);
}

export async function videos({ channelId, rows }: Source) {
  const best = (column: string, least: number) =>
    rows(sql<{ video_id: string; title: string; value: string }>`
      select video_id, title, ${sql.ref(column)} as value from reporting.video_performance
      where channel_id = ${channelId} and ${sql.ref(column)} >= ${least}::float8 order by 3 desc, 1 limit 6
    `);
  const ranked = (found: Awaited<ReturnType<typeof best>>, show: (value: string) => string) =>
    ranking(
      found.map(({ video_id, title, value }) => ({
        value,
        shown: show(value),
        label: html`<a href="https://youtu.be/${encodeURIComponent(video_id)}" title="${title}" rel="noreferrer">${title}</a>`,
      })),
    );
  const weekdays = await rows(
    sql<{
      weekday: number;
      videos: number;
    }>`select weekday, sum(videos)::int as videos from reporting.publishing_cadence where channel_id = ${channelId} group by 1`,
  );
  const names = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
  const values = names.map((_, index) => weekdays.find(({ weekday }) => weekday === index + 1)?.videos ?? 0);
  return section('Videos', [
    card('Most viewed', 'Of all time.', ranked(await best('view_count', 0), compact), 'The channel has no videos.'),
    card(
      'Outliers',
      'Views over the median of similar videos.',
      ranked(await best('views_vs_median', 1.5), (value) => `${decimal(value)}×`),
    ),
    card(
      'Publishing days',
      'Videos by weekday.',
      weekdays.length > 0 && chart('Videos by weekday', names, [{ name: 'Videos', type: 'bar', values }]),
    ),
  ]);
}
