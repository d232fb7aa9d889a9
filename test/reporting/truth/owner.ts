// What the owner's views should say, worked out from the sandbox's viewing and from the files that it has published.

import { parse } from 'csv-parse/sync';
import { sumOf } from '../../../common/lists.ts';
import { addDays } from '../../../common/time.ts';
import { isShown } from '../../../sandbox/model.ts';
import { COUNTRY_SHARES, contentTypeOf, dayOf, retentionOf, SOURCE_SHARES } from '../../../sandbox/watching.ts';
import { factsOf } from '../../support/mirror.ts';
import { groups, median } from './sums.ts';

const total = (rows, name) => sumOf(rows, (row) => Number(row[name]));

const linesOf = ({ channel }, type) =>
  channel.reports
    .filter(({ typeId }) => typeId.startsWith(type))
    .flatMap(({ day, csv }) => parse([...csv()].join(''), { columns: true }).map((line) => ({ ...line, day })));

/** The days that no file has. */
const pastOf = (world) => factsOf(world).filter(({ day }) => !world.channel.reports.some((each) => each.day === day));

export function watch_time_daily(world) {
  const facts = pastOf(world).map((fact) => ({ ...fact, watch_time_minutes: fact.estimatedMinutesWatched }));
  return groups([...facts, ...linesOf(world, 'channel_basic')], ({ day }) => day).map(([day, rows]) => ({
    day,
    views: total(rows, 'views'),
    minutes: total(rows, 'watch_time_minutes'),
    likes: total(rows, 'likes'),
  }));
}
watch_time_daily.from =
  '(select day, sum(views) as views, sum(watch_time_minutes) as minutes, sum(likes) as likes from reporting.watch_time_daily group by 1) as days';

export const traffic_sources = (world) => [
  ...groups(pastOf(world), ({ day }) => day).map(([day, facts]) => ({
    day,
    video_id: null,
    views: Math.round(total(facts, 'views') * SOURCE_SHARES.YT_SEARCH),
  })),
  ...linesOf(world, 'channel_traffic_source')
    .filter((line) => line.traffic_source_type === '5')
    .map(({ day, video_id, views }) => ({ day, video_id, views: Number(views) })),
];
traffic_sources.from = "reporting.traffic_sources where traffic_source = 'YouTube search'";

export const devices = (world) =>
  linesOf(world, 'channel_device_os').map(({ day, video_id, device_type, views }) => ({
    day,
    video_id,
    device: { 101: 'Computer', 102: 'TV', 104: 'Mobile phone', 105: 'Tablet' }[device_type],
    views: Number(views),
  }));

export const click_through = (world) =>
  linesOf(world, 'channel_reach_basic').map((line) => ({
    day: line.day,
    video_id: line.video_id,
    impressions: Number(line.video_thumbnail_impressions),
    click_through_rate: Number(line.video_thumbnail_impressions_ctr),
  }));

export function audience(world) {
  const basic = linesOf(world, 'channel_basic');
  const viewsOf = (day, video) =>
    total(
      basic.filter((line) => line.day === day && (!video || line.video_id === video)),
      'views',
    );
  const lines = linesOf(world, 'channel_demographics');
  return groups(lines, ({ day, age_group, gender }) => day + age_group + gender).map(([, all]) => {
    const [{ day, age_group, gender }] = all;
    const views = sumOf(all, (line) => (line.views_percentage / 100) * viewsOf(day, line.video_id));
    const [, from, until] = age_group.split('_');
    return {
      day,
      age_group: until ? `${from}-${until}` : `${from}+`,
      gender: gender.toLowerCase(),
      estimated_views: views,
      share: views / viewsOf(day),
    };
  });
}

export const countries = (world) =>
  groups(factsOf(world), ({ day }) => `${day.slice(0, 7)}-01`).flatMap(([month, facts]) =>
    Object.entries(COUNTRY_SHARES).map(([country_code, share]) => ({
      month,
      country_code,
      views: Math.round(total(facts, 'views') * share),
      share,
    })),
  );

/** Revenue comes a day after the other figures, and a video's wait for it. */
const paidOf = (world) => factsOf(world).filter(({ day }) => day <= addDays(dayOf(world.now()), -4));

function revenueBy(world, keysOf, isCounted = () => true) {
  const paid = paidOf(world).filter(isCounted);
  return groups(paid, (fact) => JSON.stringify(keysOf(fact))).map(([keys, facts]) => ({
    ...JSON.parse(keys),
    estimated_revenue: total(facts, 'mills') / 1000,
    revenue_per_thousand_views: total(facts, 'mills') / total(facts, 'views'),
  }));
}
const monthOf = ({ day }) => ({ month: `${day.slice(0, 7)}-01` });
const isCurrent = ({ video }) => isShown(video);
/** What a deleted video earned is known only up to the last reading before it went. */
const OF_CURRENT = 'where video_id in (select video_id from reporting.video_performance)';

export const revenue_monthly = (world) => revenueBy(world, monthOf);
export const video_revenue = (world) => revenueBy(world, ({ video }) => ({ video_id: video.id }), isCurrent);
video_revenue.from = `reporting.video_revenue ${OF_CURRENT}`;
export const video_revenue_monthly = (world) =>
  revenueBy(world, (fact) => ({ video_id: fact.video.id, ...monthOf(fact) }), isCurrent);
video_revenue_monthly.from = `reporting.video_revenue_monthly ${OF_CURRENT}`;

const PLACES = Array.from({ length: 100 }, (_, index) => (index + 1) / 100);

function curvesOf(world) {
  const watched = [
    ...new Set(
      paidOf(world)
        .filter(isCurrent)
        .map(({ video }) => video),
    ),
  ];
  return watched.map((video) => {
    const peers = watched.filter((peer) => !peer.privacy && contentTypeOf(peer) === contentTypeOf(video));
    return PLACES.map((place, index) => ({
      video_id: video.id,
      place: place.toFixed(2),
      elapsed_seconds: Math.round(((index + 1) * video.seconds) / 100),
      audience_watch_ratio: retentionOf(video, place),
      left_ratio: index > 0 ? retentionOf(video, PLACES[index - 1]) - retentionOf(video, place) : null,
      channel_median_ratio: median(peers.map((peer) => retentionOf(peer, place))),
    }));
  });
}

export const retention_curves = (world) => curvesOf(world).flat();
retention_curves.from = '(select *, round(elapsed_ratio, 2)::text as place from reporting.retention_curves) as points';

export const video_retention = (world) =>
  curvesOf(world).map((points) => {
    const [steepest] = points.toSorted((a, b) => b.left_ratio - a.left_ratio);
    return {
      video_id: steepest.video_id,
      ratio_at_30_seconds: points.find((point) => point.elapsed_seconds >= 30)?.audience_watch_ratio ?? null,
      ratio_at_half: points[49].audience_watch_ratio,
      half_left_seconds: points.find((point) => point.audience_watch_ratio < 0.5)?.elapsed_seconds ?? null,
      steepest_drop_seconds: steepest.elapsed_seconds,
      retention_vs_median: total(points, 'audience_watch_ratio') / total(points, 'channel_median_ratio'),
    };
  });
