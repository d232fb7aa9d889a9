import { expect, test } from 'vitest';
import { setTimeZone } from '../../warehouse/pipeline/settings.ts';
import { loadRates } from '../../warehouse/reporting/exchange-rates.ts';
import { buildAnalysisIndexes } from '../../warehouse/youtube/analysis-indexes.ts';
import { at, warehouse } from '../support/few-rows.ts';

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
    await connection.executeQuery({
      // On eight rows, any way of reading them all looks cheapest.
      sql: 'set enable_seqscan = off; drop index youtube.comments_by_time, youtube.comments_by_author',
      parameters: [],
    });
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
    await loadRates(db, [{ currency: 'JPY', valid_from: '2026-01-02', to_currency: 'USD', rate: '0.0065' }], 'USD'),
  ).toMatchObject({ loaded: 1, missing: ['JPY'] });
  expect(
    await lines('day, currency, amount, supporters, converted_amount from reporting.super_chat_daily order by 1, 2'),
  ).toEqual(['2026-01-01 JPY 500 1 -', '2026-01-01 USD 2.00 2 2.00', '2026-01-03 JPY 200 1 1.3']);
  expect(
    await lines(
      'currency, rank_in_currency, supporter_channel_id, amount, converted_amount from reporting.top_supporters order by 1, 2',
    ),
  ).toEqual(['JPY 1 ann 700 -', 'USD 1 ann 1.99 1.99', 'USD 2 bo 0.01 0.01']);
  await expect(loadRates(db, [], 'EUR')).rejects.toThrow('--replace');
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

test("a stream's rate leaves out what was not recorded, and an upgrade is no new member", async () => {
  const { insert, lines, rows } = await warehouse();
  const said = (minute, more) => ({
    message_id: minute,
    type: 'newSponsorEvent',
    published_at: at(`01-01T12:${minute}`),
    ...more,
  });
  await insert('youtube.live_chat_messages', said('00'), said('01', { is_upgrade: true }), said('51'), said('52'));
  await rows(`
    insert into pipeline.live_captures (video_id, channel_id, live_chat_id, transport, status, started_at) values ('v', 'c', '', 'poll', 'done', now());
    insert into pipeline.gaps (channel_id, resource, subject, reason, detail, missed_from, missed_until, noticed_at)
    values ('c', 'live_chat', 'v from 1', 'joinedLate', '', '2026-01-01 11:00Z', '2026-01-01 12:00Z', now()),
      ('c', 'live_chat', 'v from 2', 'interrupted', '', '2026-01-01 12:01Z', '2026-01-01 12:51Z', now())`);
  expect(await lines('messages_per_minute, new_members from reporting.stream_summary')).toEqual(['2 3']);
  expect(await lines('sum(new_members) from reporting.stream_timeline')).toEqual(['3']);
});
