import { describe, expect, test } from 'vitest';
import { createChores } from '../../activities/chores.ts';
import { DAY, HOUR, MINUTE } from '../../common/time.ts';
import { addMember, addSuperChat } from '../../sandbox/changes.ts';
import { PASSING_FAULTS, refuse } from '../../sandbox/faults.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { CLIENT, READING_SCOPES, SCOPE_PREFIX } from '../../sandbox/sandbox.ts';
import { saveGrant } from '../../warehouse/credentials/grants.ts';
import { claimPolls } from '../../warehouse/pipeline/polls.ts';
import { everything, expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 6, threads: 30 };
const owned = (channel, options) => openWorld({ channels: [{ ...SMALL, ...channel }], owner: true, ...options });
const skipReason = (world, resource, channel = world.channel) =>
  world.value('select skip_reason from reporting.freshness where resource = $1 and channel_id = $2', [
    resource,
    channel.id,
  ]);

describe('access', () => {
  test('the token reads what its scopes cover, and the key the rest', async () => {
    const world = await owned();
    const { calls } = await world.sync();
    expect(
      calls.filter(({ name, isOwner }) => (/comment/.test(name) ? isOwner : /video|playlist/.test(name) && !isOwner)),
    ).toEqual([]);
    expect([
      await world.count('youtube.members'),
      await world.count('youtube.membership_levels'),
      await world.count('youtube.super_chat_events'),
    ]).toEqual([20, 3, 10]);
    expect(await everything(world)).not.toMatch(/sandbox-(api-key|client-secret|\w+-token)/);
  });

  test('without a key, a read-only token reads all but comments, and says why', async () => {
    const world = await owned({}, { env: { YOUTUBE_API_KEY: '' } });
    expect((await world.sync()).status).toBe('done');
    await expectMirror(world, { ...world.channel, threads: [] });
    expect(await skipReason(world, 'comments')).toContain('--features comments');
  });

  test('members that are not allow-listed are skipped, and the rest loads', async () => {
    const world = await owned();
    world.sandbox.quirks.isAllowListed = false;
    expect((await world.sync()).status).toBe('done');
    expect(await skipReason(world, 'members')).toContain('allow-listed');
    expect(await world.count('youtube.super_chat_events')).toBe(10);
  });

  test('an access token that expires is renewed', async () => {
    const world = await owned();
    await world.sync();
    world.sandbox.accessTokens.clear();
    addMember(world.channel, world.now());
    await world.sync();
    expect(await world.count('youtube.members')).toBe(21);
  });

  test("each channel has its own grant, and a dead one stops only that channel's owner resources", async () => {
    const world = await openWorld({ channels: [SMALL, SMALL] });
    const { sandbox } = world;
    for (const channel of sandbox.channels) {
      const credential = { clientId: CLIENT.id, clientSecret: CLIENT.secret, refreshToken: sandbox.grant(channel) };
      await saveGrant(
        world.db,
        world.session.vault,
        { channelId: channel.id, credential, scopes: READING_SCOPES.map((scope) => SCOPE_PREFIX + scope) },
        world.context.now(),
      );
    }
    const [dead, alive] = sandbox.channels;
    [...sandbox.grants.values()][0].isRevoked = true;
    for (const channel of sandbox.channels) expect((await world.sync({}, channel)).status).toBe('done');
    await expectMirror(world, dead);
    expect(await skipReason(world, 'members', dead)).toContain('7 days');
    expect(await world.column('select distinct channel_id from youtube.members')).toEqual([alive.id]);
    expect(await everything(world)).not.toContain('sandbox-refresh-token');
  });
});

