import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withSetting } from '../../cli/init/env-writer.ts';
import { sendJson } from '../../sandbox/faults.ts';
import { API_KEY, CLIENT } from '../../sandbox/sandbox.ts';
import { everything } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

async function newcomer() {
  const world = await openWorld({ channels: [{ videos: 4, threads: 10, playlists: 0 }], realTime: true });
  delete world.env.YOUTUBE_API_KEY;
  const pathOf = (name) => join(world.folder, name);
  writeFileSync(pathOf('key.txt'), `${API_KEY}\r\n`);
  writeFileSync(
    pathOf('client.json'),
    JSON.stringify({ installed: { client_id: CLIENT.id, client_secret: CLIENT.secret } }),
  );
  return Object.assign(world, { pathOf, envFile: () => readFileSync(pathOf('.env'), 'latin1') });
}

/** Runs `init` in a terminal. `answer` waits until a question is on the screen, and then types. */
function inTerminal(world, ...args) {
  const { child, said, ended } = world.start(['init', ...args], { BROWSER: 'true' }, { inTerminal: true });
  let seen = 0;
  async function answer(question, typed = '', key = '\r') {
    await expect.poll(() => said.stdout.slice(seen)).toMatch(question);
    seen = said.stdout.length;
    child.stdin.write(typed + key);
  }
  return { answer, said, ended };
}

const refusal = (reason) => (response) =>
  sendJson(response, 403, {
    error: { code: 403, message: 'Blocked.', errors: [{ reason: 'forbidden' }], details: [{ reason }] },
  });

test('in a terminal, it leads from nothing to a report and an invitation, and never shows the key', async () => {
  const world = await newcomer();
  const { answer, ended } = inTerminal(world);
  await answer(/Step 1 of 3.*projectcreate.*Press Enter/s);
  await answer(/Step 2 of 3.*Press Enter/s);
  await answer(/Step 3 of 3.*It is not shown/s, '12-ab.apps.googleusercontent.com');
  await answer(/belongs to an OAuth client.*Paste a key/s, 'AIza-mistyped');
  await expect.poll(() => world.sandbox.calls.length).toBe(1);
  world.sandbox.intercept = () => refusal('SERVICE_DISABLED');
  await answer(/does not know this key.*Paste a key/s, ` "${API_KEY}" `);
  await expect.poll(() => world.sandbox.calls.length).toBe(2);
  expect(existsSync(world.pathOf('.env'))).toBe(false);
  world.sandbox.intercept = () => undefined;
  await answer(/has not enabled.*the same one again/s);
  await answer(/kept in .env.*Which channel/s, '@nobody');
  await answer(/nobody.*Which channel/s, `youtu.be/${world.channel.videos[0].id}`);
  await answer(/A first load costs about.*Load it now/s);
  await answer(/up to date.*Write its report/s, 'y');
  await answer(/Wrote .*Set that up now/s, 'yes');
  await answer(/Step 1 of 3.*Press Enter/s);
  await answer(/Step 2 of 3.*Press Enter/s);
  await answer(/on this machine\?/, 'n');
  await answer(/revenue too/);
  await answer(/The path of the client/, 'missing.json');
  await answer(/no such file.*The path of the client/s, "'client.json'");
  const { code, stdout } = await ended;
  expect([code, stdout.includes(API_KEY), stdout.includes('AIza-mistyped')]).toEqual([0, false, false]);
  expect(stdout).toMatch(/see its revenue.*Next:.*tubewell auth accept/s);
  expect([world.envFile(), statSync(world.pathOf('.env')).mode & 0o777]).toEqual([
    `YOUTUBE_API_KEY=${API_KEY}\n`,
    0o600,
  ]);
  expect([await world.count('youtube.videos'), existsSync(world.pathOf('tubewell-report.html'))]).toEqual([4, true]);
  expect(await everything(world)).not.toContain(API_KEY);
});

