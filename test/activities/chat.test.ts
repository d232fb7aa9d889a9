import { describe, expect, test, vi } from 'vitest';
import { Attempt } from '../../activities/attempt.ts';
import { recordChat } from '../../activities/record-chat/index.ts';
import { openCapture } from '../../activities/record-chat/open-capture.ts';
import { pacedIntervalMs, unitsPerHour } from '../../activities/record-chat/pace.ts';
import { ChatRecorder } from '../../activities/record-chat/recorder.ts';
import { PACING } from '../../common/policies.ts';
import { HOUR, MINUTE } from '../../common/time.ts';
import { PASSING_FAULTS, refuse } from '../../sandbox/faults.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { liveChatMessageSchema } from '../../schema/live-chat-message.ts';
import { readCapture } from '../../warehouse/pipeline/captures.ts';
import { openWorld } from '../support/world.ts';

/** A stream of ten minutes that starts now, or a while ago. */
async function liveWorld({ transport = 'poll', interval = 30, lateMs = 0, ...options } = {}) {
  const world = await openWorld({ channels: [{ videos: 2, threads: 0, superChats: 0 }], owner: true, ...options });
  const video = addLiveStream(world.channel, world.now() - lateMs, 10 * MINUTE, 600);
  await openCapture(world.context, { video_id: video.id, transport, interval_seconds: interval });
  const pacing = { ...PACING.chat, timeBoxMs: 100 };
  /** Does Temporal's waiting by putting the clock forward. */
  const record = async (timeBoxes = Infinity) => {
    for (let count = 0; count < timeBoxes; count++) {
      const attempt = new Attempt(new AbortController().signal, pacing);
      const { outcome, pauseMs } = await recordChat(world.context, video.id, attempt).catch((error) => {
        if (attempt.isFinal(error)) throw error;
        return { pauseMs: attempt.failureFor(error).nextRetryDelay };
      });
      if (outcome === 'done') return;
      world.pass(Math.max(pauseMs, 1));
    }
  };
  return Object.assign(world, { video, record });
}

async function expectWholeChat(world) {
  const ids = new Set(world.video.live.messages.map(({ id }) => id));
  expect(new Set(await world.column('select message_id from youtube.live_chat_messages'))).toEqual(ids);
  const details = await world.rows(`
    select distinct on (type) type, jsonb_strip_nulls(to_jsonb(m)) as row from youtube.live_chat_messages as m order by type`);
  expect(Object.fromEntries(details.map(({ type, row }) => [type, row]))).toMatchObject({
    textMessageEvent: { text: expect.any(String), author_name: expect.stringMatching(/^@viewer/) },
    superChatEvent: { amount_micros: expect.any(Number), currency: expect.any(String) },
    superStickerEvent: { amount_micros: 2_000_000, sticker_id: 'drop' },
    newSponsorEvent: { member_level_name: 'Bucket', is_upgrade: false },
    memberMilestoneChatEvent: { member_months: 12, text: 'A year already' },
    membershipGiftingEvent: { gifted_memberships: 5 },
    giftMembershipReceivedEvent: { gifter_channel_id: expect.any(String) },
    giftEvent: { gift_combo_count: 3, gift_jewels: 10, gift_duration_seconds: 3 },
    userBannedEvent: { ban_type: 'temporary', ban_duration_seconds: 300, banned_name: '@spam' },
    pollEvent: { poll_status: 'active', poll_options: ['Leather', 'Rubber'], poll_tallies: [41, 17] },
  });
  expect(await world.rows('select * from reporting.open_gaps')).toEqual([]);
  expect(await world.value('select status from pipeline.live_captures')).toBe('done');
}

