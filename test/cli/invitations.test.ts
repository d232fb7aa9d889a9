import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY } from '../../common/time.ts';
import { PASSING_FAULTS, refuse } from '../../sandbox/faults.ts';
import { createNetwork } from '../../sandbox/network.ts';
import { CLIENT } from '../../sandbox/sandbox.ts';
import { problemsAt } from '../../warehouse/reporting/problems.ts';
import { launchBrowser } from '../support/browser.ts';
import { everything } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

async function invitingWorld(env = {}) {
  const channels = ['Far <b>away</b>', 'Personal', 'Third'].map((title) => ({ title, videos: 2, threads: 0 }));
  const world = await openWorld({
    channels,
    realTime: true,
    env: { YOUTUBE_CLIENT_ID: CLIENT.id, YOUTUBE_CLIENT_SECRET: CLIENT.secret, ...env },
  });
  const invite = async (...flags) =>
    (await world.json(['auth', 'invite', ...(flags.length > 0 ? flags : [world.channel.handle])])).link;
  const accept = (address, ...flags) => {
    const { child, ended } = world.start(['auth', 'accept', ...flags]);
    child.stdin.end(address);
    return ended;
  };
  return Object.assign(world, {
    invite,
    accept,
    agree: (link, more, channel = world.channel) => world.sandbox.consent(link, channel, more),
  });
}

const refusedFor = (cause) => ({ code: 2, stderr: expect.stringContaining(cause) });

test('an owner who is elsewhere answers a link once, and no secret is stored or shown in the clear', async () => {
  const world = await invitingWorld({ YOUTUBE_API_KEY: '' });
  const invited = await world.run(['auth', 'invite', world.channel.handle, '--revenue']);
  expect(invited.stdout).toMatch(/see its revenue[\s\S]*cannot reach a page/);
  expect(invited.stderr).toContain('neither allow nor ban');
  const [link] = invited.stdout.match(/^http\S+/m);
  expect(await world.json(['auth', 'invitations'])).toMatchObject([{ invitee: world.channel.handle }]);
  const stored = JSON.stringify([await everything(world), await world.rows('table credentials.invitations')]);
  expect([CLIENT.secret, new URL(link).searchParams.get('state')].filter((secret) => stored.includes(secret))).toEqual(
    [],
  );

  const address = world.agree(link);
  const code = new URL(address).searchParams.get('code').slice(4);
  const results = [
    await world.accept(address.replace(/state=./, 'state=~')),
    await world.accept(address.replace('code=4', 'code=5')),
    await world.accept(link),
    await world.accept(`> "${address.match(/.{1,50}/g).join('\n> ')}"\n`),
    await world.accept(address),
    await world.accept(world.agree(link)),
  ];
  expect(results).toMatchObject([
    refusedFor('altered'),
    refusedFor('does not take the code'),
    refusedFor("Google's page"),
    { code: 0, stdout: expect.stringContaining('read, reports, revenue') },
    refusedFor('used already'),
    refusedFor('used already'),
  ]);
  expect(JSON.stringify(results)).not.toContain(code);
  expect([
    await world.column('select sealed from credentials.invitations'),
    await world.json(['auth', 'invitations']),
  ]).toEqual([[null], []]);
  await world.json(['sync']);
  expect(await world.count('analytics.channel_days where estimated_revenue > 0')).toBeGreaterThan(0);
});

test('an answer for another channel, a refusal, and a late or withdrawn invitation store nothing', async () => {
  const world = await invitingWorld();
  const wrong = await world.invite();
  expect(await world.accept(world.agree(wrong, {}, world.sandbox.channels[1]))).toMatchObject(
    refusedFor('is for Personal'),
  );
  expect(await world.accept(world.agree(wrong))).toMatchObject(refusedFor('used already'));
  const state = new URL(await world.invite()).searchParams.get('state');
  expect(await world.run(['auth', 'accept', `http://127.0.0.1:1/?error=access_denied&state=${state}`])).toMatchObject(
    refusedFor('declined'),
  );
  const late = await world.invite();
  await world.rows("update credentials.invitations set expires_at = now() - interval '1 minute'");
  expect(await world.accept(world.agree(late))).toMatchObject(refusedFor('expired'));
  const withdrawn = await world.invite();
  expect(await world.json(['auth', 'withdraw', world.channel.handle.toUpperCase()])).toEqual({ withdrawn: 1 });
  expect(await world.accept(world.agree(withdrawn))).toMatchObject(refusedFor('withdrawn'));
  expect([await world.count('credentials.grants'), await world.count('pipeline.channels')]).toEqual([0, 0]);

  writeFileSync(
    join(world.folder, 'web.json'),
    JSON.stringify({ web: { client_id: 'a', client_secret: 'b', redirect_uris: ['https://a.example/x'] } }),
  );
  for (const [flags, cause] of [
    ['@nobody', 'No channel has'],
    ['@sandbox1 --expires soon', 'units'],
    ['@sandbox1 --expires 60d', '30 days'],
    ['@sandbox1 --redirect http://a.example', 'https://'],
    ['@sandbox1 --client web.json', '--redirect'],
    ['@sandbox1 --client web.json --redirect https://a.example/y', 'lists https://a.example/x'],
  ])
    expect(await world.run(['auth', 'invite', ...flags.split(' ')]), flags).toMatchObject(refusedFor(cause));
});

