// Only invalid_grant, or signing out, ends a grant. A key beside a grant takes nothing away.

import { describe, expect, test } from 'vitest';
import { DAY, HOUR } from '../../common/time.ts';
import { addMember, addReply, addThread } from '../../sandbox/changes.ts';
import { refuse } from '../../sandbox/faults.ts';
import { addHeldThread } from '../../sandbox/habits.ts';
import { CLIENT, DATA_SCOPES, SCOPE_PREFIX } from '../../sandbox/sandbox.ts';
import { ownerEnv } from '../../sandbox/server.ts';
import { saveGrant } from '../../warehouse/credentials/grants.ts';
import { migrate } from '../../warehouse/migrate.ts';
import { everything, expectMirror } from '../support/mirror.ts';
import { rewind } from '../support/rewind.ts';
import { openWorld } from '../support/world.ts';

const SMALL = { videos: 6, threads: 60 };
const WITH_COMMENTS = [...DATA_SCOPES, 'youtube.force-ssl'];
const NO_GRANT = { YOUTUBE_REFRESH_TOKEN: '' };

async function signIn(world, credential = { refreshToken: world.sandbox.grant(world.channel, DATA_SCOPES) }) {
  const scopes = DATA_SCOPES.map((scope) => SCOPE_PREFIX + scope);
  const grant = {
    channelId: world.channel.id,
    credential: { clientId: CLIENT.id, clientSecret: CLIENT.secret, ...credential },
    scopes,
  };
  await saveGrant(world.db, world.session.vault, grant, world.context.now());
}

async function signedIn() {
  const world = await openWorld({ channels: [SMALL] });
  await signIn(world);
  await world.sync();
  world.pass(HOUR);
  await world.useEnv({});
  return world;
}

const endedGrants = (world) => world.count('pipeline.channels where grant_ended_at is not null');

describe('the end of a grant', () => {
  test.each(['invalid_client', 'deleted_client', 'unauthorized_client', 'internal_failure', 'temporarily_unavailable'])(
    'is not %s, after which the grant works again',
    async (code) => {
      const world = await signedIn();
      world.sandbox.tokenError = code;
      addThread(world.channel, world.channel.videos[0], world.now());
      addMember(world.channel, world.now());
      await world.sync();
      expect(await world.purge()).toEqual([]);
      await expectMirror(world, world.channel);

      world.sandbox.tokenError = undefined;
      world.pass(HOUR);
      expect((await world.sync()).status).toBe('done');
      expect([await world.count('youtube.members'), await world.count('reporting.open_gaps')]).toEqual([21, 0]);
    },
  );

  test('is not a token that the API turns down, nor an implicit one that has expired', async () => {
    const world = await signedIn();
    world.sandbox.intercept = ({ isOwner }) => (isOwner ? refuse(401, 'authError') : undefined);
    expect((await world.sync()).status).toBe('done');
    await signIn(world, { accessToken: { value: 'spent', expiresAt: 0, scopes: [] } });
    await world.sync();
    expect(await world.purge()).toEqual([]);
  });

  test('is invalid_grant, which is taken back if the grant works again', async () => {
    const world = await signedIn();
    world.sandbox.tokenError = 'invalid_grant';
    await world.sync();
    expect([await endedGrants(world), await world.count('credentials.grants where dead_reason is not null')]).toEqual([
      1, 1,
    ]);
    world.sandbox.tokenError = undefined;
    world.pass(HOUR);
    await world.sync();
    expect([await endedGrants(world), await world.count('credentials.grants where dead_reason is not null')]).toEqual([
      0, 0,
    ]);
  });

  test('is not the death of an old token that a newer one has replaced', async () => {
    const world = await openWorld({ channels: [SMALL], owner: true });
    await world.sync();
    world.pass(HOUR);
    world.sandbox.grants.get(world.env.YOUTUBE_REFRESH_TOKEN).isRevoked = true;
    await world.useEnv(ownerEnv(world.sandbox.grant(world.channel)));
    await world.sync();
    await world.useEnv({});
    await world.sync();
    expect(await world.purge()).toEqual([]);
  });

  test.each([
    ['invalid_client', 0],
    ['invalid_grant', 1],
  ])('that release 0.1.0 saw in %s stands %i times after the upgrade', async (code, ended) => {
    const world = await signedIn();
    await rewind(world);
    await world.rows('update credentials.grants set dead_reason = $1', [
      `Google refused the owner's sign-in (${code}).`,
    ]);
    await world.rows('update pipeline.channels set grant_ended_at = now()');
    await migrate(world.db);
    expect([await endedGrants(world), await world.count('credentials.grants where dead_reason is not null')]).toEqual([
      ended,
      ended,
    ]);
  });
});

