import { expect, test } from 'vitest';
import { HOUR } from '../../common/time.ts';
import { migrate } from '../../warehouse/migrate.ts';
import { setTimeZone } from '../../warehouse/pipeline/settings.ts';
import { recordChannelCounts } from '../../warehouse/youtube/statistics.ts';
import { at, warehouse } from '../support/few-rows.ts';
import { rewind } from '../support/rewind.ts';
import { openWorld } from '../support/world.ts';

async function observedChannel(counts) {
  const world = await warehouse();
  for (const [time, [subscriber_count, view_count]] of Object.entries(counts))
    await recordChannelCounts(world.db, [{ channel_id: 'c', subscriber_count, view_count }], at(time));
  return world;
}

test('channel_daily gives a gain only where observations lie around its start', async () => {
  const { lines } = await observedChannel({
    '01-01T12:00': [12_300, 100],
    '01-02T12:00': [12_300, 90],
    '01-08T12:00': [12_500, 160],
    '01-09T12:00': [12_500, 160],
    '01-31T12:00': [null, 400],
  });
  expect(
    await lines(
      'day, subscriber_rounding, subscribers_gained_7d, views_gained_1d, views_gained_7d, views_gained_30d from reporting.channel_daily order by day',
    ),
  ).toEqual([
    '2026-01-01 100 - - - -',
    '2026-01-02 100 - -10 - -',
    '2026-01-08 100 200 - 65 -',
    '2026-01-09 100 200 0 70 -',
    '2026-01-31 - - - - 300',
  ]);
});

test('steady growth is steady at any hour of the sync, across a blank reading, and by the hours that a day has', async () => {
  const times = [
    '03-24T09:00',
    '03-25T22:00',
    '03-26T01:00',
    '03-27T21:00',
    '03-28T08:00',
    '03-29T20:00',
    '03-30T02:00',
  ];
  const hoursIn = (time) => (at(time) - at('03-01T00:00')) / HOUR;
  const { db, lines } = await observedChannel(
    Object.fromEntries(
      [...times, '03-29T03:00']
        .sort()
        .map((time) => [time, times.includes(time) ? [10 * hoursIn(time), 1000 * hoursIn(time)] : [null, null]]),
    ),
  );
  const gains = 'views_gained_1d, subscribers_gained_1d from reporting.channel_daily order by day';
  expect(await lines(gains)).toEqual(['- -', ...Array(6).fill('24000 240')]);
  await setTimeZone(db, 'Europe/Berlin');
  expect((await lines(`day, ${gains}`)).slice(-3, -1)).toEqual(['2026-03-28 24000 240', '2026-03-29 23000 230']);
});

test("video_daily gives gains per real time, marks a redefinition, and follows the warehouse's time zone", async () => {
  const { db, observe, lines } = await warehouse();
  await observe('v', { '08-20T06:00': 100, '08-20T18:00': 150, '08-23T06:00': 400, '08-25T18:00': 390 });
  const daily =
    'day, view_count, views_gained, elapsed_days, views_per_day, spans_view_redefinition from reporting.video_daily order by day';
  expect(await lines(daily)).toEqual([
    '2026-08-20 150 - - - false',
    '2026-08-23 400 250 2.5 100 false',
    '2026-08-25 390 -10 2.5 -4 true',
  ]);
  await setTimeZone(db, 'Asia/Tokyo');
  expect(await lines(daily)).toEqual([
    '2026-08-20 100 - - - false',
    '2026-08-21 150 50 0.5 100 false',
    '2026-08-23 400 250 2.5 100 false',
    '2026-08-26 390 -10 2.5 -4 true',
  ]);
  expect(await lines('day from reporting.view_redefinitions')).toEqual(['2025-03-31', '2026-08-24']);
});

test('video_at_age interpolates between close observations, and is NULL where there are none', async () => {
  const { insert, observe, lines } = await warehouse();
  await insert('youtube.videos', { video_id: 'seen' }, { video_id: 'late' });
  await observe('seen', {
    '01-01T18:00': 100,
    '01-02T18:00': 500,
    '01-05T00:00': 900,
    '01-12T00:00': 1000,
    '02-05T00:00': 1000,
  });
  await observe('late', { '03-01T00:00': 7 });
  expect(
    await lines('video_id, views_at_1_day, views_at_7_days, views_at_28_days from reporting.video_at_age order by 1'),
  ).toEqual(['late - - -', 'seen 200 - 1000']);
});

test('video_performance judges a video among those of its format, and publishing_cadence counts them', async () => {
  const { insert, lines } = await warehouse();
  await insert(
    'youtube.videos',
    ...[100, 200, 900].map((view_count, index) => ({
      video_id: `long${index}`,
      view_count,
      like_count: 9,
      comment_count: index ? 9 : null,
    })),
    { video_id: 'short', duration_seconds: 170, view_count: 0, like_count: 1, published_at: at('01-04T23:30') },
    {
      video_id: 'stream',
      duration_seconds: null,
      live_status: 'live',
      view_count: 5,
      published_at: at('01-04T23:45'),
    },
    { video_id: 'gone', view_count: 1e6, removed_at: at('02-01T00:00') },
  );
  expect(
    await lines(
      'video_id, format, round(engagement_rate, 2), neighbour_median_views, round(views_vs_median::numeric, 2) from reporting.video_performance order by 1',
    ),
  ).toEqual([
    'long0 long - 550 0.18',
    'long1 long 0.09 500 0.40',
    'long2 long 0.02 150 6.00',
    'short possible_short - - -',
    'stream live - - -',
  ]);
  expect(
    await lines('weekday_name, hour, videos, median_views from reporting.publishing_cadence order by weekday'),
  ).toEqual(['Thursday 0 3 200', 'Sunday 23 2 2.5']);
});

