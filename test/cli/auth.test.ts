// Both flows, in a real browser, against a mock OAuth server whose tokens are the sandbox's.

import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OAuth2Server } from 'oauth2-mock-server';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { createNetwork } from '../../sandbox/network.ts';
import { CLIENT, SCOPE_PREFIX } from '../../sandbox/sandbox.ts';
import { launchBrowser } from '../support/browser.ts';
import { everything } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

async function signInWorld(channelCount = 1) {
  const world = await openWorld({ channels: Array(channelCount).fill({ videos: 2, threads: 5 }), realTime: true });
  const { sandbox } = world;
  const oauth = new OAuth2Server();
  await oauth.issuer.keys.generate('ES256');
  await oauth.start(0, '127.0.0.1');
  onTestFinished(() => oauth.stop());
  const root = `http://127.0.0.1:${oauth.address().port}`;
  /** What the person at the consent screen does, and what was asked of them. */
  const consent = { unticked: [], error: undefined, asked: [], verifiers: [] };
  const scopesOf = ({ scope }) =>
    scope
      .split(' ')
      .map((each) => each.replace(SCOPE_PREFIX, ''))
      .filter((each) => !consent.unticked.includes(each));
  const answerWith = (grant) => ({
    access_token: sandbox.accessToken(grant),
    expires_in: 3599,
    scope: grant.scopes.map((each) => SCOPE_PREFIX + each).join(' '),
  });

  oauth.service.on('beforeAuthorizeRedirect', ({ url }, { query }) => {
    consent.asked.push({ ...query, scopes: query.scope.replaceAll(SCOPE_PREFIX, '').split(' ').sort() });
    if (consent.error) url.search = new URLSearchParams({ error: consent.error, state: query.state });
    else if (query.response_type === 'token')
      Object.assign(url, {
        search: '',
        hash: new URLSearchParams({
          ...answerWith({ channel: world.channel, scopes: scopesOf(query) }),
          state: query.state,
        }),
      });
  });
  oauth.service.on('beforeResponse', (response, { body }) => {
    consent.verifiers.push(body.code_verifier);
    const refresh_token =
      body.refresh_token ??
      sandbox.grant(world.channel, scopesOf(consent.asked.at(-1)), { contentOwner: world.channel.contentOwner });
    response.body = { ...answerWith(sandbox.grants.get(refresh_token)), refresh_token };
  });
  writeFileSync(
    join(world.folder, 'client.json'),
    JSON.stringify({ installed: { client_id: CLIENT.id, client_secret: CLIENT.secret } }),
  );

  /** Opens each address that the command prints. `first` may do something with it beforehand. */
  async function login(args, first) {
    const client = args.includes('--renew') ? [] : ['--client', 'client.json'];
    const { child, ended } = world.start(['auth', 'login', '--no-browser', ...client, ...args], {
      GOOGLE_AUTH_URL: `${root}/authorize`,
      GOOGLE_TOKEN_URL: `${root}/token`,
    });
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    let visits = Promise.resolve();
    child.stderr.on('data', (text) => {
      const address = text.match(/^http\S+/m)?.[0];
      if (address) visits = visits.then(() => first?.(new URL(address), page)).then(() => page.goto(address));
    });
    const result = await ended;
    await visits;
    return { ...result, page };
  }
  return Object.assign(world, { consent, login });
}

