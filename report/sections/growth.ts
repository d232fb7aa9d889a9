import type { Db } from '../../warehouse/database.ts';
import { memberLevelsOf } from '../../warehouse/reporting/community.ts';
import { growthOf, videoRankingsOf } from '../../warehouse/reporting/growth.ts';
import { chart, dailyChart } from '../charts.ts';
import { compact, decimal, shortDay, signed, whole } from '../figures.ts';
import { html } from '../html.ts';
import { card, DAYS, ranking, section } from '../parts.ts';

type Growth = Awaited<ReturnType<typeof growthOf>>;

function headlines({ channel, videos, comments, days }: Growth, levels: { members: string }[]) {
  const trend = (name: 'subscribers' | 'views') =>
    ([30, 7] as const).flatMap((span) => {
      const gain = days.at(-1)?.[`${name}_gained_${span}d`];
      return gain ? `${signed(gain)} in ${span} days` : [];
    })[0];
  const tile = (label: string, value: string, note?: string) =>
    html`<div><dt>${label}</dt><dd>${value}</dd>${note && html`<dd class="trend">${note}</dd>`}</div>`;
  return html`<dl class="headlines">${[
    tile('Subscribers', channel?.subscriber_count ? compact(channel.subscriber_count) : 'Hidden', trend('subscribers')),
    tile('Views', compact(channel?.view_count), trend('views')),
    tile('Videos', whole(videos)),
    tile('Comments', whole(comments)),
    levels.length > 0 && tile('Members', whole(levels.reduce((sum, { members }) => sum + Number(members), 0))),
  ]}</dl>`;
}

export async function growth(db: Db, channelId: string) {
  const [found, levels] = await Promise.all([growthOf(db, channelId, DAYS), memberLevelsOf(db, channelId)]);
  return [headlines(found, levels), charts(found)];
}

function charts({ days }: Growth) {
  const redefined = days
    .filter((day) => day.is_view_redefinition)
    .map(({ day }) => ` YouTube redefined a view on ${shortDay(day)}.`);
  const level = { isLevel: true };
  const subscribers = dailyChart('Subscribers by day', days, 'line', { subscriber_count: 'Subscribers' }, level);
  const views = dailyChart('Total views by day', days, 'line', { view_count: 'Views' }, level);
  const gained = dailyChart('Views gained by day', days, 'bar', { views_gained_1d: 'Views' });
  return section('Growth', [
    card('Subscribers', 'YouTube rounds them down to three digits.', subscribers, 'No count has been seen.'),
    card('Views', 'Of all videos, in total.', views, 'No count has been seen.'),
    card('Views gained', `By day.${redefined.join('')}`, gained, 'This needs syncs on two days in a row.'),
  ]);
}

export async function videos(db: Db, channelId: string) {
  const { mostViewed, outliers, weekdays } = await videoRankingsOf(db, channelId);
  const ranked = (found: typeof outliers, show: (value: string | number) => string) =>
    ranking(
      found.map(({ video_id, title, value }) => ({
        value,
        shown: show(value),
        label: html`<a href="https://youtu.be/${encodeURIComponent(video_id)}" title="${title}" rel="noreferrer">${title ?? video_id}</a>`,
      })),
    );
  const names = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
  const values = names.map((_, index) => Number(weekdays.find(({ weekday }) => weekday === index + 1)?.videos ?? 0));
  const outdoing = ranked(outliers, (value) => `${decimal(value)}×`);
  const publishing =
    weekdays.length > 0 && chart('Videos by weekday', names, [{ name: 'Videos', type: 'bar', values }]);
  return section('Videos', [
    card('Most viewed', 'Of all time.', ranked(mostViewed, compact), 'The channel has no videos.'),
    card('Outliers', 'Views over the median of similar videos.', outdoing),
    card('Publishing days', 'Videos by weekday.', publishing),
  ]);
}