test('title_changes has the views before and after', async () => {
  const { insert, observe, lines } = await warehouse();
  await observe('v', { '01-01T00:00': 10, '01-02T00:00': 30, '01-03T00:00': 130 });
  await insert(
    'youtube.video_versions',
    ...['Old', 'New', 'New'].map((title, day) => ({ video_id: 'v', title, observed_at: at(`01-0${day + 1}T00:00`) })),
    { video_id: 'v', title: null, observed_at: at('01-01T12:00') },
  );
  expect(await lines('old_title, new_title, views_day_before, views_day_after from reporting.title_changes')).toEqual([
    'Old New 20 100',
  ]);
});

test('video_daily keeps a gain across days without statistics, in a warehouse of release 0.1.0 too', async () => {
  const world = await warehouse();
  await world.observe('v', {
    '01-01T12:00': 1000,
    '01-02T12:00': null,
    '01-03T12:00': null,
    '01-04T12:00': 1600,
    '01-05T12:00': 1650,
  });
  const daily = () => world.lines('day, views_gained, views_per_day from reporting.video_daily order by day');
  const right = ['2026-01-01 - -', '2026-01-02 - -', '2026-01-03 - -', '2026-01-04 600 200', '2026-01-05 50 50'];
  expect(await daily()).toEqual(right);
  await rewind(world);
  await world.rows("truncate pipeline.video_days; select pipeline.refresh_video_days('{v}')");
  expect(await daily()).not.toEqual(right);
  await migrate(world.db);
  expect(await daily()).toEqual(right);
});

test("an owner's drafts and streams that have not begun are no yardstick", async () => {
  const { insert, lines } = await warehouse();
  const drafts = ['private', 'unlisted'].map((privacy_status) => ({
    video_id: privacy_status,
    privacy_status,
    view_count: 2,
  }));
  await insert(
    'youtube.videos',
    { video_id: 'hit', view_count: 200 },
    { video_id: 'usual', view_count: 100 },
    ...drafts,
    { video_id: 'aired', live_started_at: at('01-01T00:00'), view_count: 400 },
    { video_id: 'waiting', live_status: 'upcoming', view_count: 0 },
  );
  expect(await lines('video_id, views_vs_median from reporting.video_performance order by 1')).toEqual([
    'aired -',
    'hit 2',
    'private -',
    'unlisted -',
    'usual 0.5',
    'waiting -',
  ]);
  expect(await lines('videos, median_views from reporting.publishing_cadence')).toEqual(['3 200']);
});

test('channel_comparison counts back from the last sync, and has no reply rate until the comments are in', async () => {
  const { insert, lines, rows } = await warehouse();
  await insert('youtube.channels', { handle: '@c', subscriber_count: 400 });
  await insert('pipeline.resources', { resource: 'videos', synced_at: at('04-15T00:00') }, { resource: 'comments' });
  const recent = { published_at: at('02-01T00:00'), comment_count: 1 };
  await insert(
    'youtube.videos',
    { video_id: 'old', view_count: 9000, like_count: 9000 },
    { ...recent, video_id: 'v', view_count: 100, like_count: 9 },
    { ...recent, video_id: 'large', view_count: 900, like_count: 9 },
    { ...recent, video_id: 'hides likes', view_count: 200 },
  );
  await insert(
    'youtube.comments',
    ...['answered', 'open', 'notice'].map((comment_id, index) => ({ comment_id, author_channel_id: 'abc'[index] })),
    ...['r1', 'r2'].map((comment_id) => ({ comment_id, parent_id: 'answered', author_channel_id: 'c' })),
  );
  const comparison =
    'videos, videos_90d, median_views_90d, views_per_subscriber_90d, engagement_rate_90d::float8, reply_rate_90d::float8 from reporting.channel_comparison';
  expect(await lines(comparison)).toEqual(['4 3 200 0.5 0.02 -']);
  await rows("update pipeline.resources set synced_at = now() where resource = 'comments'");
  expect(await lines(comparison)).toEqual(['4 3 200 0.5 0.02 0.5']);
});

test("a Short is told by YouTube's word, or else by its shape and length, and the shape leaves its format as it was", async () => {
  const world = await openWorld({ channels: [{ videos: 6, threads: 0 }] });
  const kinds = {
    upright: [40, 9 / 16],
    square: [170, 1],
    wide: [40, 16 / 9],
    lengthy: [400, 9 / 16],
    unknown: [40, null],
    told: [40, 9 / 16],
  };
  for (const [place, [id, [seconds, aspectRatio]]] of Object.entries(kinds).entries())
    Object.assign(world.channel.videos[place], { id, seconds, aspectRatio });
  await world.sync();
  await world.rows(
    "insert into analytics.video_types (video_id, channel_id, content_type) values ('told', $1, 'videoOnDemand')",
    [world.channel.id],
  );
  expect(
    await world.column(
      "select concat_ws(' ', video_id, format, is_short, is_short_source) from reporting.video_performance order by 1",
    ),
  ).toEqual([
    'lengthy long f shape',
    'square possible_short t shape',
    'told long f youtube',
    'unknown possible_short',
    'upright possible_short t shape',
    'wide possible_short f shape',
  ]);
  expect(await world.value("select aspect_ratio from youtube.videos where video_id = 'wide'")).toBe(1.778);
});