test('the code flow uses PKCE, checks state, keeps what was granted under seal, and logout revokes it', async () => {
  const world = await signInWorld();
  world.consent.unticked = ['yt-analytics.readonly'];
  const forge = async (address, page) =>
    expect((await page.goto(`${address.searchParams.get('redirect_uri')}/?code=forged&state=guess`)).status()).toBe(
      400,
    );
  const { code, stdout, stderr, page } = await world.login(['--features', 'members,reports'], forge);
  expect([code, await page.textContent('p')]).toEqual([0, expect.stringContaining('close this tab')]);
  const [asked] = world.consent.asked;
  expect(asked).toMatchObject({
    code_challenge_method: 'S256',
    access_type: 'offline',
    scopes: ['youtube.channel-memberships.creator', 'youtube.readonly', 'yt-analytics.readonly'],
  });
  expect(createHash('sha256').update(world.consent.verifiers[0]).digest('base64url')).toBe(asked.code_challenge);
  expect(stdout).toMatch(/Signed in for Sandbox 1 .*: read, members\.\nNot granted: reports/);
  expect(stdout).toContain('All daily reports are off');
  expect(stdout + stderr + (await everything(world))).not.toMatch(/sandbox-(client-secret|\w+-token)/);

  await world.sync();
  expect(await world.count('youtube.members')).toBe(20);
  expect(await world.json(['auth', 'list'])).toMatchObject([
    { channel_id: world.channel.id, features: ['read', 'members'] },
  ]);
  await world.json(['auth', 'logout']);
  expect([[...world.sandbox.grants.values()][0].isRevoked, await world.count('credentials.grants')]).toEqual([true, 0]);
});

test("a dead grant's cure signs in again as it is printed, with the same client and features", async () => {
  const world = await signInWorld();
  await world.login(['--features', 'members,comments']);
  for (const grant of world.sandbox.grants.values()) grant.isRevoked = true;
  await world.json(['sync']);
  const [{ command }] = await world.rows('table reporting.problems');
  expect((await world.login(command.replace('tubewell auth login ', '').split(' '))).code).toBe(0);
  expect(world.consent.asked[1].scopes).toEqual(world.consent.asked[0].scopes);
  expect(await world.problems()).toEqual([]);
});

test('a later sign-in adds to the earlier grant', async () => {
  const world = await signInWorld();
  await world.login(['--features', 'members']);
  expect((await world.login(['--features', 'write'])).stdout).toContain('read, members, write.');
  expect(world.consent.asked.map(({ scopes }) => scopes.length)).toEqual([2, 2, 3]);
});

test('revenue is asked for only when it is wanted, and then loads', async () => {
  const world = await signInWorld();
  expect((await world.login([])).stdout).toMatch(
    /reports are off: channel_reach_combined.*channels set UC\S+ --reports all/,
  );
  expect((await world.login(['--revenue'])).stdout).toContain('revenue');
  const asksMoney = ({ scopes }) => scopes.includes('yt-analytics-monetary.readonly');
  const { asked } = world.consent;
  expect([asksMoney(asked[0]), asksMoney(asked.at(-1))]).toEqual([false, true]);
  await world.sync({ only: ['channel', 'videos', 'analytics'] });
  expect(await world.count('analytics.channel_days where estimated_revenue > 0')).toBeGreaterThan(0);
});

test("the implicit flow takes an hour's token from the fragment, and leaves it out of the browser's address", async () => {
  const world = await signInWorld();
  const { code, page } = await world.login(['--implicit', '--features', 'read']);
  expect([code, world.consent.verifiers, await page.evaluate(() => location.hash)]).toEqual([0, [], '']);
  expect(
    await world.rows(
      'select flow, round(extract(epoch from expires_at - granted_at) / 600)::int as tens from credentials.grants',
    ),
  ).toEqual([{ flow: 'implicit', tens: 6 }]);
  await world.sync();
  expect(await world.count('youtube.super_chat_events')).toBe(10);
});

test('a refusal at Google, or the wrong account, is explained and nothing is kept', async () => {
  const world = await signInWorld(2);
  expect(await world.login([world.sandbox.channels[1].handle])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is for Sandbox 1'),
  });
  world.consent.error = 'access_denied';
  expect(await world.login([])).toMatchObject({ code: 2, stderr: expect.stringContaining('test user') });
  expect(await world.count('credentials.grants')).toBe(0);
});

test('a content partner signs in once for the channels that it manages', async () => {
  const world = await signInWorld(3);
  const managed = world.sandbox.channels.slice(0, 2);
  world.sandbox.networks.push(createNetwork('partner', managed, Date.now()));
  expect((await world.login(['--content-owner', 'partner'])).stdout.match(/Signed in/g)).toHaveLength(2);
  await world.sync({}, managed[1]);
  expect(await world.count('youtube.super_chat_events')).toBe(0);
  expect(await world.column('select stream_id from youtube.live_streams')).toEqual([managed[1].streams[0].id]);
});
