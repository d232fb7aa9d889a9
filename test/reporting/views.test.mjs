// Each view is given a few rows whose answers are worked out by hand.
import { describe, expect, test } from 'vitest';
import { buildAnalysisIndexes } from '../../warehouse/analysis-indexes.ts';
import { loadRates } from '../../warehouse/exchange-rates.ts';
import { noteVideosRead, recordChannelCounts, recordVideoCounts, setTimeZone } from '../../warehouse/statistics.ts';
import { openWorld } from '../support/world.mjs';

const at = (time) => new Date(`2026-${time}Z`);
const DEFAULTS = {
  'youtube.videos': { title: 'T', published_at: at('01-01T00:00'), duration_seconds: 600 },
  'youtube.comments': { video_id: 'v', text: 'hi', published_at: at('01-01T00:00'), like_count: 0 },
  'youtube.super_chat_events': {
    is_sticker: false,
    supporter_channel_id: 'ann',
    currency: 'USD',
    created_at: at('01-01T12:00'),
  },
  'youtube.live_chat_messages': { video_id: 'v', type: 'superChatEvent', author_channel_id: 'ann', currency: 'USD' },
};

async function warehouse() {
  const world = await openWorld({ channels: [] });
  const insert = (table, ...rows) =>
    world.rows(`insert into ${table} select * from json_populate_recordset(null::${table}, $1)`, [
      JSON.stringify(
        rows.map((row) => ({ channel_id: 'c', changed_at: at('01-01T00:00'), ...DEFAULTS[table], ...row })),
      ),
    ]);
  await world.rows("insert into pipeline.channels (channel_id, added_at) values ('c', now())");
  const observe = async (video_id, views) => {
    await noteVideosRead(world.db, 'c', [video_id], at('01-01T00:00'));
    for (const [time, view_count] of Object.entries(views))
      await recordVideoCounts(world.db, [{ video_id, view_count }], at(time));
  };
  /** Rows as lines of text, with - for NULL. */
  const lines = async (select) =>
    (await world.session.pool.query({ text: `select ${select}`, rowMode: 'array' })).rows.map((row) =>
      row.map((cell) => cell ?? '-').join(' '),
    );
  return { ...world, insert, observe, lines };
}

describe('growth', () => {
  test('channel_daily compares with the day that is due, not with the row before', async () => {
    const { db, lines } = await warehouse();
    const counts = {
      '01-01': [12_300, 100],
      '01-02': [12_300, 90],
      '01-08': [12_500, 160],
      '01-09': [12_500, 160],
      '01-31': [null, 400],
    };
    for (const [day, [subscriber_count, view_count]] of Object.entries(counts))
      await recordChannelCounts(db, { channel_id: 'c', subscriber_count, view_count }, at(`${day}T12:00`));
    expect(
      await lines(
        'day, subscriber_rounding, subscribers_gained_7d, views_gained_1d, views_gained_7d, views_gained_30d from reporting.channel_daily order by day',
      ),
    ).toEqual([
      '2026-01-01 100 - - - -',
      '2026-01-02 100 - -10 - -',
      '2026-01-08 100 200 - 60 -',
      '2026-01-09 100 200 0 70 -',
      '2026-01-31 - - - - 300',
    ]);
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
    );
    expect(await lines('old_title, new_title, views_day_before, views_day_after from reporting.title_changes')).toEqual(
      ['Old New 20 100'],
    );
  });
});

