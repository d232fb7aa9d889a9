import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY } from '../../common/time.ts';
import { exportOf } from '../support/members-export.ts';
import { withRow, workbookOf } from '../support/workbooks.ts';
import { openWorld } from '../support/world.ts';

async function withFile(contents) {
  const world = await openWorld({ channels: [{ videos: 1, threads: 0, handle: '@baker' }], realTime: true });
  writeFileSync(join(world.folder, 'file'), contents);
  return world;
}

test('--dry-run shows what a list was understood as, and neither calls nor stores anything', async () => {
  const world = await withFile('Client,Ours,Theirs\nAcme,@baker,@other\n');
  const list = ['--file', 'file', '--dry-run'];
  for (const command of [['sync'], ['backfill'], ['plan'], ['channels', 'add']])
    expect((await world.json([...command, ...list, '--column', 'ours'])).channels).toEqual([
      { line: 2, channel: '@baker', kind: 'handle', labels: [] },
    ]);
  expect((await world.run(['sync', ...list, '--column', '3', '--label-column', 'Client'])).stdout).toMatch(
    /2 +@other +a handle +Acme/,
  );
  expect([(await world.run(['sync', '--file', 'file'])).code, (await world.run(['sync', '--dry-run'])).code]).toEqual([
    2, 2,
  ]);
  expect([world.sandbox.calls.length, await world.count('pipeline.channels')]).toEqual([0, 0]);
});

test('the cure for captions that are off can be typed as it stands', async () => {
  const world = await openWorld({ channels: [{ videos: 1, threads: 0 }], owner: true, realTime: true });
  await world.sync({ only: ['captions'] });
  const cure = await world.value("select skip_reason from reporting.freshness where resource = 'captions'");
  expect(await world.json(cure.match(/`tubewell ([^`]+)`/)[1].split(' '))).toMatchObject([{ captions: 'tracks' }]);
});

test('a client that has no secret is refused before anyone consents, unless the settings have it', async () => {
  const world = await withFile('{"installed":{"client_id":"mine"}}');
  for (const command of ['login', 'invite'])
    expect(await world.run(['auth', command, '@baker', '--client', 'file'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Add secret'),
    });
  expect(
    await world.json(['auth', 'invite', '@baker', '--client', 'file'], { YOUTUBE_CLIENT_SECRET: 'hush' }),
  ).toHaveProperty('link');
});

const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=300' };
const RATES = ['rates', 'load', 'file', '--to', 'USD'];
const MEMBERS = ['members', 'import', 'file', '--channel', '@baker'];

test.each([
  ['numbers', '1,2,3,4\n'.repeat(2_250_000)],
  [
    'comments',
    `id,author,text\n${`7,https://www.youtube.com/channel/UC${'a'.repeat(22)},"ALL good, 5 of 5"\n`.repeat(220_000)}`,
  ],
  ['one line', 'a,1,'.repeat(4_500_000)],
])('18 MB of %s are refused as rates and as members, in a small heap', async (_name, text) => {
  const world = await withFile(text);
  for (const command of [RATES, MEMBERS]) expect(await world.run(command, SMALL_HEAP)).toMatchObject({ code: 2 });
});

test('900,000 rates load in a small heap, and a bad last row leaves none', async () => {
  const codes = Intl.supportedValuesOf('currency').slice(0, 100);
  const days = Array.from({ length: 9000 }, (_, day) =>
    new Date(Date.UTC(2000, 0, 1) + day * DAY).toISOString().slice(0, 10),
  );
  const text = days.map((day) => codes.map((code) => `${code},1.25,${day}\n`).join('')).join('');
  const world = await withFile(`${text.slice(0, 20 * 30_000)}${codes[0]},9,${days[0]}\n`);
  expect([(await world.run(RATES)).stderr, await world.count('reporting.exchange_rates')]).toEqual([
    expect.stringContaining('a second rate'),
    0,
  ]);
  writeFileSync(join(world.folder, 'file'), text);
  expect(await world.json(RATES, SMALL_HEAP)).toMatchObject({ loaded: 900_000 });
  expect(await world.count('reporting.exchange_rates')).toBe(900_000);
});

test("a workbook's far corner takes no memory", async () => {
  const world = await withFile(
    await workbookOf({ List: [['@baker']] }, withRow('<row r="1048576"><c r="B1048576" s="1"/></row>')),
  );
  expect(await world.json(['channels', 'add', '--file', 'file'], SMALL_HEAP)).toMatchObject([{ handle: '@baker' }]);
});

test('a list of members that is longer than the start by which it is judged is read whole', async () => {
  const people = Array.from({ length: 3000 }, (_, index) => ({
    name: `Member ${index}`,
    since: Date.now() - 40 * DAY,
  }));
  const world = await withFile(exportOf(people, Date.now()));
  await world.register();
  expect(await world.json(MEMBERS)).toMatchObject({ members: 3000 });
});

test('the demo goes into a database of your own only if that has no warehouse', async () => {
  const world = await withFile('');
  expect(await world.run(['demo', '--own-postgres'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('holds a warehouse'),
  });
  expect(await world.count('youtube.channels')).toBe(0);
});