test('with a key that works, it goes straight to the channel, and signs in an owner who is here', async () => {
  const world = await newcomer();
  writeFileSync(world.pathOf('.env'), `YOUTUBE_API_KEY=${API_KEY}`);
  const { answer, said, ended } = inTerminal(world, world.channel.handle, '--client', 'client.json');
  await answer(/set up already.*Load it now/s, 'n');
  await answer(/on this machine\?/);
  await answer(/revenue too/, 'n');
  const link = () => said.stdout.match(/http\S+client_id\S+(?=\s)/)?.[0];
  await expect.poll(link).toBeDefined();
  await fetch(world.sandbox.consent(link(), world.channel));
  await answer(/Signed in for.*figures now/s, 'n');
  expect([(await ended).code, world.envFile()]).toEqual([0, `YOUTUBE_API_KEY=${API_KEY}`]);
  expect([await world.count('credentials.grants'), await world.count('youtube.videos')]).toEqual([1, 0]);
});

test('a key that is pasted at the first step is taken, and not shown', async () => {
  const world = await newcomer();
  const { answer, ended } = inTerminal(world);
  await answer(/Step 1.*Press Enter/s, API_KEY);
  await answer(/kept in .env.*Which channel/s);
  const { code, stdout } = await ended;
  expect([code, stdout.includes(API_KEY), world.envFile()]).toEqual([0, false, `YOUTUBE_API_KEY=${API_KEY}\n`]);
});

test('Ctrl-C at a question stops it, and nothing is written', async () => {
  const world = await newcomer();
  const { answer, ended } = inTerminal(world);
  await answer(/Step 1.*Press Enter/s);
  await answer(/Step 2.*Press Enter/s);
  await answer(/It is not shown/, API_KEY, '\u0003');
  expect([(await ended).code, existsSync(world.pathOf('.env'))]).toEqual([130, false]);
});

test('with no terminal it asks nothing, and flags do it all', async () => {
  const world = await newcomer();
  expect(await world.run(['init'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/projectcreate.*--key-file/s),
  });
  const others = '# caf\xe9\r\nOTHER="a b"\r\n';
  writeFileSync(
    world.pathOf('.env'),
    Buffer.concat([Buffer.from(others, 'latin1'), Buffer.from('LAST=1\r\n', 'utf16le')]),
  );
  const flags = ['--key-file', 'key.txt', '--report', 'r.html', '--client', 'client.json'];
  expect(await world.json(['init', world.channel.handle, ...flags])).toMatchObject({
    wrote_key: true,
    plan: { days: 1 },
    sync: { channels: [{ is_up_to_date: true }] },
    report: { channels: 1 },
    invitation: { channel_id: world.channel.id },
  });
  expect(world.envFile()).toBe(`${others}LAST=1\r\nYOUTUBE_API_KEY=${API_KEY}\r\n`);
  expect(await world.json(['init'])).toEqual({ wrote_key: false });
});

test('each refusal of a key has its own cure, and such a key is not kept', async () => {
  const world = await newcomer();
  const cures = {
    API_KEY_SERVICE_BLOCKED: 'add YouTube Data API v3 under API restrictions',
    API_KEY_HTTP_REFERRER_BLOCKED: 'only from certain websites',
    API_KEY_IP_ADDRESS_BLOCKED: 'only from other IP addresses',
    CONSUMER_SUSPENDED: 'has suspended this Cloud project',
  };
  for (const [reason, cure] of Object.entries(cures)) {
    world.sandbox.intercept = () => refusal(reason);
    expect(await world.run(['init', '--key-file', 'key.txt'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(cure),
    });
  }
  expect(existsSync(world.pathOf('.env'))).toBe(false);
});

test.each([
  ['', 'KEY=new\n'],
  ['A=1', 'A=1\nKEY=new\n'],
  ['# About\r\nKEY=\r\nB=2\r\n', '# About\r\nKEY=new\r\nB=2\r\n'],
  ['\xef\xbb\xbfKEY=old\n', '\xef\xbb\xbf# KEY=old\nKEY=new\n'],
  ['KEY=a\nMY_KEY=b\n# KEY=c\nexport KEY = "d"\n', '# KEY=a\nMY_KEY=b\n# KEY=c\n# export KEY = "d"\nexport KEY=new\n'],
])('a setting is written into %j, and the rest stays', (text, written) =>
  expect(withSetting(text, 'KEY', 'new')).toBe(written),
);