describe('members', () => {
  test('joins, level changes, departures and returns each leave their trace, profile or not', async () => {
    const world = await owned();
    const { members, levels } = world.channel;
    for (const member of members.slice(0, 2)) Object.assign(member, { person: undefined, since: members[0].since });
    await world.sync();
    world.pass(DAY);
    const [, , upgraded, leaver] = members;
    upgraded.level = levels.find((level) => level !== upgraded.level);
    leaver.isHidden = true;
    await world.sync();
    world.pass(DAY);
    addMember(world.channel, world.now()).person = leaver.person;
    await world.sync();
    expect(await world.count('youtube.members where member_channel_id is null and left_at is null')).toBe(2);
    expect(
      await world.column(
        'select left_at is null from youtube.members where member_channel_id = $1 order by member_since',
        [leaver.person.id],
      ),
    ).toEqual([false, true]);
    expect(
      await world.rows(
        'select sum(joins)::int as joins, sum(departures)::int as departures, sum(level_changes)::int as changes from reporting.member_changes',
      ),
    ).toEqual([{ joins: 21, departures: 1, changes: 1 }]);
  });

  test('a large membership is followed by its feed between daily snapshots', async () => {
    const world = await owned({ members: 3100 });
    const sync = (passMs) => {
      world.pass(passMs);
      return world.sync({ only: ['members'] });
    };
    await sync(0);
    await sync(HOUR);
    addMember(world.channel, world.now());
    world.channel.members[0].isHidden = true;
    const { calls } = await sync(HOUR);
    expect(calls.filter(({ params }) => params.get('mode') === 'all_current')).toEqual([]);
    expect(await world.count('youtube.members where left_at is null')).toBe(3101);
    await sync(DAY);
    expect(await world.count('youtube.members where left_at is null')).toBe(3100);
  });
});

describe('Super Chats', () => {
  const flow = (world, count) => {
    for (let index = 0; index < count; index++) addSuperChat(world.channel, world.now() + index * 1000);
    world.pass(2 * MINUTE);
  };

  test('are polled sooner while they flow, for one unit', async () => {
    const world = await owned();
    await world.sync();
    world.pass(HOUR);
    expect(await claimPolls(world.db, 'super_chats', MINUTE, HOUR, world.context.now())).toEqual([]);
    flow(world, 40);
    expect((await world.sync({ kind: 'poll', only: ['super_chats'] })).charged).toBe(1);
    world.pass(MINUTE);
    expect(await claimPolls(world.db, 'super_chats', MINUTE, HOUR, world.context.now())).toEqual([world.channel.id]);
    expect([await world.count('youtube.super_chat_events'), await world.count('pipeline.gaps')]).toEqual([50, 0]);
  });

  test('are polled again promptly after a failure, and less often as an outage lasts', async () => {
    const world = await owned();
    flow(world, 40);
    await world.sync();
    world.sandbox.intercept = () => PASSING_FAULTS.unavailable;
    const { pollSuperChats } = createChores(world.context, () => world.advance());
    const pauses = [];
    for (const outage of [MINUTE, MINUTE, MINUTE, MINUTE, MINUTE, HOUR, 9 * HOUR]) {
      world.pass(outage);
      const askedAt = world.now();
      await pollSuperChats();
      const next = await world.value("select next_poll_at from pipeline.resources where resource = 'super_chats'");
      pauses.push(Math.round((next - askedAt) / (MINUTE / 2)) / 2);
    }
    expect(pauses).toEqual([0.5, 0.5, 0.5, 0.5, 0.5, 6.5, 15]);
  });

  test('leave a gap when more came than the feed shows', async () => {
    const world = await owned();
    await world.sync();
    flow(world, 70);
    await world.sync();
    const { superChats } = world.channel;
    expect(await world.rows('select reason, missed_from, missed_until from reporting.open_gaps')).toEqual([
      { reason: 'feedOverflow', missed_from: new Date(superChats[9].at), missed_until: new Date(superChats[30].at) },
    ]);
  });
});

test('broadcasts and streams load, and no stream key is stored, not even in a rejected item', async () => {
  const world = await owned();
  const { streams } = world.channel;
  const { id } = addLiveStream(world.channel, world.now() - MINUTE, HOUR, 0);
  streams.push({ ...streams[0], id: 'spoilt', tamper: (json) => ({ ...json, snippet: 7 }) });
  await world.sync();
  expect(
    await world.rows(
      'select broadcast_id, life_cycle_status, scheduled_start_at, stream_id, ads_interval_seconds from youtube.live_broadcasts',
    ),
  ).toEqual([
    {
      broadcast_id: id,
      life_cycle_status: 'live',
      scheduled_start_at: null,
      stream_id: streams[0].id,
      ads_interval_seconds: 900,
    },
  ]);
  expect([await world.count('youtube.live_streams'), await world.count('pipeline.rejected_items')]).toEqual([1, 1]);
  expect(await everything(world)).not.toMatch(new RegExp(`${streams[0].key}|ingest\\.invalid`));
});

