// With offset tokens, a deletion between two pages hides an item that is still there. No listing may mark that one.

import { describe, expect, test } from 'vitest';
import { sections } from '../../activities/load-sections.ts';
import { DAY, MINUTE } from '../../common/time.ts';
import { DATA_TABLES } from '../../resources/index.ts';
import { addMember, addReply, addThread } from '../../sandbox/changes.ts';
import { addHeldThread } from '../../sandbox/habits.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { DATA_SCOPES } from '../../sandbox/sandbox.ts';
import { openWorld } from '../support/world.ts';

const isThere = ({ isHidden }) => !isHidden;
const many = (make) => Array.from({ length: 14 }, (_, index) => make(index));
const callTo =
  (method, param) =>
  ({ name, params }) =>
    name === `GET ${method}` && (!param || params.has(param));

/** `make` adds the items, and returns them in the order in which they are listed. */
const LISTINGS = {
  videos: {
    table: 'youtube.videos',
    isPage: callTo('playlistItems'),
    make: ({ channel, now }) => many((index) => addLiveStream(channel, now() - (index + 1) * DAY, MINUTE, 0)),
  },
  "the channel's threads": {
    table: 'youtube.comments',
    isPage: callTo('commentThreads', 'allThreadsRelatedToChannelId'),
    only: ['videos', 'comments'],
    make: ({ channel, now }) => many((index) => addThread(channel, channel.videos[0], now() - (index + 1) * MINUTE)),
  },
  "a video's threads": {
    table: 'youtube.comments',
    isPage: callTo('commentThreads', 'videoId'),
    request: { kind: 'sync' },
    make: ({ channel, now }) => many((index) => addThread(channel, channel.videos[0], now() - (index + 1) * MINUTE)),
  },
  replies: {
    table: 'youtube.comments',
    isPage: callTo('comments'),
    make({ channel, now }) {
      const thread = addThread(channel, channel.videos[0], now() - DAY);
      return many((index) => addReply(channel, thread, now() - (index + 1) * MINUTE));
    },
  },
  playlists: {
    table: 'youtube.playlists',
    isPage: callTo('playlists'),
    make: ({ channel }) =>
      Object.assign(
        channel.playlists,
        many((index) => ({ id: `PL${index}`, title: 'T', items: [] })),
      ).toReversed(),
  },
  'playlist items': {
    table: 'youtube.playlist_items',
    isPage: ({ params }) => params.get('playlistId') === 'PL',
    make({ channel }) {
      channel.playlists.push({
        id: 'PL',
        title: 'T',
        items: many((index) => ({ id: `item${index}`, video: channel.videos[0] })),
      });
      return [...channel.playlists[0].items];
    },
  },
  members: {
    table: 'youtube.members',
    id: 'member_channel_id',
    isPage: callTo('members'),
    make: ({ channel, now }) => many((index) => addMember(channel, now() - (20 - index) * DAY)).reverse(),
  },
  broadcasts: {
    table: 'youtube.live_broadcasts',
    isPage: callTo('liveBroadcasts'),
    make: ({ channel, now }) => many((index) => addLiveStream(channel, now() - (index + 1) * DAY, MINUTE, 0)),
  },
  streams: {
    table: 'youtube.live_streams',
    isPage: callTo('liveStreams'),
    make: ({ channel: { streams } }) =>
      Object.assign(
        streams,
        many((index) => ({ ...streams[0], id: `stream${index}` })),
      ).toReversed(),
  },
  'held comments': {
    table: 'youtube.held_comments',
    isPage: callTo('commentThreads', 'moderationStatus'),
    make: ({ channel, now }) =>
      many((index) => addHeldThread(channel, channel.videos[0], now() - (index + 1) * MINUTE)),
  },
};

/** Their methods give everything at once. */
const UNPAGED = ['youtube.channels', 'youtube.channel_sections', 'youtube.membership_levels', 'youtube.caption_tracks'];

