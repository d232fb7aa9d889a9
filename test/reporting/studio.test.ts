// The edges of the views that an owner sets beside Studio. truth.test.ts has their usual cases.

import { expect, test } from 'vitest';
import { addDays } from '../../common/time.ts';
import { at, warehouse } from '../support/few-rows.ts';

const daysFrom = (first, count) => Array.from({ length: count }, (_, age) => addDays(first, age));
const readUntil = (read_until, report, ...subjects) =>
  subjects.map((subject) => ({ report, subject, read_until, read_at: new Date(), outcome: 'read', refusals: 0 }));

test('a month stands beside the one before and a year before, across idle months too', async () => {
  const { insert, lines } = await warehouse();
  const day = (day, views, estimated_revenue) => ({
    day,
    views,
    estimated_revenue,
    subscribers_gained: 3,
    subscribers_lost: 1,
  });
  await insert(
    'analytics.channel_days',
    day('2025-01-20', 10, 1),
    day('2025-02-28', 20, 2),
    day('2026-01-05', 30, 3),
    day('2026-02-27', 40, 4),
    day('2026-02-28', 50),
  );
  // In Pacific time it is still January.
  await insert(
    'youtube.videos',
    { video_id: 'v', published_at: at('02-01T05:00') },
    { video_id: 'draft', privacy_status: 'private' },
  );
  const months = (columns) =>
    lines(
      `month, ${columns} from reporting.channel_monthly where month not between '2025-04-01' and '2025-12-01' order by 1`,
    );
  expect(
    await months(
      'views, views_month_before, views_year_before, net_subscribers, estimated_revenue, estimated_revenue_year_before, uploads, is_partial',
    ),
  ).toEqual([
    '2025-01-01 10 - - 2 1 - 0 false',
    '2025-02-01 20 10 - 2 2 - 0 false',
    '2025-03-01 0 20 - 0 0 - 0 false',
    '2026-01-01 30 0 10 2 3 1 1 false',
    '2026-02-01 90 30 20 4 4 2 0 true',
  ]);
});

test('a channel without a grant has its uploads by month, and no other figure', async () => {
  const { insert, lines } = await warehouse();
  await insert('youtube.videos', { video_id: 'v', published_at: at('01-15T00:00') });
  await insert('pipeline.resources', { resource: 'videos', synced_at: at('02-10T00:00') });
  expect(
    await lines(
      'month, uploads, uploads_month_before, views, members_lost, is_partial from reporting.channel_monthly order by 1',
    ),
  ).toEqual(['2026-01-01 1 - - - false', '2026-02-01 0 1 - - true']);
});

test('a launch is whole once its days have passed, though the channel has had no view since', async () => {
  const { insert, lines } = await warehouse();
  await insert('youtube.videos', { video_id: 'v', published_at: at('01-02T05:00') });
  const days = ['2025-12-31', '2026-01-01', '2026-01-07', '2026-01-08'].map((day, index) => ({
    day,
    video_id: 'v',
    views: 10 ** index,
  }));
  await insert('analytics.channel_days', ...days);
  await insert('analytics.video_days', ...days);
  await insert('pipeline.analytics_reads', ...readUntil('2026-01-08', 'video_days', 'v'));
  const launch = () => lines('views_first_day, views_first_7_days, views_first_28_days from reporting.video_launch');
  expect(await launch()).toEqual(['10 110 -']);
  await insert('pipeline.analytics_reads', ...readUntil('2026-02-04', 'channel_days', ''));
  expect(await launch()).toEqual(['10 110 1110']);
});

test("what lies before YouTube's first day is unknown, and not zero", async () => {
  const { insert, lines } = await warehouse();
  await insert('youtube.videos', { video_id: 'v', published_at: at('01-10T20:00') });
  await insert('analytics.channel_days', ...daysFrom('2026-02-15', 45).map((day) => ({ day, views: 1 })));
  await insert('pipeline.analytics_reads', ...readUntil('2026-03-31', 'video_days', 'v'));
  expect(await lines('views, is_partial from reporting.channel_monthly order by month')).toEqual([
    '- true',
    '14 true',
    '31 false',
  ]);
  expect(await lines('views_first_7_days from reporting.video_launch')).toEqual(['-']);
});

