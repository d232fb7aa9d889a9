// Which of YouTube's two APIs a figure comes from, where both have its day.

import { expect, test } from 'vitest';
import { warehouse } from '../support/few-rows.ts';

const [PAST, BOTH, LATEST] = ['2026-01-02', '2026-01-03', '2026-01-04'];

/** On the day that both have, the Analytics API has taken 5% and a whole source off video a, and all of its views off video robots. */
async function twoSources() {
  const world = await warehouse();
  const { insert } = world;
  await insert(
    'analytics.channel_days',
    { day: PAST, views: 50, subscribers_gained: 4, subscribers_lost: 1 },
    { day: BOTH, views: 1007, subscribers_gained: 9, subscribers_lost: 2 },
  );
  await insert(
    'analytics.video_days',
    { day: PAST, video_id: 'a', views: 30, subscribers_gained: 1, subscribers_lost: 0 },
    { day: BOTH, video_id: 'a', views: 1000, subscribers_gained: 5, subscribers_lost: 2 },
  );
  const read = { report: 'video_days', read_at: new Date(), outcome: 'read', read_until: BOTH, refusals: 0 };
  await insert('pipeline.analytics_reads', ...['a', 'robots'].map((subject) => ({ ...read, subject })));
  const lines = [
    {
      date: BOTH,
      video_id: 'a',
      views: 735,
      shares: 3,
      subscribers_gained: 6,
      traffic_source_type: '5',
      device_type: '102',
    },
    { date: BOTH, video_id: 'a', views: 315, traffic_source_type: '9', device_type: '104' },
    { date: BOTH, video_id: 'a', views: 900, traffic_source_type: '0', device_type: '100' },
    { date: BOTH, video_id: 'robots', views: 400, traffic_source_type: '0', device_type: '100' },
    { date: BOTH, video_id: 'deleted', views: 7, traffic_source_type: '5', device_type: '102' },
    { date: LATEST, video_id: 'a', views: 11, subscribers_gained: 1, traffic_source_type: '5', device_type: '102' },
  ];
  await insert(
    'analytics.channel_basic',
    ...lines,
    ...[BOTH, LATEST].map((date) => ({ date, views: 0, subscribers_gained: 8 })),
  );
  await insert('analytics.channel_traffic_source', ...lines);
  await insert('analytics.channel_device_os', ...lines);
  const parts = [
    { day: PAST, source_type: 'NEW', device_type: 'NEW', views: 50 },
    { day: BOTH, source_type: 'YT_SEARCH', device_type: 'TV', views: 717 },
    { day: BOTH, source_type: 'EXT_URL', device_type: 'MOBILE', views: 290 },
    { day: BOTH, source_type: 'NO_LINK_OTHER', device_type: 'UNKNOWN_PLATFORM', views: 0 },
  ];
  await insert('analytics.traffic_source_days', ...parts);
  await insert('analytics.device_days', ...parts);
  return world;
}

test("the Analytics API's figure wins, and a file gives the videos, days and columns that it lacks", async () => {
  const { lines } = await twoSources();
  expect(
    await lines(
      "day, coalesce(video_id, 'rest'), views, subscribers_gained, subscribers_lost, shares, api from reporting.watch_time_daily order by 1, 2",
    ),
  ).toEqual([
    `${PAST} a 30 1 0 - analytics`,
    `${PAST} rest 20 3 1 - analytics`,
    `${BOTH} a 1000 5 2 3 analytics`,
    `${BOTH} deleted 7 - - - reporting`,
    `${BOTH} rest 0 4 0 - analytics`,
    `${LATEST} a 11 1 - - reporting`,
    `${LATEST} rest 0 8 - - reporting`,
  ]);
  expect(
    await lines('views, subscribers_gained, subscribers_lost, days_known, is_partial from reporting.channel_monthly'),
  ).toEqual(['1068 22 3 4 true']);
});

test.each([
  ['traffic_sources', 'traffic_source', ['External 290', 'Source NEW 50', 'YouTube search 728']],
  ['devices', 'device', ['Device NEW 50', 'Mobile phone 290', 'TV 728']],
])('%s adds up to the same, by part, by day and by video', async (view, part, parts) => {
  const { lines } = await twoSources();
  const sums = (from, by, where = 'true') =>
    lines(
      `${by}, sum(views) from reporting.${from} where ${where} group by ${by} having sum(views) <> 0 order by ${by}`,
    );
  expect(await sums(view, part)).toEqual(parts);
  expect(await sums(view, 'day')).toEqual(await sums('watch_time_daily', 'day'));
  expect(await sums(view, 'day, video_id', `day >= '${BOTH}'`)).toEqual(
    await sums('watch_time_daily', 'day, video_id', `day >= '${BOTH}'`),
  );
  expect(await lines(`views from reporting.${view} where day = '${BOTH}' and video_id = 'a' order by 1`)).toEqual([
    '300',
    '700',
  ]);
});

test("a day with no file of ages has its month's shares, and each day adds up to the channel's views", async () => {
  const { insert, lines } = await twoSources();
  const month = (age_group, viewer_percentage) => ({
    month: '2026-01-01',
    age_group,
    gender: 'male',
    viewer_percentage,
  });
  await insert('analytics.audience_months', month('age25-34', 80), month('age65-', 20), month('age13-17', 0));
  await insert('analytics.channel_demographics', {
    date: BOTH,
    video_id: 'a',
    age_group: 'AGE_65_',
    gender: 'MALE',
    views_percentage: 100,
  });
  expect(
    await lines('day, age_group, estimated_views::float8, share::float8, api from reporting.audience order by 1, 2'),
  ).toEqual([
    `${PAST} 25-34 40 0.8 analytics`,
    `${PAST} 65+ 10 0.2 analytics`,
    `${BOTH} 65+ 1007 1 reporting`,
    `${LATEST} 25-34 8.8 0.8 analytics`,
    `${LATEST} 65+ 2.2 0.2 analytics`,
  ]);
});
