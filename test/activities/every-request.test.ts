// Every resource, with every kind of request, over every kind of work under way.

import { describe, expect, test } from 'vitest';
import { addDays, DAY, HOUR, MINUTE } from '../../common/time.ts';
import { declarationOf, RESOURCES } from '../../resources/index.ts';
import { addMember, addReply, addSuperChat, addThread, addVideo } from '../../sandbox/changes.ts';
import { refuse } from '../../sandbox/faults.ts';
import { addHeldThread } from '../../sandbox/habits.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { listedComments } from '../../sandbox/model.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { dayOf } from '../../sandbox/watching.ts';
import { reopenBuckets } from '../../warehouse/pipeline/ledger.ts';
import { expectAnalytics } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const set = (items, values) => items.forEach((item) => void Object.assign(item, values));
const CAPTION = { updatedAt: 0, srt: '' };

/**
 * `add` makes a new item, and `edit` gives every item a word. `stored` and `shown` are the items' words by their ids, in the
 * warehouse and on YouTube. Work is stopped at a call to one of `stops`: the third, or the one that is given.
 */
const CASES = {
  channel: {
    stops: { 'GET channels': 1 },
    add: () => {},
    edit: ({ channel }, title) => set([channel], { title }),
    stored: 'channel_id, title from youtube.channels',
    shown: ({ id, title }) => [[id, title]],
  },
  videos: {
    stops: { 'GET playlistItems': 3, 'GET videos': 1 },
    add: ({ channel, now }) => addVideo(channel, now()),
    edit: ({ channel }, title) => set(channel.videos, { title }),
    stored: 'video_id, title from youtube.videos',
    shown: ({ videos }) => videos.map(({ id, title }) => [id, title]),
    hasSweep: true,
  },
  comments: {
    needs: ['videos'],
    stops: { 'GET commentThreads': 3, 'GET comments': 2 },
    add({ channel, now }) {
      const thread = addThread(channel, channel.videos[0], now());
      for (let count = 0; count < 7; count++) addReply(channel, thread, now());
    },
    edit: ({ channel }, text) => set(listedComments(channel.threads), { text }),
    stored: 'comment_id, text from youtube.comments',
    shown: ({ threads }) => listedComments(threads).map(({ id, text }) => [id, text]),
    hasSweep: true,
  },
  sections: {
    stops: { 'GET channelSections': 1 },
    add: ({ channel }) => channel.sections.push({ id: channel.random.id(12), type: 'new' }),
    edit: ({ channel }, type) => set(channel.sections, { type }),
    stored: 'section_id, type from youtube.channel_sections',
    shown: ({ sections }) => sections.map(({ id, type }) => [id, type]),
  },
  playlists: {
    stops: { 'GET playlists': 2, 'GET playlistItems': 9 },
    add({ channel: { playlists, random, videos } }) {
      const items = videos.slice(0, 5).map((video) => ({ id: random.id(12), video }));
      playlists.push({ id: random.id(12), title: 'new', items });
    },
    edit: ({ channel }, title) => set([...channel.playlists, ...channel.videos], { title }),
    stored:
      'playlist_id, title from youtube.playlists union all select playlist_item_id, title from youtube.playlist_items',
    shown: ({ playlists }) =>
      playlists.flatMap(({ id, title, items }) => [[id, title], ...items.map((item) => [item.id, item.video.title])]),
    hasSweep: true,
  },
  members: {
    stops: { 'GET members': 2 },
    add: ({ channel, now }) => addMember(channel, now()),
    edit: ({ channel }, name) => set(channel.viewers, { name }),
    stored: 'member_channel_id, member_name from youtube.members where left_at is null',
    shown: ({ members }) => members.map(({ person }) => [person.id, person.name]),
  },
  super_chats: {
    stops: { 'GET superChatEvents': 1 },
    add: ({ channel, now }) => addSuperChat(channel, now()),
    edit: ({ channel }, name) => set(channel.viewers, { name }),
    stored: 'event_id, supporter_name from youtube.super_chat_events',
    // The feed shows only the last 30 days.
    shown: ({ superChats }, now) =>
      superChats.filter(({ at }) => now - at < 30 * DAY).map(({ id, supporter }) => [id, supporter.name]),
  },
  broadcasts: {
    stops: { 'GET liveBroadcasts': 2 },
    add: ({ channel, now }) => addLiveStream(channel, now() - MINUTE, MINUTE, 0),
    edit: ({ channel }, title) => set(channel.videos, { title }),
    stored: 'broadcast_id, title from youtube.live_broadcasts',
    shown: ({ videos }) => videos.filter(({ live }) => live).map(({ id, title }) => [id, title]),
  },
  streams: {
    stops: { 'GET liveStreams': 2 },
    add: ({ channel: { streams, random } }) => streams.push({ ...streams[0], id: random.id(12) }),
    edit: ({ channel }, title) => set(channel.streams, { title }),
    stored: 'stream_id, title from youtube.live_streams',
    shown: ({ streams }) => streams.map(({ id, title }) => [id, title]),
  },
  captions: {
    needs: ['videos'],
    stops: { 'GET captions': 3 },
    add: ({ channel, now }) =>
      addVideo(channel, now()).captions.push({ ...CAPTION, id: channel.random.id(12), language: 'new' }),
    edit: ({ channel }, language) =>
      set(
        channel.videos.flatMap(({ captions }) => captions),
        { language },
      ),
    stored: 'caption_id, language from youtube.caption_tracks',
    shown: ({ videos }) => videos.flatMap(({ captions }) => captions.map(({ id, language }) => [id, language])),
  },
  reports: {
    // Only the minute's requests are limited, so quota never pauses it.
    isNeverPaused: true,
    stops: { 'GET v1/media': 3 },
    add: ({ channel, now }) =>
      publish(channel, addDays('2026-01-01', new Set(channel.reports.map(({ day }) => day)).size), 'new', now()),
    edit: ({ channel, now }, word) =>
      [...new Set(channel.reports.map(({ day }) => day))].map((day) => publish(channel, day, word, now())),
    stored: 'date::text, video_id from analytics.channel_basic',
    shown: ({ reports }) => reports.map(({ day, word }) => [day, word]),
  },
  held_comments: {
    stops: { 'GET commentThreads': 2 },
    add: ({ channel, now }) => addHeldThread(channel, channel.videos[0], now()),
    edit: ({ channel }, text) => set(channel.threads, { text }),
    stored: 'comment_id, text from youtube.held_comments where removed_at is null',
    shown: ({ threads }) => threads.filter(({ isHeld }) => isHeld).map(({ id, text }) => [id, text]),
  },
  analytics: {
    needs: ['videos'],
    stops: { 'GET v2/reports': 4 },
    add: () => {},
    // So long ago that no sync asks for the day again.
    edit: ({ channel, now }, word, isBackfill) =>
      isBackfill && set([channel.videos[0]], { revisions: { [dayOf(now() - 60 * DAY)]: Number(word.slice(1)) } }),
    check: (world) => expectAnalytics(world),
  },
};