test("YouTube's word on what is a Short decides its format, its neighbours and its RPM", async () => {
  const { insert, lines } = await warehouse();
  await insert('youtube.channels', { title: 'C', changed_at: at('01-02T00:00') });
  const video = (video_id, duration_seconds, view_count) => ({ video_id, duration_seconds, view_count });
  await insert(
    'youtube.videos',
    video('short', 170, 900),
    video('trailer', 40, 100),
    video('film', 600, 200),
    video('unknown', 30, 300),
  );
  await insert(
    'analytics.video_types',
    { video_id: 'short', content_type: 'shorts' },
    { video_id: 'trailer', content_type: 'video_on_demand' },
  );
  expect(await lines('format, videos, median_views from reporting.channel_comparison order by 1')).toEqual([
    'long 2 150',
    'possible_short 2 600',
  ]);
  expect(await lines("views_vs_median from reporting.video_performance where video_id = 'trailer'")).toEqual(['0.5']);

  const paid = { day: '2026-01-05', views: 1000, engaged_views: 500, estimated_revenue: 3 };
  await insert(
    'analytics.video_days',
    { ...paid, video_id: 'short' },
    { ...paid, video_id: 'trailer' },
    { ...paid, video_id: 'unknown' },
  );
  await insert('analytics.channel_days', { ...paid, views: 3000, estimated_revenue: 9 });
  const rpms = async () => [
    ...(await lines('rpm::float8 from reporting.video_revenue order by video_id')),
    ...(await lines('rpm::float8 from reporting.channel_monthly where views > 0')),
  ];
  expect(await rpms()).toEqual(['6', '3', '6', '4.5']);
  await insert('analytics.video_days', { ...paid, video_id: 'short', day: '2026-01-06', engaged_views: null });
  await insert('analytics.channel_days', { ...paid, day: '2026-01-06' });
  expect(await rpms()).toEqual(['-', '3', '6', '-']);
});

/** Two videos a month apart, whose views halve on their 12th day. Those of the later fall by only 40%. */
async function retitled(source, versions) {
  const world = await warehouse();
  const { insert } = world;
  const videos = { old: ['2026-01-01', 400, 200], new: ['2026-02-01', 1000, 600] };
  for (const [video_id, [first, early, late]] of Object.entries(videos)) {
    await insert('youtube.videos', { video_id, published_at: `${first}T20:00Z` });
    const days = daysFrom(first, 30).map((day, age) => ({ video_id, day, views: age < 11 ? early : late }));
    if (source === "the owner's days") await insert('analytics.video_days', ...days);
    else {
      const counts = days.map(({ day }, age) => [
        `${day.slice(5)}T08:00`,
        days.slice(0, age).reduce((sum, { views }) => sum + views, 0),
      ]);
      await world.observe(video_id, Object.fromEntries(counts));
    }
  }
  if (source === "the owner's days") {
    await insert('analytics.channel_days', ...['2026-01-01', '2026-02-25'].map((day) => ({ day, views: 600 })));
    await insert('pipeline.analytics_reads', ...readUntil('2026-02-25', 'video_days', 'old', 'new'));
  }
  await insert(
    'youtube.video_versions',
    ...[['02-01T21:00'], ...versions].map(([seen, before], title) => ({
      video_id: 'new',
      title,
      observed_at: at(seen),
      previous_observed_at: before && at(before),
    })),
  );
  return world.lines(
    'is_dated, days_before, days_after, views_before, views_after, expected_views_after, round(effect::numeric, 2) from reporting.title_effects order by observed_at',
  );
}

test.each(["the owner's days", 'public counts'])(
  "a title's effect is measured against the usual decay, from %s",
  async (source) => {
    expect(await retitled(source, [['02-12T20:00', '02-11T20:00']])).toEqual(['true 7 7 7000 4200 3500 0.20']);
  },
);

test.each([
  ['the old title was last seen two days earlier', [['02-12T20:00', '02-10T20:00']], ['false - - - - - -']],
  ['an earlier release did not note when it was', [['02-12T20:00']], ['false - - - - - -']],
  ['it changed on its first day', [['02-02T01:00', '02-01T23:00']], ['true - - - - - -']],
  ['its days after are not all in', [['02-21T20:00', '02-21T10:00']], ['true 7 7 4200 - 4200 -']],
  [
    'it changed again, which cuts both short',
    [
      ['02-12T20:00', '02-11T20:00'],
      ['02-16T20:00', '02-16T10:00'],
    ],
    ['true 7 3 7000 1800 1500 0.20', 'true 3 7 1800 4200 4200 0.00'],
  ],
])('a title has no effect, or a shorter one, when %s', async (_name, versions, effects) => {
  expect(await retitled("the owner's days", versions)).toEqual(effects);
});
