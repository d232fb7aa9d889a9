// What the owner's views should say, worked out from the sandbox's viewing and from the files that it has published.

import { sumOf } from '../../../common/lists.ts';
import { addDays } from '../../../common/time.ts';
import { COUNTRY_SHARES, DEVICE_SHARES, SOURCE_SHARES, viewersOf } from '../../../sandbox/audience.ts';
import { isShown } from '../../../sandbox/model.ts';
import { contentTypeOf, dayOf, retentionOf } from '../../../sandbox/watching.ts';
import { factsOf } from '../../support/mirror.ts';
import { bestFactsOf, latestLinesOf, linesOf, paidOf, rpmOf } from './facts.ts';
import { groups, median, monthOf, partsOf, total } from './sums.ts';

export const watch_time_daily = (world) =>
  groups(bestFactsOf(world), ({ day }) => day).map(([day, rows]) => ({
    day,
    views: total(rows, 'views'),
    minutes: total(rows, 'watch_time_minutes'),
    likes: total(rows, 'likes'),
    net: total(rows, 'subscribers_gained') - total(rows, 'subscribers_lost'),
  }));
watch_time_daily.from = `(
  select day, sum(views) as views, sum(watch_time_minutes) as minutes, sum(likes) as likes, sum(subscribers_gained - subscribers_lost) as net
  from reporting.watch_time_daily group by 1) as days`;

/** One part of each day, and whether each video's parts add up to its day. */
function splitTruth(view, column, name, shares, key, type, isIt) {
  const truth = (world) =>
    [
      ...partsOf(factsOf(world), shares, ({ day }) => day)
        .filter((part) => part.key === key)
        .map(({ period, views }) => ({ day: period, views })),
      ...groups(latestLinesOf(world, type).filter(isIt), ({ day }) => day).map(([day, lines]) => ({
        day,
        views: total(lines, 'views'),
      })),
    ].map((row) => ({ ...row, videos_that_differ: 0 }));
  truth.from = `(select day, sum(views) as views from reporting.${view} where ${column} = '${name}' group by 1) as days
    cross join (
      select count(*) as videos_that_differ
      from (select video_id, day, sum(views) as views from reporting.${view} group by 1, 2) as parts
      join reporting.watch_time_daily as whole using (video_id, day) where parts.views <> whole.views) as agreement`;
  return truth;
}

export const traffic_sources = splitTruth(
  'traffic_sources',
  'traffic_source',
  'YouTube search',
  SOURCE_SHARES,
  'YT_SEARCH',
  'channel_traffic_source',
  (line) => line.traffic_source_type === '5',
);
export const devices = splitTruth(
  'devices',
  'device',
  'TV',
  DEVICE_SHARES,
  'TV',
  'channel_device_os',
  (line) => line.device_type === '102',
);

export const click_through = (world) =>
  linesOf(world, 'channel_reach_basic').map((line) => ({
    day: line.day,
    video_id: line.video_id,
    impressions: Number(line.video_thumbnail_impressions),
    click_through_rate: Number(line.video_thumbnail_impressions_ctr),
  }));

/** A day that has a file has that day's shares, and any other its month's. Both are weighted by the videos' views. */
export function audience(world) {
  const filed = groups(linesOf(world, 'channel_basic'), ({ day }) => day);
  const facts = factsOf(world);
  const videoOf = (line) => world.channel.videos.find(({ id }) => id === line.video_id);
  // A video's latest days are known only from the files.
  const weightsOf = (day, lines) =>
    day <= addDays(dayOf(world.now()), -4)
      ? facts.filter((fact) => fact.day === day && isShown(fact.video))
      : lines.map((line) => ({ video: videoOf(line), views: line.views }));
  return groups(bestFactsOf(world), ({ day }) => day).flatMap(([day, rows]) => {
    const [, lines] = filed.find(([each]) => each === day) ?? [];
    const weights = lines ? weightsOf(day, lines) : facts.filter((fact) => monthOf(fact) === monthOf({ day }));
    return viewersOf({}).map(({ age, gender }, index) => {
      const share =
        sumOf(weights, ({ video, views }) => views * viewersOf(video)[index].share) / total(weights, 'views');
      return {
        day,
        age_group: age.replace(/-$/, '+'),
        gender,
        share,
        estimated_share: share,
        views: total(rows, 'views'),
      };
    });
  });
}
audience.from = `(
  select *, round(sum(estimated_views) over days) as views, estimated_views / sum(estimated_views) over days as estimated_share
  from reporting.audience window days as (partition by day)) as groups`;

export const countries = (world) =>
  partsOf(factsOf(world), COUNTRY_SHARES, monthOf).map(({ period, key, views }) => ({
    month: period,
    country_code: key,
    views,
    share:
      views /
      total(
        factsOf(world).filter((fact) => monthOf(fact) === period),
        'views',
      ),
  }));

function revenueBy(world, keysOf, isCounted = () => true) {
  const paid = paidOf(world).filter(isCounted);
  return groups(paid, (fact) => JSON.stringify(keysOf(fact))).map(([keys, facts]) => ({
    ...JSON.parse(keys),
    estimated_revenue: total(facts, 'mills') / 1000,
    revenue_per_thousand_views: total(facts, 'mills') / total(facts, 'views'),
    rpm: rpmOf(facts),
  }));
}
const inMonth = (fact) => ({ month: monthOf(fact) });
const isCurrent = ({ video }) => isShown(video);
/** What a deleted video earned is known only up to the last reading before it went. */
const OF_CURRENT = 'where video_id in (select video_id from reporting.video_performance)';

export const revenue_monthly = (world) => revenueBy(world, inMonth);
export const video_revenue = (world) => revenueBy(world, ({ video }) => ({ video_id: video.id }), isCurrent);
video_revenue.from = `reporting.video_revenue ${OF_CURRENT}`;
export const video_revenue_monthly = (world) =>
  revenueBy(world, (fact) => ({ video_id: fact.video.id, ...inMonth(fact) }), isCurrent);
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
