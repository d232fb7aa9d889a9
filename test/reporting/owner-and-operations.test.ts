import { expect, test } from 'vitest';
import { sumOf } from '../../common/lists.ts';
import { addDays } from '../../common/time.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { dayOf, retentionOf } from '../../sandbox/watching.ts';
import { warehouse } from '../support/few-rows.ts';
import { factsOf } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

test("the owner's averages are weighted, and codes have names", async () => {
  const { insert, lines } = await warehouse();
  const rows = (...each) => each.map((row) => ({ date: '2026-01-01', video_id: 'v', ...row }));
  await insert(
    'analytics.channel_basic',
    ...rows(
      { country_code: 'US', views: 90, watch_time_minutes: 15, average_view_duration_seconds: 10 },
      { country_code: 'DE', views: 10, watch_time_minutes: 20, average_view_duration_seconds: 120 },
    ),
  );
  await insert(
    'analytics.channel_traffic_source',
    ...rows(
      { traffic_source_type: '5', views: 3 },
      { traffic_source_type: '5', views: 4 },
      { traffic_source_type: '99', views: 1 },
    ),
  );
  await insert('analytics.channel_device_os', ...rows({ device_type: '102', views: 2 }, { views: 1 }));
  await insert(
    'analytics.channel_reach_basic',
    ...rows(
      { video_thumbnail_impressions: 900, video_thumbnail_impressions_ctr: 0.01 },
      { video_thumbnail_impressions: 100, video_thumbnail_impressions_ctr: 0.11 },
    ),
  );
  const share = (country_code, age_group, views_percentage) => ({
    country_code,
    age_group,
    gender: 'FEMALE',
    views_percentage,
  });
  await insert(
    'analytics.channel_demographics',
    ...rows(share('US', 'AGE_18_24', 50), share('US', 'AGE_65_', 50), share('DE', 'AGE_65_', 100)),
  );
  expect(
    await lines('views, watch_time_minutes, average_view_duration_seconds::float8 from reporting.watch_time_daily'),
  ).toEqual(['100 35 21']);
  expect(await lines('traffic_source, views from reporting.traffic_sources order by 2')).toEqual([
    'Source 99 1',
    'YouTube search 7',
  ]);
  expect(await lines('device, views from reporting.devices order by 2')).toEqual(['Not given 1', 'TV 2']);
  expect(await lines('impressions, click_through_rate::float8 from reporting.click_through')).toEqual(['1000 0.02']);
  expect(await lines('age_group, gender, share::float8 from reporting.audience order by 1')).toEqual([
    '18-24 female 0.45',
    '65+ female 0.55',
  ]);
});

test('a day that both APIs have counts once, and what no video explains has a row of its own', async () => {
  const { insert, lines } = await warehouse();
  const [both, earlier, whole] = ['2026-01-03', '2026-01-02', '2026-01-01'];
  const line = { date: both, video_id: 'a', watch_time_minutes: 50 };
  await insert(
    'analytics.channel_basic',
    { ...line, views: 700, engaged_views: 100, average_view_duration_seconds: 30 },
    { ...line, views: 300, engaged_views: 300, average_view_duration_seconds: 10 },
  );
  await insert(
    'analytics.channel_days',
    { day: both, views: 1005 },
    { day: earlier, views: 50, subscribers_gained: 4 },
    { day: whole, views: 9 },
  );
  await insert(
    'analytics.video_days',
    { day: both, video_id: 'a', views: 1005 },
    { day: earlier, video_id: 'a', views: 30, subscribers_gained: 1, average_view_duration_seconds: 7 },
    { day: whole, video_id: 'a', views: 9 },
  );
  expect(
    await lines(
      "day, coalesce(video_id, 'rest'), views, subscribers_gained, average_view_duration_seconds::int, api from reporting.watch_time_daily order by 1, 2",
    ),
  ).toEqual([
    '2026-01-01 a 9 - - analytics',
    '2026-01-02 a 30 1 7 analytics',
    '2026-01-02 rest 20 3 - analytics',
    '2026-01-03 a 1000 - 15 reporting',
  ]);

  await insert('analytics.channel_traffic_source', { date: both, video_id: 'a', traffic_source_type: '5', views: 3 });
  const source = (day, source_type, views) => ({ day, source_type, views });
  await insert(
    'analytics.traffic_source_days',
    source(both, 'YT_SEARCH', 4),
    source(earlier, 'YT_SEARCH', 6),
    source(earlier, 'NEW', 1),
  );
  expect(await lines('day, video_id, traffic_source, views from reporting.traffic_sources order by 1, 4')).toEqual([
    '2026-01-02 - Source NEW 1',
    '2026-01-02 - YouTube search 6',
    '2026-01-03 a YouTube search 3',
  ]);
});