function publish({ reports }, day, word, now) {
  const csv = () => [`date,video_id,views\n${day},${word},1\n`];
  reports.push({
    id: `r${reports.length}`,
    typeId: 'channel_basic_a3',
    day,
    word,
    createdAt: now + reports.length,
    csv,
  });
}

const RANGE = { kind: 'backfill', since: '2001-01-01T00:00:00.000Z' };
const REQUESTS = { poll: { kind: 'poll' }, sync: { kind: 'sync' }, backfill: { kind: 'backfill' }, range: RANGE };
const WORK = {
  'a first load': { request: { kind: 'sync' }, isFirst: true },
  'a sync': { request: { kind: 'sync' }, after: 1.1 * DAY },
  'a backfill': { request: { kind: 'backfill' }, after: HOUR },
  'a range': { request: RANGE, after: HOUR },
  'the sweep': { request: { kind: 'sync' }, after: 22 * DAY, isSweep: true },
};

async function worldFor(resource) {
  const channel = { videos: 8, daysApart: 10, threads: 8, playlists: 0, members: 0, superChats: 0 };
  const world = await openWorld({
    channels: [channel],
    owner: [...REVENUE_SCOPES, 'youtube.force-ssl'],
    env: { YOUTUBE_DAILY_QUOTA: '100000' },
  });
  world.sandbox.quirks.pageSize = 3;
  await world.register();
  await world.rows("update pipeline.channels set captions = 'tracks', report_types = '{channel_basic}'");
  const only = [...(CASES[resource].needs ?? []), resource];
  return Object.assign(world, { ask: (request) => world.sync({ ...request, only }) });
}