describe('polling', () => {
  test('records every type until the chat ends, through faults, and samples the viewers', async () => {
    const world = await liveWorld();
    world.sandbox.intercept = (call) =>
      call === world.callsTo('GET liveChat/messages')[4] ? PASSING_FAULTS.reset : undefined;
    await world.record();
    await expectWholeChat(world);
    expect(await world.count('youtube.live_viewer_samples')).toBeGreaterThanOrEqual(8);
    expect(await world.value('select units from pipeline.quota_ledger')).toBe(world.sandbox.units);
  });

  test('is never sooner than YouTube allows', async () => {
    const world = await liveWorld({ interval: 0 });
    world.sandbox.quirks.pollingIntervalMs = 45_000;
    await world.record();
    const times = world.callsTo('GET liveChat/messages').map(({ at }) => at);
    expect(Math.min(...times.slice(1).map((time, index) => time - times[index]))).toBeGreaterThanOrEqual(45_000);
  });

  test('goes on from its token after a crash, with nothing missed', async () => {
    const world = await liveWorld();
    await world.record(3);
    world.pass(4 * MINUTE);
    await world.record();
    await expectWholeChat(world);
  });

  test.each([
    ['joinedLate', { lateMs: 6 * MINUTE }, () => {}],
    [
      'tokenExpired',
      {},
      (world) => {
        world.sandbox.quirks.tokenEpoch += 1;
        world.pass(5 * MINUTE);
      },
    ],
    [
      'tokenExpired',
      {},
      async (world) => {
        // The recorder stalls between an answer and its commit.
        const { http } = world.context.google;
        const read = http.read.bind(http);
        vi.spyOn(http, 'read').mockImplementationOnce((request) => read(request).finally(() => world.pass(5 * MINUTE)));
        await world.record(1);
        world.sandbox.quirks.tokenEpoch += 1;
      },
    ],
    ['endedWhileAway', {}, (world) => world.pass(HOUR)],
  ])('a gap (%s) spans every message that was missed', async (reason, options, interrupt) => {
    const world = await liveWorld(options);
    await world.record(2);
    await interrupt(world);
    await world.record();
    const [gap, ...others] = await world.rows('select * from reporting.open_gaps');
    const stored = await world.column('select message_id from youtube.live_chat_messages');
    const missed = world.video.live.messages.filter(({ id }) => !stored.includes(id));
    expect([gap.reason, others, missed.length > 0]).toEqual([reason, [], true]);
    expect(missed.filter(({ at }) => at < gap.missed_from || at > gap.missed_until)).toEqual([]);
  });

  test('pauses when the budget is spent', async () => {
    const world = await liveWorld({ env: { YOUTUBE_DAILY_QUOTA: '20' } });
    await world.record(4);
    expect(await world.value('select status from pipeline.live_captures')).toBe('paused');
    expect(world.sandbox.units).toBeLessThanOrEqual(20);
  });

  test('paces itself to last until the reset, and speeds up when pages fill', () => {
    const pace = (lastPageSize) =>
      pacedIntervalMs({ unitsLeft: 6000, captures: 1, lastPageSize, now: new Date('2026-06-10T21:00Z') });
    expect(unitsPerHour(pace(10) / 1000) * 10).toBeLessThan(6000);
    expect([pace(1200), pace(2000)]).toEqual([pace(10) / 2, 0]);
  });
});

test('streaming over gRPC reconnects with its token, and pays for each call', async () => {
  const world = await liveWorld({ transport: 'stream', interval: null });
  world.sandbox.quirks.streamMs = 400;
  // Time runs fast from the first stored page until the stream's end.
  const hasBegun = () => world.value('select page_token from pipeline.live_captures');
  const clock = setInterval(
    async () => (await hasBegun()) && world.now() < world.video.live.endsAt && world.pass(10_000),
    25,
  );
  await world.record().finally(() => clearInterval(clock));
  await expectWholeChat(world);
  const calls = world.callsTo('streamList');
  expect(calls.length).toBeGreaterThan(1);
  expect(await world.value("select units from pipeline.quota_usage where method = 'liveChatMessages.streamList'")).toBe(
    5 * calls.length,
  );
});