test("the views of revenue, retention and countries agree with the sandbox's own truth", async () => {
  const world = await openWorld({ channels: [{ videos: 25, threads: 0 }], owner: REVENUE_SCOPES });
  const [video, draft] = world.channel.videos.filter(({ seconds }) => seconds >= 60);
  draft.privacy = 'private';
  await world.sync();
  const near = (value) => expect.closeTo(value, 3);
  const paid = factsOf(world).filter(({ day }) => day <= addDays(dayOf(world.now()), -4));
  const earned = (facts) => {
    const [mills, views] = ['mills', 'views'].map((name) => sumOf(facts, (fact) => fact[name]));
    return [{ revenue: near(mills / 1000), rate: near(mills / views) }];
  };
  const revenueIn = (from) =>
    world.rows(
      `select estimated_revenue::float8 as revenue, revenue_per_thousand_views::float8 as rate from reporting.${from}`,
    );
  const [inJune, ofVideo] = [({ day }) => day >= '2026-06', (fact) => fact.video === video];
  expect(await revenueIn("revenue_monthly where month = '2026-06-01'")).toEqual(earned(paid.filter(inJune)));
  expect(await revenueIn(`video_revenue where video_id = '${video.id}'`)).toEqual(earned(paid.filter(ofVideo)));
  expect(await revenueIn(`video_revenue_monthly where video_id = '${video.id}' and month = '2026-06-01'`)).toEqual(
    earned(paid.filter(inJune).filter(ofVideo)),
  );
  expect(
    await world.value(
      "select share::float8 from reporting.countries where country_code = 'IN' and month = '2026-05-01'",
    ),
  ).toEqual(near(0.25));

  const peers = [...new Set(paid.map((fact) => fact.video))].filter(
    ({ seconds, privacy }) => seconds >= 60 && !privacy,
  );
  const places = Array.from({ length: 100 }, (_, index) => (index + 1) / 100);
  const medianAt = (place) => {
    const sorted = peers.map((peer) => retentionOf(peer, place)).sort((a, b) => a - b);
    return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  };
  const at = (place) => retentionOf(video, place);
  const drop = (place) => at(places[places.indexOf(place) - 1]) - at(place);
  const [steepest] = places.slice(1).sort((a, b) => drop(b) - drop(a));
  const [summary] = await world.rows(
    'select to_json(r) as row from reporting.video_retention as r where video_id = $1',
    [video.id],
  );
  expect(summary.row).toMatchObject({
    ratio_at_30_seconds: at(places.find((place) => Math.round(place * video.seconds) >= 30)),
    ratio_at_half: at(0.5),
    half_left_seconds: Math.round(places.find((place) => at(place) < 0.5) * video.seconds),
    steepest_drop_seconds: Math.round(steepest * video.seconds),
    steepest_drop_ratio: near(drop(steepest)),
    retention_vs_median: near(sumOf(places, at) / sumOf(places, medianAt)),
  });
});

test('the channel page, freshness and quota agree with the sandbox', async () => {
  const world = await openWorld();
  await world.sync();
  expect(await world.column('select featured_title from reporting.channel_page order by position')).toEqual([
    null,
    'Series 1',
    'Series 2',
  ]);
  expect(await world.column("select resource from reporting.freshness where state = 'current' order by 1")).toEqual([
    'channel',
    'comments',
    'playlists',
    'sections',
    'videos',
  ]);
  expect(await world.value('select sum(units)::int from reporting.quota_daily')).toBe(world.sandbox.units);
  expect(await world.value("select calls::int from reporting.quota_daily where method = 'commentThreads.list'")).toBe(
    world.callsTo('GET commentThreads').length,
  );
});