test('captions are opt-in, are fetched only for videos that have them, and only once until they change', async () => {
  const world = await owned({}, { owner: [...READING_SCOPES, 'youtube.force-ssl'] });
  const { videos } = world.channel;
  for (const video of videos) video.captions = [];
  const track = {
    id: 'track/1',
    language: 'ja',
    updatedAt: world.now() - DAY,
    srt: '1\n00:00:01,000 --> 00:00:02,500\n井戸を掘る\n',
  };
  videos[2].captions.push(track);
  const cost = async (setting, request) => {
    await world.register();
    await world.rows('update pipeline.channels set captions = $1', [setting]);
    return (await world.sync(request)).calls
      .filter(({ name }) => name.includes('captions'))
      .reduce((sum, { units }) => sum + units, 0);
  };
  expect([
    await cost('off'),
    await cost('tracks'),
    await cost('tracks'),
    await cost('text'),
    await cost('text'),
  ]).toEqual([0, 50, 0, 200, 0]);
  expect(await world.rows("select video_id, start_millis, end_millis from reporting.search_captions('井戸')")).toEqual([
    { video_id: videos[2].id, start_millis: '1000', end_millis: '2500' },
  ]);
  Object.assign(track, { updatedAt: world.now(), srt: '1\n00:00:01,000 --> 00:00:02,000\nRevised\n' });
  expect(await cost('text', { kind: 'backfill', only: ['captions'] })).toBe(250);
  expect(await world.column('select text from youtube.caption_cues')).toEqual(['Revised']);
});

test('automatic captions are said to be left out, are listed once their cost is agreed to, and stay after that', async () => {
  const world = await openWorld({
    channels: [{ videos: 4, threads: 0 }],
    owner: ['youtube.readonly', 'youtube.force-ssl'],
    realTime: true,
  });
  const { videos, handle } = world.channel;
  const track = (id, isAutomatic) => ({ id, isAutomatic, language: 'en', updatedAt: world.now() - DAY, srt: '' });
  for (const [index, video] of videos.entries()) video.captions = [track(`auto${index}`, true)];
  videos[0].captions.push(track('own', false));
  await world.register();
  await world.rows("update pipeline.channels set captions = 'tracks'");
  const state = async () => {
    const { calls } = await world.sync({ only: ['channel', 'videos', 'captions'] });
    return [
      calls.filter(({ name }) => name === 'GET captions').length,
      await world.count('youtube.caption_tracks where removed_at is null'),
      await world.value("select notice from reporting.freshness where resource = 'captions'"),
    ];
  };
  expect(await state()).toEqual([1, 2, expect.stringMatching(/in 3 videos .* 150 units, .*--caption-videos all/)]);

  const choose = ['channels', 'set', handle, '--caption-videos', 'all'];
  expect(await world.run(choose)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/3 more videos costs 150 units.*--yes/s),
  });
  await world.json([...choose, '--yes']);
  expect([await state(), await state()]).toEqual([
    [3, 5, null],
    [0, 5, null],
  ]);

  await world.rows("update pipeline.channels set caption_videos = 'flagged'");
  videos[0].captions[1].isHidden = true;
  expect(await state()).toEqual([0, 4, expect.stringContaining('in 1 video ')]);
});

test('an account without a channel is told so, and its grant is not taken for ended', async () => {
  const world = await openWorld({ channels: [{ videos: 2, threads: 0 }], owner: true });
  await world.sync({ only: ['channel', 'members'] });
  world.sandbox.intercept = ({ name }) => (name === 'GET members' ? refuse(401, 'youtubeSignupRequired') : undefined);
  const { status, calls } = await world.sync({ only: ['members'] });
  expect([status, calls.filter(({ name }) => name === 'GET members').length]).toEqual(['done', 1]);
  expect(await world.value("select skip_reason from reporting.freshness where resource = 'members'")).toContain(
    'has no YouTube channel',
  );
  expect(await world.value('select grant_ended_at from pipeline.channels')).toBeNull();
});