test.each([
  ['are cut after they have delivered', { cutsStreams: true }],
  ['end at once', {}],
])('gRPC calls that %s keep the pace that was announced, and lose nothing', async (_name, quirks) => {
  const world = await liveWorld({ transport: 'stream', interval: null });
  Object.assign(world.sandbox.quirks, { streamMs: 1, ...quirks });
  const pauses = [];
  for (let step = {}; step.outcome !== 'done'; world.pass(step.pauseMs ?? 0)) {
    const attempt = new Attempt(new AbortController().signal, { ...PACING.chat, timeBoxMs: 100 });
    step = await recordChat(world.context, world.video.id, attempt);
    pauses.push(step.pauseMs ?? 0);
  }
  await expectWholeChat(world);
  expect(Math.max(...pauses)).toBeLessThanOrEqual(10_000);
  // Ten minutes at a call in 10 seconds, and the call that finds the end.
  expect(world.callsTo('streamList').length).toBeLessThanOrEqual(62);
});

describe('a stream that is refused as exhausted', () => {
  const isClosed = (world) => world.count('pipeline.quota_ledger where closed_until is not null');

  test('is opened again after growing pauses, and closes no bucket', async () => {
    const world = await liveWorld({ transport: 'stream', interval: null });
    Object.assign(world.sandbox.quirks, { earlyStreams: 2, streamMs: 100 });
    const pauses = [];
    for (const failures of [0, 1]) {
      const attempt = new Attempt(new AbortController().signal, PACING.chat, { pages: 0, rows: 0, failures });
      pauses.push(
        await recordChat(world.context, world.video.id, attempt).catch(
          (error) => attempt.failureFor(error).nextRetryDelay,
        ),
      );
    }
    world.pass(MINUTE);
    await world.record(1);
    expect([pauses, await isClosed(world), await world.value('select status from pipeline.live_captures')]).toEqual([
      [1000, 2000],
      0,
      'running',
    ]);
    expect(await world.count('youtube.live_chat_messages')).toBeGreaterThan(0);
  });

  test('pauses the recording if a REST call then finds the quota spent', async () => {
    const world = await liveWorld({ transport: 'stream', interval: null });
    world.sandbox.quirks.earlyStreams = 1;
    world.sandbox.intercept = () => refuse(403, 'quotaExceeded');
    await world.record(1);
    expect([await isClosed(world), await world.value('select status from pipeline.live_captures')]).toEqual([
      1,
      'paused',
    ]);
  });
});

test("a poll's status is read in both of the places where it may stand", () => {
  const statusOf = (pollDetails) =>
    liveChatMessageSchema.parse({ id: 'p', snippet: { publishedAt: '2026-01-01T00:00:00Z', pollDetails } }).poll_status;
  expect([statusOf({ status: 'active' }), statusOf({ metadata: { status: 'CLOSED' } })]).toEqual(['active', 'closed']);
});

test('a video with no open chat is refused with the reason', async () => {
  const { context, channel } = await openWorld({ channels: [{ threads: 0 }] });
  await expect(
    openCapture(context, { video_id: channel.videos[0].id, transport: 'poll', interval_seconds: null }),
  ).rejects.toThrow('has no open chat');
});

