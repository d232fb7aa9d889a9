import { expect, test } from 'vitest';
import { warehouse } from '../support/few-rows.ts';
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