test('a code that was redeemed is not lost when YouTube is down, and two answers at once give one grant', async () => {
  const world = await invitingWorld();
  const address = world.agree(await world.invite());
  world.sandbox.intercept = () => PASSING_FAULTS.unavailable;
  expect([
    (await world.accept(address)).code,
    world.sandbox.codes.size,
    await world.count('credentials.grants'),
  ]).toEqual([1, 0, 0]);
  world.sandbox.intercept = () => undefined;
  const both = await Promise.all([world.accept(address), world.accept(address)]);
  expect([both.map(({ code }) => code).sort(), await world.count('credentials.grants')]).toEqual([[0, 2], 1]);
});

test("a grant's end is listed, and is a problem from two days before until it is renewed", async () => {
  const world = await invitingWorld();
  const endsAt = Date.now() + 7 * DAY;
  await world.accept(world.agree(await world.invite(), { endsAt }));
  const [{ expires_at, flow }] = await world.json(['auth', 'list']);
  expect([Math.abs(Date.parse(expires_at) - endsAt) < 60_000, flow]).toEqual([true, 'code']);
  const endings = async (days) =>
    (await problemsAt(world.db, new Date(Date.now() + days * DAY))).filter(({ kind }) => kind === 'grant_ending');
  expect([await endings(4.9), await endings(5.1)]).toMatchObject([
    [],
    [{ command: `tubewell auth login ${world.channel.id} --renew` }],
  ]);

  // A grant from an earlier release has no end stored, and learns it at its next use.
  await world.rows('update credentials.grants set expires_at = null');
  await world.json(['sync', '--only', 'streams']);
  expect(await endings(5.1)).toHaveLength(1);
  await world.accept(world.agree(await world.invite(world.channel.id, '--renew')));
  expect(await endings(5.1)).toEqual([]);

  const other = world.sandbox.channels[1];
  await world.json(['sync', other.id, '--only', 'streams'], {
    YOUTUBE_REFRESH_TOKEN: world.sandbox.grant(other, undefined, { endsAt }),
  });
  expect(await endings(5.1)).toMatchObject([{ channel_id: other.id }]);
});

test('a worker takes the redirect itself, on a port that serves nothing else, and syncs the channel', async () => {
  const world = await invitingWorld();
  const worker = world.start(['worker', '--sign-in-port', '0']);
  await expect.poll(() => worker.said.stderr).toContain('signInUrl');
  const [, root] = worker.said.stderr.match(/"signInUrl":"([^"]+)"/);
  for (const path of ['/metrics', '/healthz', '/youtube/../metrics', '/']) {
    const response = await fetch(root + path);
    expect([response.status, /tubewell_|database/.test(await response.text())], path).toEqual([404, false]);
  }
  const browser = await launchBrowser();
  world.scope.defer(() => browser.close());
  const page = await browser.newPage();
  const visit = async (address) => [(await page.goto(address)).status(), await page.innerText('p')];
  const invite = () => world.invite(world.channel.handle, '--redirect', `${root}/youtube`);
  expect(await visit(world.agree(await invite(), {}, world.sandbox.channels[1]))).toEqual([
    400,
    expect.stringContaining('You picked Personal'),
  ]);

  const address = world.agree(await invite());
  expect((await fetch(address, { method: 'HEAD' })).status).toBe(404);
  expect(await visit(address)).toEqual([
    200,
    expect.stringContaining('Thank you. Access to Far <b>away</b> has been granted'),
  ]);
  expect(await visit(address)).toEqual([400, expect.stringContaining('you are done')]);
  await expect.poll(() => world.count('analytics.channel_days')).toBeGreaterThan(0);
  const renewal = await world.invite(world.channel.handle, '--renew');
  expect(new URL(renewal).searchParams.get('redirect_uri')).toBe(`${root}/youtube`);
  const { searchParams } = new URL(address);
  expect(
    [searchParams.get('state'), searchParams.get('code').slice(4)].filter((secret) =>
      worker.said.stderr.includes(secret),
    ),
  ).toEqual([]);
});