test("a stream's summary counts a Super Chat once, though chat and feed give it two ids", async () => {
  const world = await liveWorld();
  await world.record();
  await world.sync();
  const { messages } = world.video.live;
  const distinct = [...new Map(messages.map((message) => [message.id, message])).values()];
  const paid = distinct.flatMap(({ details }) => details.superChatDetails ?? details.superStickerDetails ?? []);
  const revenue = {};
  for (const { currency, amountMicros } of paid) revenue[currency] = (revenue[currency] ?? 0) + Number(amountMicros);
  const chatters = (list) => new Set(list.map(({ author }) => author.id)).size;
  const [summary] = await world.rows('select * from reporting.stream_summary');
  expect(await world.count('youtube.super_chat_events')).toBe(paid.length - 1);
  expect(summary).toMatchObject({
    messages: String(distinct.length),
    chatters: String(chatters(distinct)),
    super_chats: String(paid.length),
    new_members: '1',
    revenue: Object.fromEntries(Object.entries(revenue).map(([currency, micros]) => [currency, micros / 1e6])),
  });
  expect(Number(summary.member_share)).toBeCloseTo(
    chatters(distinct.filter(({ isMember }) => isMember)) / chatters(distinct),
  );
  expect(Number(summary.peak_viewers)).toBeGreaterThan(1150);
  const minute = Math.floor(messages[300].at / MINUTE) * MINUTE;
  expect(
    await world.value('select messages::int from reporting.stream_timeline where minute = $1', [new Date(minute)]),
  ).toBe(distinct.filter(({ at }) => at >= minute && at < minute + MINUTE).length);
});

test('a tombstone erases the words and keeps the money, and a late copy does not bring the words back', async () => {
  const world = await liveWorld();
  const recorder = new ChatRecorder(world.context, await readCapture(world.db, world.video.id), null);
  const said = (id, type, details) => ({
    id,
    snippet: { type, publishedAt: new Date(world.now()).toISOString(), ...details },
  });
  const paid = said('paid', 'superChatEvent', {
    superChatDetails: { amountMicros: '7000000', currency: 'CHF', userComment: 'rude' },
  });
  const plain = said('plain', 'textMessageEvent', { textMessageDetails: { messageText: 'rude' } });
  const tombstones = ['paid', 'plain', 'unseen'].map((id) => said(id, 'tombstone'));
  for (const items of [[plain], [paid, ...tombstones], [paid, plain]])
    await recorder.record({ items, isOffline: false }, 0);
  expect(
    await world.rows(
      'select message_id, type, text, amount_micros from youtube.live_chat_messages where erased_at is not null order by 1',
    ),
  ).toEqual([
    { message_id: 'paid', type: 'superChatEvent', text: null, amount_micros: '7000000' },
    { message_id: 'plain', type: 'tombstone', text: null, amount_micros: null },
    { message_id: 'unseen', type: 'tombstone', text: null, amount_micros: null },
  ]);
  expect(await world.value('select revenue from reporting.stream_summary')).toEqual({ CHF: 7 });
});

describe('a chat that is turned off', () => {
  test.each(
    ['poll', 'stream'].flatMap((transport) => [
      [transport, 'the same'],
      [transport, 'a new'],
    ]),
  )('in the waiting room is recorded by %s once it is back, under %s id', async (transport, id) => {
    const world = await liveWorld({ transport, lateMs: -HOUR });
    Object.assign(world.sandbox.quirks, { streamMs: 20 });
    const { live } = world.video;
    await world.record(1);
    live.isChatOff = true;
    const units = world.sandbox.units;
    while (world.now() < live.startsAt - 6 * MINUTE) await world.record(1);
    expect(world.sandbox.units - units).toBeLessThan(60);
    expect((await readCapture(world.db, world.video.id)).status).toBe('running');
    Object.assign(live, { isChatOff: false }, id === 'a new' && { chatId: 'another' });
    while ((await readCapture(world.db, world.video.id)).off_since) await world.record(1);
    expect(await world.count('pipeline.gaps')).toBe(0);
    world.pass(live.endsAt - world.now());
    await world.record();
    expect(await world.count('youtube.live_chat_messages')).toBe(new Set(live.messages.map(({ id }) => id)).size);
  });

  test.each(['poll', 'stream'])('for good ends its recording by %s when the stream does', async (transport) => {
    const world = await liveWorld({ transport });
    world.sandbox.quirks.streamMs = 20;
    await world.record(2);
    world.video.live.isChatOff = true;
    await world.record();
    expect(world.now()).toBeGreaterThan(world.video.live.endsAt);
    expect(await world.problems()).toEqual([]);
  });
});
