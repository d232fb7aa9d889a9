import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { renderReport } from '../../report/index.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';
import { launchBrowser } from '../support/browser.ts';
import { openWorld } from '../support/world.ts';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

/** Opens the page on a phone in the dark and on a desktop in the light, checks what must always hold, and returns the latter. */
async function look(markup) {
  const colours = [];
  let page;
  for (const [width, colorScheme] of [
    [360, 'dark'],
    [1280, 'light'],
  ]) {
    const context = await browser.newContext({ viewport: { width, height: 800 }, colorScheme, offline: true });
    onTestFinished(() => context.close());
    page = await context.newPage();
    const events = [];
    for (const name of ['request', 'dialog', 'pageerror', 'console']) page.on(name, () => events.push(name));
    await page.setContent(markup);
    expect(events).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    expect(await page.textContent('body')).not.toMatch(/NaN|undefined|null|Invalid/);
    colours.push(
      await page.evaluate(() => [
        getComputedStyle(document.body).backgroundColor,
        getComputedStyle(document.querySelector('svg text') ?? document.body).fill,
      ]),
    );
  }
  expect(colours[0][0]).not.toBe(colours[1][0]);
  if (await page.locator('svg').count()) expect(colours[0][1]).not.toBe(colours[1][1]);
  return page;
}

const reportOf = async ({ db }) => renderReport(db, await listChannels(db));

test('an empty warehouse says what to do', async () => {
  const page = await look(await reportOf(await openWorld({ channels: [] })));
  expect(await page.textContent('main')).toContain('tubewell sync');
});

test("one day of data is drawn, a channel with none says so, and people's text stays text", async () => {
  const world = await openWorld({
    channels: [
      { videos: 12, threads: 80 },
      { videos: 0, playlists: 0 },
    ],
    owner: true,
  });
  const hostile = `</title></svg><img src=x onerror=alert(1)>"'${'w'.repeat(200)}`;
  const { channel } = world;
  channel.title = hostile;
  Object.assign(channel.videos[0], { title: hostile, views: 1e9 });
  channel.viewers[0].name = hostile;
  for (const each of world.sandbox.channels) await world.sync({}, each);
  const page = await look(await reportOf(world));
  expect(await page.locator('img, script').count()).toBe(0);
  expect(await page.locator('.ranking a').first().textContent()).toBe(hostile);
  expect(await page.locator('[aria-label="Subscribers by day"] svg').count()).toBe(2);
  expect(await page.textContent('main')).toContain('The channel has no videos.');
});

test("the demo runs in a home of its own, ignores the user's servers, and ends with a full report", async () => {
  const world = await openWorld({
    channels: [],
    embedded: true,
    env: { DATABASE_URL: 'postgresql://nobody@127.0.0.1:1/none' },
  });
  const { simulated, units, home } = await world.json(['demo', '--days', '2', '--out', 'demo.html']);
  expect([simulated, home, world.sandbox.calls]).toEqual([true, join(world.env.TUBEWELL_HOME, 'demo'), []]);
  expect(units.idle).toBeLessThan(units.backfill / 10);
  const page = await look(readFileSync(join(world.folder, 'demo.html'), 'utf8'));
  expect(await page.locator('h3').allTextContents()).toEqual([
    'Growth',
    'Videos',
    'Watch time and audience',
    'Comments',
    'Members',
    'Super Chats',
    'Live streams',
    'Freshness and quota',
  ]);
  expect(await page.textContent('header')).toContain('Simulated data');
  expect(await page.locator('.chart svg').count()).toBe(13);
});