test('a content owner is invited, its channels are registered when asked, and it signs out for all', async () => {
  const world = await invitingWorld();
  const { channels, networks } = world.sandbox;
  networks.push(createNetwork('partner', channels.slice(0, 2), Date.now()));
  const invite = () => world.invite('--content-owner', 'partner', '--revenue');
  expect(await world.accept(world.agree(await invite()))).toMatchObject(refusedFor('manages no channel'));
  const accepted = await world.accept(world.agree(await invite(), { contentOwner: 'partner' }), '--no-register');
  expect([accepted.stdout, await world.count('pipeline.channels')]).toEqual([
    expect.stringContaining('Not registered: 2 channels'),
    0,
  ]);
  expect((await problemsAt(world.db, new Date(Date.now() + 3 * DAY))).map(({ message }) => message)).toEqual([
    expect.stringContaining('No channel of the content owner'),
  ]);

  expect(await world.json(['network', 'add'])).toHaveLength(2);
  channels[2].contentOwner = 'partner';
  await world.json(['network', 'set', '--reports', 'default,content_owner_playlist_basic_a2']);
  expect((await world.run(['sync'])).stdout).toContain(`now manages ${channels[2].handle}`);
  expect(networks[0].jobs.filter((job) => !job.isSystemManaged)).toHaveLength(8);
  expect((await world.json(['network']))[0].channels.map(({ is_registered }) => is_registered)).toEqual([
    true,
    true,
    false,
  ]);
  expect((await world.json(['dismiss', '--kind', 'channel_joined'])).problems).toEqual([]);
  expect(
    (await world.run(['doctor'])).stdout.match(/grant of the content owner partner|The Analytics API answers/g),
  ).toHaveLength(2);
  expect((await world.run(['auth', 'list'])).stdout).toContain('a content owner, for 2 channels');
  expect((await world.run(['network', 'set', '--reports', 'channel_basic'])).code).toBe(2);

  await world.json(['forget', 'channel', channels[1].id, '--yes']);
  expect([...world.sandbox.grants.values()].at(-1).isRevoked).toBe(undefined);
  expect(await world.json(['auth', 'logout'])).toEqual({ channel_ids: [channels[0].id], revoked: true });
  expect(await world.run(['network'])).toMatchObject(refusedFor('No content owner'));
});

test("a worker registers a content owner's channels at its first sign-in, and a renewal brings back none that was removed", async () => {
  const world = await invitingWorld();
  const { channels, networks } = world.sandbox;
  networks.push(createNetwork('partner', channels.slice(0, 2), Date.now()));
  const worker = world.start(['worker', '--sign-in-port', '0']);
  await expect.poll(() => worker.said.stderr).toContain('signInUrl');
  const [, root] = worker.said.stderr.match(/"signInUrl":"([^"]+)"/);
  async function signIn(...flags) {
    const link = await world.invite('--content-owner', 'partner', ...flags);
    expect((await fetch(world.agree(link, { contentOwner: 'partner' }))).status).toBe(200);
    return world.count('pipeline.channels where is_tracked');
  }
  expect(await signIn('--redirect', root)).toBe(2);
  await world.json(['channels', 'remove', channels[1].id]);
  expect(await signIn('--renew')).toBe(1);
});

test('after an outage, a new answer counts in place of the one that could not be checked', async () => {
  const world = await invitingWorld();
  const link = await world.invite();
  world.sandbox.intercept = ({ name }) => (name === 'GET channels' ? refuse(503, 'backendError') : undefined);
  expect((await world.accept(world.agree(link, {}, world.sandbox.channels[1]))).code).toBe(1);
  world.sandbox.intercept = () => undefined;
  expect((await world.accept(world.agree(link))).code).toBe(0);
  expect(await world.column('select channel_id from credentials.grants')).toEqual([world.channel.id]);
});
