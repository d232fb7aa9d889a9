import { expect, test } from 'vitest';
import { DAY } from '../../common/time.ts';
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
    ...rows(share('US', 'AGE_18_24', 45), share('US', 'AGE_65_', 25), share('DE', 'AGE_65_', 30)),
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

test('what has not been synced for days is stale, by the pace of its schedule', async () => {
  const { insert, lines, rows } = await warehouse();
  // One reading of the clock, or a sync could seem to have begun a millisecond after it finished.
  const now = Date.now();
  const ago = (days) => new Date(now - days * DAY);
  const synced = (resource, days, more) => ({ resource, synced_at: ago(days), started_at: ago(days), ...more });
  await insert(
    'pipeline.resources',
    synced('a day old', 1),
    synced('a week old', 7),
    synced('at work', 42, { started_at: ago(0) }),
    synced('failing', 42, { started_at: ago(0), error: 'Refused.' }),
    synced('left off', 42, { started_at: ago(41) }),
    synced('old', 42),
  );
  await rows("insert into pipeline.runs (channel_id, kind, status, started_at) values ('c', 'sync', 'running', now())");
  const states = async () => (await lines('state from reporting.freshness order by resource collate "C"')).join(' ');
  expect(await states()).toBe('current stale syncing stale stale stale');
  await rows("insert into pipeline.schedules (kind, channel_id, every_seconds) values ('sync', 'c', 90 * 86400)");
  expect(await states()).toBe('current current syncing stale stale stale');
  for (const [cron, weekOld] of [
    ['0 3 * * 1', 'current'],
    ['0 3 1 * *', 'current'],
    ['0 3 * * *', 'stale'],
    ['@daily', 'stale'],
  ]) {
    await rows('update pipeline.schedules set every_seconds = null, cron = $1', [cron]);
    expect(await states(), cron).toBe(`current ${weekOld} syncing stale stale stale`);
  }
  await rows("update pipeline.schedules set cron = '@weekly', is_paused = true");
  expect(await states()).toBe('current stale syncing stale stale stale');
});

test('a sync makes its resources current, and status says when they are so no longer', async () => {
  const world = await openWorld({ channels: [{ videos: 2, threads: 5 }], realTime: true });
  await world.sync();
  expect(await world.column("select resource from reporting.freshness where state = 'current' order by 1")).toEqual([
    'channel',
    'comments',
    'playlists',
    'sections',
    'videos',
  ]);
  await world.rows(
    "update pipeline.resources set started_at = now() - interval '42 days', synced_at = now() - interval '42 days'",
  );
  expect((await world.run(['status'])).stdout).toMatch(/Run `tubewell sync UC[\s\S]*videos +stale +42d ago/);
});