describe('community', () => {
  test('activity, unanswered threads and fans leave out what is removed, and fans the owner', async () => {
    const { db, insert, lines } = await warehouse();
    const removed_at = at('02-01T00:00');
    await insert(
      'youtube.comments',
      { comment_id: 'answered', author_channel_id: 'ann', like_count: 4 },
      { comment_id: 'r1', parent_id: 'answered', author_channel_id: 'c' },
      { comment_id: 'open', author_channel_id: 'bo', text: 'Why?', published_at: at('01-01T18:29') },
      { comment_id: 'r2', parent_id: 'open', author_channel_id: 'ann', like_count: 1, published_at: at('01-01T18:30') },
      { comment_id: 'r3', parent_id: 'open', author_channel_id: 'c', removed_at },
      { comment_id: 'notice', author_channel_id: 'c' },
      { comment_id: 'deleted', author_channel_id: 'cy', removed_at },
    );
    await insert('youtube.members', { spell_id: 's', member_channel_id: 'di' });
    await insert('youtube.super_chat_events', { event_id: 'e', amount_micros: 1 });
    await setTimeZone(db, 'Asia/Kolkata');
    expect(
      await lines('day, threads, replies, owner_comments, likes from reporting.comment_activity order by day'),
    ).toEqual(['2026-01-01 3 1 2 4', '2026-01-02 0 1 0 1']);
    expect(await lines('comment_id from reporting.unanswered_threads')).toEqual(['open']);
    expect(
      await lines('fan_channel_id, comments, likes_received, super_chats, is_member from reporting.fans order by 1'),
    ).toEqual(['ann 2 5 1 false', 'bo 1 0 0 false', 'di 0 0 0 true']);
  });

  test('search works beyond English, with and without its index', async () => {
    const { db, insert, column } = await warehouse();
    const texts = {
      en: 'The foot VALVE leaks',
      fr: 'Très belle réparation',
      ja: '井戸のポンプを直す',
      zh: '戸外的井',
      ru: 'Отличный Насос',
      ar: 'شَرْح رائع',
      th: 'ปั๊มน้ำดีมาก',
      hi: 'बहुत बढ़िया',
    };
    await insert('youtube.comments', ...Object.entries(texts).map(([comment_id, text]) => ({ comment_id, text })));
    const searches = {
      'valve foot': 'en',
      '"valve foot"': '',
      'valve -leaks': '',
      reparation: 'fr',
      井戸: 'ja',
      ポンプ: 'ja',
      насос: 'ru',
      شرح: 'ar',
      ดีมาก: 'th',
      बढ़िया: 'hi',
      "'; --": '',
      'valve or belle': 'en,fr',
    };
    const search = async (words) => [
      words,
      (await column('select comment_id from reporting.search_comments($1) order by 1', [words])).join(),
    ];
    expect(Object.fromEntries(await Promise.all(Object.keys(searches).map(search)))).toEqual(searches);
    await buildAnalysisIndexes(db);
    expect(Object.fromEntries(await Promise.all(Object.keys(searches).map(search)))).toEqual(searches);
    const plan = await db.connection().execute(async (connection) => {
      await connection.executeQuery({ sql: 'set enable_seqscan = off', parameters: [] });
      return connection.executeQuery({
        sql: "explain select * from reporting.search_comments('井戸')",
        parameters: [],
      });
    });
    expect(JSON.stringify(plan.rows)).toContain('comments_search');
  });

  test('Super Chats are exact, never added across currencies, and show a missing rate as missing', async () => {
    const { db, insert, lines } = await warehouse();
    await insert(
      'youtube.super_chat_events',
      { event_id: '1', amount_micros: 1_990_000 },
      { event_id: '2', amount_micros: 10_000, supporter_channel_id: 'bo' },
      { event_id: '3', amount_micros: 500e6, currency: 'JPY' },
      { event_id: '4', amount_micros: 200e6, currency: 'JPY', created_at: at('01-03T12:00') },
    );
    expect(
      await loadRates(
        db,
        [{ currency: 'JPY', valid_from: '2026-01-02', to_currency: 'USD', rate: '0.0065' }],
        'USD',
        false,
      ),
    ).toEqual(['JPY']);
    expect(
      await lines('day, currency, amount, supporters, converted_amount from reporting.super_chat_daily order by 1, 2'),
    ).toEqual(['2026-01-01 JPY 500 1 -', '2026-01-01 USD 2.00 2 2.00', '2026-01-03 JPY 200 1 1.3']);
    expect(
      await lines(
        'currency, rank_in_currency, supporter_channel_id, amount, converted_amount from reporting.top_supporters order by 1, 2',
      ),
    ).toEqual(['JPY 1 ann 700 -', 'USD 1 ann 1.99 1.99', 'USD 2 bo 0.01 0.01']);
    await expect(loadRates(db, [], 'EUR', false)).rejects.toThrow('--replace');
  });

  test('a payment in both chat and feed counts once, and two alike count twice', async () => {
    const { insert, lines } = await warehouse();
    await insert('youtube.videos', {
      video_id: 'v',
      live_started_at: at('01-01T11:00'),
      live_ended_at: at('01-01T13:00'),
    });
    await insert(
      'youtube.super_chat_events',
      { event_id: 'same', amount_micros: 1e6 },
      { event_id: 'feed1', amount_micros: 5e6 },
      { event_id: 'feed2', amount_micros: 5e6, created_at: at('01-01T12:00:02') },
    );
    await insert(
      'youtube.live_chat_messages',
      { message_id: 'same', amount_micros: 1e6, published_at: at('01-01T12:01') },
      { message_id: 'chat1', amount_micros: 5e6, published_at: at('01-01T12:00:01') },
    );
    expect(await lines('payment_id, source from reporting.super_chats order by 1')).toEqual([
      'chat1 chat',
      'feed2 feed',
      'same chat',
    ]);
    expect(await lines('video_id, amount, super_chats from reporting.stream_revenue')).toEqual(['v 11 3']);
  });

  test('members by level, and retention of the spells that are old enough to tell', async () => {
    const { insert, lines } = await warehouse();
    await insert('youtube.membership_levels', { level_id: 'a', name: 'A' }, { level_id: 'b', name: 'B' });
    await insert(
      'youtube.members',
      { spell_id: '1', level_id: 'a', member_since: at('01-05T00:00'), total_months: 2 },
      { spell_id: '2', level_id: 'a', member_since: at('01-06T00:00'), left_at: at('02-20T00:00') },
      { spell_id: '3', level_id: 'a', member_since: at('01-25T00:00'), total_months: 1 },
    );
    await insert('pipeline.resources', { resource: 'members', read_whole_at: at('03-10T00:00') });
    expect(
      await lines('level_name, members, round(average_months, 1) from reporting.members_by_level order by 1'),
    ).toEqual(['A 2 1.5', 'B 0 -']);
    expect(
      await lines('cohort_month, months_since_joining, members, retained from reporting.member_retention order by 2'),
    ).toEqual(['2026-01-01 0 3 3', '2026-01-01 1 3 3', '2026-01-01 2 2 1']);
  });
});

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