test('every table whose rows can be marked is tried', () => {
  const tried = new Set([...Object.values(LISTINGS).map(({ table }) => table), ...UNPAGED]);
  expect(DATA_TABLES.filter(({ name, removal }) => removal && !tried.has(name))).toEqual([]);
});

async function loaded(make, only) {
  const empty = { videos: 1, threads: 0, playlists: 0, members: 0, superChats: 0 };
  const world = await openWorld({ channels: [empty], owner: [...DATA_SCOPES, 'youtube.force-ssl'] });
  Object.assign(world.sandbox.quirks, { hasOffsetTokens: true, pageSize: 5 });
  const items = make(world);
  await world.sync({ only });
  world.pass(2 * DAY);
  return { world, items };
}

describe.each(Object.entries(LISTINGS))(
  '%s',
  (_name, { table, id, isPage, make, only, request = { kind: 'backfill' } }) => {
    test('that went are marked in the same sync, and none that a deletion between two pages hid', async () => {
      const { key, removal, resource } = DATA_TABLES.find(({ name }) => name === table);
      const asked = only ?? [...new Set(['videos', resource])];
      const { world, items } = await loaded(make, asked);
      const idOf = (item) => item.person?.id ?? item.id;
      const marked = () => world.column(`select ${id ?? key} from ${table} where ${removal} is not null`);
      const [gone, leaving] = [items[12], items.slice(0, 2)];
      gone.isHidden = true;
      // One leaves before each second page, so a second reading shifts too.
      let isSecondPage = false;
      world.sandbox.intercept = (call) => {
        if (!isPage(call)) return;
        if (isSecondPage && call.params.has('pageToken'))
          Object.assign(leaving.find(isThere) ?? {}, { isHidden: true });
        isSecondPage = !call.params.has('pageToken');
      };
      expect((await world.sync({ ...request, only: asked })).status).toBe('done');
      expect(leaving[0].isHidden).toBe(true);
      expect(await marked()).toContain(idOf(gone));
      const shown = items.filter(isThere).map(idOf);
      expect((await marked()).filter((each) => shown.includes(each))).toEqual([]);
    });
  },
);

test('members are read once if their total stood still, and twice only if it moved and one is lacking', async () => {
  const { world, items } = await loaded(LISTINGS.members.make, ['members']);
  const pages = async () => (await world.sync({ only: ['members'] })).calls.filter(LISTINGS.members.isPage).length;
  items[7].isHidden = true;
  const still = await pages();
  world.sandbox.intercept = ({ params }) =>
    void (params.has('pageToken') && Object.assign(items[0], { isHidden: true }));
  const moved = await pages();
  expect([still, moved, await pages(), await world.count('youtube.members where left_at is not null')]).toEqual([
    3, 6, 3, 2,
  ]);
});

test('a member who is at the edge of a page in one reading is not in the next', async () => {
  const world = await openWorld({ channels: [{ videos: 1, threads: 0, members: 1200 }], owner: DATA_SCOPES });
  const { channel, sandbox } = world;
  sandbox.quirks.hasOffsetTokens = true;
  await world.sync({ only: ['members'] });
  sandbox.intercept = ({ name, params }) => {
    if (name !== 'GET members') return;
    // One joins before each reading and leaves during it, so the same member is the 1,001st each time.
    if (params.has('pageToken')) channel.members.at(-1).isHidden = true;
    else addMember(channel, world.now());
  };
  await world.sync({ only: ['members'] });
  expect(await world.count('youtube.members where left_at is not null')).toBe(0);
});

test('a second reading asks for no page size if the first asked for none', async () => {
  const asked = [];
  const list = async (_method, params) => asked.push(params) && { items: [], nextToken: 'more', total: 0 };
  await sections.read(sections.cursor(0, { isSecondReading: true }), { channelId: 'UC', youtube: { list } });
  expect(asked).toEqual([{ part: 'snippet,contentDetails', channelId: 'UC' }]);
});