/** Begins the work, and stops it at a call: for quota, or by keeping the call waiting. Returns what lets it go on. */
async function stopWork(world, resource, work, [method, number], isPaused) {
  const { promise: released, resolve: release } = withResolvers();
  const { promise: reached, resolve: reach } = withResolvers();
  let calls = 0;
  let isSweeping = !work.isSweep;
  world.sandbox.intercept = async ({ name }) => {
    isSweeping ||= (await world.count(`pipeline.cursors where resource = '${resource}' and tier = 2`)) > 0;
    if (!isSweeping || !(name === method || name.startsWith(`${method}/`)) || ++calls < number) return undefined;
    reach(true);
    return isPaused ? refuse(403, 'quotaExceeded') : released;
  };
  const running = world.ask(work.request);
  const wasStopped = await Promise.race([reached, running.then(() => false)]);
  if (isPaused) await running;
  const goOn = async () => {
    world.sandbox.intercept = () => {};
    await reopenBuckets(world.db);
    release();
  };
  return { wasStopped, goOn, running };
}

function withResolvers() {
  const made = {};
  made.promise = new Promise((resolve) => Object.assign(made, { resolve }));
  return made;
}

const REQUESTS_TAKEN =
  'select (last_value - (select count(*) from pipeline.requests))::int from pipeline.requests_request_id_seq';

async function expectServed(world, { stored, shown, check }, isBackfill) {
  if (check) return check(world);
  const rows = new Map((await world.rows(`select ${stored}`)).map(Object.values));
  const wanted = [...new Map(shown(world.channel, world.now()))];
  expect(wanted.filter(([id, word]) => (isBackfill ? rows.get(id) !== word : !rows.has(id)))).toEqual([]);
}

test('every resource has its case', () => expect(Object.keys(CASES)).toEqual(RESOURCES));

describe.each(RESOURCES)('%s', (resource) => {
  const { add, edit, stops, hasSweep, isNeverPaused } = CASES[resource];
  const { takesRange } = declarationOf(resource);
  const works = Object.entries(WORK).filter(([, { request, isSweep }]) =>
    isSweep ? hasSweep : takesRange || request !== RANGE,
  );
  const requests = Object.entries(REQUESTS).filter(([, request]) => takesRange || request !== RANGE);
  const modes = isNeverPaused ? ['running'] : ['paused', 'running'];

  test.each(works.flatMap(([name, work]) => modes.map((mode) => [name, mode, work])))(
    'every request is served over %s that is %s',
    async (_name, mode, work) => {
      let world;
      let round = 0;
      for (const stop of Object.entries(stops)) {
        for (const [kind, request] of requests) {
          const isNew = work.isFirst || !world;
          if (isNew) world = await worldFor(resource);
          const addSome = () => Array.from({ length: 7 }, () => add(world));
          if (isNew && !work.isFirst) await Promise.resolve(addSome()).then(() => world.ask({ kind: 'sync' }));
          world.pass(work.after ?? 0);
          if (!work.isSweep) addSome();
          const { wasStopped, goOn, running } = await stopWork(world, resource, work, stop, mode === 'paused');
          expect(wasStopped, `${stop} before a ${kind}`).toBe(true);

          world.pass(MINUTE);
          add(world);
          edit(world, `w${++round}`, request.kind === 'backfill');
          if (mode === 'paused') await goOn();
          const before = await world.value(REQUESTS_TAKEN);
          const asking = world.ask(request);
          await expect.poll(() => world.value(REQUESTS_TAKEN), { interval: 10 }).toBe(before + 1);
          await goOn();
          const [run] = await Promise.all([asking, running]);
          expect(run, `${stop} before a ${kind}`).toMatchObject({ status: 'done' });
          await expectServed(world, CASES[resource], request.kind === 'backfill').catch((error) => {
            throw Object.assign(error, { message: `${stop} before a ${kind}: ${error.message}` });
          });
          expect(
            (await world.count('pipeline.cursors')) +
              (await world.count('pipeline.resources where waiting is not null')),
          ).toBe(0);
        }
      }
    },
  );
});