describe('what is private', () => {
  async function withPrivate(options) {
    const world = await openWorld({ channels: [{ videos: 56, threads: 120 }], owner: WITH_COMMENTS, ...options });
    const { threads, playlists } = world.channel;
    for (const item of [threads[0].video, playlists[0]]) item.privacy = 'private';
    return world;
  }

  test('stays when a key is added, and when the grant is out of reach', async () => {
    const world = await withPrivate();
    for (const env of [{ YOUTUBE_API_KEY: '' }, {}, NO_GRANT, { YOUTUBE_CLIENT_SECRET: 'mistyped' }]) {
      await world.useEnv(env);
      for (const kind of ['sync', 'backfill']) {
        world.pass(HOUR);
        expect((await world.sync({ kind })).status).toBe('done');
        await expectMirror(world, world.channel);
      }
    }
  });

  test('costs a key nothing, ages while unseen, and is fetched again when the grant is back', async () => {
    const world = await withPrivate();
    await world.sync();
    await world.useEnv(NO_GRANT);
    expect((await world.sync()).charged).toBe(6);
    world.pass(31 * DAY);
    await world.sync();
    await world.purge();
    expect([
      await world.count("youtube.videos where privacy_status = 'private'"),
      await world.column('select reason from reporting.open_gaps'),
    ]).toEqual([0, ['tokenMissing']]);
    await world.useEnv({});
    await world.sync();
    await expectMirror(world, world.channel);
  });

  test('is marked when the owner sees that it is gone, and deleted when the grant ends', async () => {
    const world = await withPrivate();
    const [, other] = world.channel.videos.filter(({ privacy }) => !privacy);
    other.privacy = 'private';
    await world.sync();
    other.isHidden = true;
    await world.sync();
    await expectMirror(world, world.channel);
    world.sandbox.grants.get(world.env.YOUTUBE_REFRESH_TOKEN).isRevoked = true;
    await world.sync();
    await world.purge();
    expect(await everything(world, ['youtube'])).not.toContain(world.channel.threads[0].id);
    await expectMirror(world, world.channel, [world.channel.threads[0].video.id, world.channel.playlists[0].id]);
  });
});

test('held comments load for a unit, stay out of the comments, and join them when approved', async () => {
  const world = await openWorld({ channels: [{ videos: 6, threads: 600 }], owner: WITH_COMMENTS });
  const { channel } = world;
  const [approved, rejected] = [0, 1].map((index) =>
    addHeldThread(channel, channel.videos[index], channel.videos[index].publishedAt),
  );
  const reply = Object.assign(addReply(channel, channel.threads[9], world.now()), { isHeld: true });
  const waiting = () =>
    world.rows(
      'select comment_id, parent_id from youtube.held_comments where removed_at is null order by published_at',
    );
  const { calls } = await world.sync();
  expect(calls.filter(({ params }) => params.has('moderationStatus'))).toHaveLength(1);
  expect(await waiting()).toEqual([
    { comment_id: approved.id, parent_id: null },
    { comment_id: rejected.id, parent_id: null },
    { comment_id: reply.id, parent_id: channel.threads[9].id },
  ]);
  await expectMirror(world, channel);

  approved.isHeld = reply.isHeld = false;
  rejected.isHidden = channel.threads[20].isHeld = true;
  world.pass(HOUR);
  await world.sync();
  expect(await waiting()).toEqual([{ comment_id: channel.threads[20].id, parent_id: null }]);
  await expectMirror(world, channel);
});
