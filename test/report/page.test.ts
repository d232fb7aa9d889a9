// The report in a real browser, used as a person would. What it should show is worked out from the sandbox.

import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sumOf } from '../../common/lists.ts';
import { addDays, DAY } from '../../common/time.ts';
import { addThread } from '../../sandbox/changes.ts';
import { evolve } from '../../sandbox/evolve.ts';
import { publishReports } from '../../sandbox/reports.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { dayOf, retentionOf } from '../../sandbox/watching.ts';
import { median } from '../reporting/truth/sums.ts';
import { launchBrowser } from '../support/browser.ts';
import { factsOf } from '../support/mirror.ts';
import { openReport, PHONE, reportOf } from '../support/report-page.ts';
import { openWorld } from '../support/world.ts';

const MARKUP = `</title></script></svg><!--<img src=x onerror=alert(1)>"'${'w'.repeat(200)}`;
const whole = (number) => Math.round(number).toLocaleString('en');
const numberIn = (text) => Number(text.replace(/[^\d.]/g, ''));
const headingsOf = (page) => page.getByRole('region').evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

describe("an owner's report, beside another channel", () => {
  let world;
  let path;
  let close;
  let hit;
  beforeAll(async () => {
    world = await openWorld({
      channels: [
        { videos: 26, daysApart: 5, threads: 150, title: MARKUP },
        { videos: 12, threads: 30, title: 'Theirs' },
      ],
      owner: REVENUE_SCOPES,
      whenFinished: (cleanup) => {
        close = cleanup;
      },
    });
    const { channel } = world;
    hit = channel.videos.findLast(({ seconds, publishedAt }) => seconds > 180 && publishedAt < world.now() - 40 * DAY);
    Object.assign(hit, { title: MARKUP, views: 1e9 });
    Object.assign(addThread(channel, hit, world.now() - DAY), { text: `${MARKUP}?`, likes: 9999 });
    Object.assign(channel.videos[0], { title: 'Réparer une pompe', privacy: 'private' });
    channel.viewers[0].name = MARKUP;
    channel.levels[0].name = MARKUP;
    for (const typeId of ['channel_traffic_source_a3', 'channel_demographics_a1', 'channel_reach_basic_a1'])
      channel.jobs.push({ id: typeId, typeId, createdAt: world.now() - 3 * DAY });
    publishReports(channel, world.now());
    channel.reports = channel.reports.filter(({ day }) => day === '2026-06-05');
    for (const each of world.sandbox.channels) await world.sync({}, each);
    path = await reportOf(world);
  });
  afterAll(() => close());

  const open = (options) => openReport(browser, path, options);
  const viewsIn = (from, until) =>
    sumOf(
      factsOf(world).filter(({ day }) => day >= from && day <= until),
      ({ views }) => views,
    );

  test('charts answer to the pointer, over any range of days', async () => {
    const page = await open();
    expect(await page.getByLabel('First day').inputValue()).toBe(
      new Date(Math.min(...world.channel.members.map(({ since }) => since))).toISOString().slice(0, 10),
    );
    await page.getByLabel('First day').fill('2026-05-01');
    await page.getByLabel('Last day').fill('2026-05-03');
    await expect.poll(() => page.chart('Views').getAttribute('aria-valuemax')).toBe('3');
    await page.chart('Views').hover();
    expect(await page.tooltip('Views')).toBe(`2 May 2026 Views ${whole(viewsIn('2026-05-02', '2026-05-02'))}`);
    const [now, before] = [viewsIn('2026-05-01', '2026-05-03'), viewsIn('2026-04-28', '2026-04-30')];
    expect((await page.tile('Views')).slice(0, 2)).toEqual([
      whole(now),
      expect.stringContaining(
        `Apr 2026 ${whole(before)} ${now > before ? '+' : ''}${(100 * (now / before - 1)).toFixed(1)}%`,
      ),
    ]);

    await page.press('All', page.getByRole('group', { name: 'Date range' }));
    await page.chart('Watch time').press('End');
    expect(await page.tooltip('Watch time')).toMatch(/^1 ?– ?7 Jun 2026 Hours/);
    await page.chart('Estimated revenue').press('End');
    const earned = sumOf(
      factsOf(world).filter(({ day }) => day >= '2026-06-01' && day <= '2026-06-06'),
      ({ mills }) => mills,
    );
    expect(await page.tooltip('Estimated revenue')).toContain(
      `6 of 7 days. Revenue $${(Math.round(earned / 10) / 100).toFixed(2)}`,
    );
    expect((await page.cells('Search terms', 'Term'))[0]).toBe('hand pump');
    await page.chart('Click-through').hover();
    expect(await page.tooltip('Click-through')).toMatch(/^5 Jun 2026 Rate [4-7]\.\d%$/);
    const men = sumOf(factsOf(world), ({ views, video }) => views * (video.seconds < 60 ? 50 : 70));
    expect(await page.card('Age and gender').innerText()).toContain(
      `Men (${(men / viewsIn('2005', '2027')).toFixed(1)}%)`,
    );
  });

  test('every video can be sorted, searched and filtered, and leads to YouTube', async () => {
    const page = await open();
    const { videos } = world.channel;
    const card = page.card('Every video');
    await page.press('Of all time', card);
    await page.press('Views', card);
    const firstPage = await page.cells('Videos', 'Views');
    await page.press('Next', card);
    expect([...firstPage, ...(await page.cells('Videos', 'Views'))].map(numberIn)).toEqual(
      videos.map(({ views }) => views).sort((a, b) => b - a),
    );
    await page.press('Short', card);
    expect(await page.cells('Videos', 'Format')).toEqual(
      videos.filter(({ seconds }) => seconds < 60).map(() => 'Short'),
    );
    await page.press('All', card);
    await page.getByRole('searchbox').fill('POMPE repar');
    expect(await page.cells('Videos', 'Title')).toEqual(['Réparer une pompeprivate↗']);
    expect(await page.cells('Videos', 'Like rate')).toEqual([
      `${((100 * videos[0].likes) / videos[0].views).toFixed(1)}%`,
    ]);
    expect(await card.getByRole('link', { name: /on YouTube/ }).getAttribute('href')).toBe(
      `https://www.youtube.com/watch?v=${videos[0].id}`,
    );
    await page.press('7 days');
    await page.getByLabel('Published in the period').check();
    expect(await card.innerText()).toContain('No video matches.');
  });

  test('a video opens with its curves beside the typical ones, and its comments, all as text', async () => {
    const page = await open();
    await page.card('Outliers').getByRole('link').first().click();
    const dialog = page.getByRole('dialog');
    expect(await dialog.locator('h2').textContent()).toBe(MARKUP);
    const peers = world.channel.videos.filter((video) => video !== hit && video.seconds >= 60 && !video.privacy);

    const lastDay = addDays(dayOf(world.now()), -4);
    const inAWeek = (video) => {
      const end = video.publishedAt + 7 * DAY;
      const facts = factsOf(world).filter((fact) => fact.video === video && fact.day <= dayOf(end));
      const part = (end - Date.parse(`${dayOf(end)}T00:00-07:00`)) / DAY;
      return dayOf(end) > lastDay ? [] : sumOf(facts, ({ day, views }) => (day < dayOf(end) ? views : views * part));
    };
    await page.press('First week', dialog);
    await page.chart('Growth').press('End');
    const [, own, typical] = (await page.tooltip('Growth'))
      .match(/^After 7 days This video (\S+) Typical (\S+)$/)
      .map(numberIn);
    expect(own / inAWeek(hit)).toBeCloseTo(1, 2);
    expect(typical / median(peers.flatMap(inAWeek))).toBeCloseTo(1, 2);

    await page.chart('Retention').press('End');
    const atEnd = (video) => Math.round(100 * retentionOf(video, 1));
    const watched = peers.filter(({ publishedAt }) => dayOf(publishedAt) <= lastDay);
    expect(await page.tooltip('Retention')).toContain(
      `This video ${atEnd(hit)}% Typical ${median(watched.map(atEnd))}%`,
    );
    expect(await page.card('Traffic').innerText()).toMatch(/Browse features\s+3[789]\.\d%/);
    for (const name of ['Most liked comments', 'Unanswered comments'])
      expect(await page.card(name).locator('li p').first().textContent()).toBe(`${MARKUP}?`);

    await page.goBack();
    await dialog.waitFor({ state: 'detached' });
    expect([await page.locator('img').count(), await page.locator('script').count()]).toEqual([0, 2]);
  });

  test('channels stand side by side, and each can be chosen', async () => {
    const page = await open();
    const medianOf = ({ videos }, isShort) =>
      median(
        videos
          .filter(
            ({ seconds, publishedAt, privacy }) =>
              seconds <= 180 === isShort && !privacy && publishedAt > world.now() - 90 * DAY,
          )
          .map(({ views }) => views),
      );
    for (const [format, isShort] of [
      ['Long', false],
      ['Short', true],
    ]) {
      await page.press(format, page.card('Channels'));
      expect((await page.cells('Channels', 'Median views')).sort()).toEqual(
        world.sandbox.channels.map((channel) => whole(medianOf(channel, isShort))).sort(),
      );
    }
    await page.press('Theirs', page.card('Channels'));
    expect(await page.locator('h2').innerText()).toBe('Theirs @sandbox2');
    expect(await headingsOf(page)).toEqual(['Overview', 'Videos', 'Community', 'Side by side', 'Data']);
  });

  test('it works by keyboard alone', async () => {
    const page = await open();
    const { keyboard } = page;
    const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
    for (let tabs = 0; (await focused()) !== 'Views by publishing date'; tabs++) {
      expect(tabs).toBeLessThan(50);
      await keyboard.press('Tab');
    }
    for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'ArrowLeft']) await keyboard.press(key);
    const { title, views } = world.channel.videos[2];
    expect(await page.chart('Views by publishing date').getAttribute('aria-valuetext')).toContain(whole(views));
    await keyboard.press('Enter');
    expect(await page.locator('dialog h2').textContent()).toBe(title);
    expect(await focused()).toBe('Close');
    await keyboard.press('Escape');
    await expect.poll(focused).toBe('Views by publishing date');
  });

  test('it fits a phone, answers a finger, is dark in the dark, and prints in the light', async () => {
    const page = await open(PHONE);
    await page.chart('Views').tap();
    const { x, width } = await page.getByRole('tooltip').boundingBox();
    expect([x >= 0, x + width <= 360]).toEqual([true, true]);
    const colours = () =>
      page.evaluate(() => [
        getComputedStyle(document.body).backgroundColor,
        getComputedStyle(document.querySelector('svg text')).fill,
      ]);
    const dark = await colours();
    await page.emulateMedia({ media: 'print' });
    const printed = await colours();
    expect([printed[0], dark[0] === printed[0], dark[1] === printed[1]]).toEqual(['rgb(255, 255, 255)', false, false]);
    expect([await page.getByRole('navigation').count(), await page.chart('Views').isVisible()]).toEqual([0, true]);
    await page.emulateMedia({ media: 'screen' });
    await page.card('Most viewed').getByRole('link').first().tap();
    expect(await page.getByRole('dialog').evaluate((dialog) => dialog.scrollWidth)).toBe(360);
  });

  test('its policy lets no other script run, and nothing be fetched', async () => {
    const page = await open();
    const hasRun = await page.evaluate(async () => {
      document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.hasRun = true' }));
      await fetch('data:,').then(
        () => Object.assign(window, { hasRun: true }),
        () => {},
      );
      return 'hasRun' in window;
    });
    expect(hasRun).toBe(false);
    await expect.poll(() => page.events.length).toBeGreaterThan(2);
    expect(page.events.splice(0).filter((text) => !/Content Security Policy/.test(text))).toEqual([]);
  });

  test('without scripts it still has the most viewed videos', async () => {
    const page = await open({ javaScriptEnabled: false });
    expect(await page.locator('td').allTextContents()).toEqual(expect.arrayContaining([MARKUP, '1,000,000,000']));
  });
});

test('with only a key, the first day is a full page, and later days add growth', async () => {
  const world = await openWorld({ channels: [{ videos: 30, threads: 200 }], realTime: true });
  await world.sync();
  const page = await openReport(browser, await reportOf(world));
  const charts = () => page.getByRole('slider').evaluateAll((all) => all.map((chart) => chart.ariaLabel));
  expect(await charts()).toEqual(['Uploads', 'Views by publishing date', 'Publishing days', 'Comments']);
  expect(await page.locator('main .empty, .caution').count()).toBe(0);
  await page.card('Every video').getByRole('link').first().click();
  await page.card('Among its neighbours').locator('svg').waitFor();

  for (let day = 0; day < 3; day++) {
    evolve(world.channel, world.now(), world.now() + DAY);
    world.pass(DAY);
    await world.sync({ only: ['channel', 'videos'] });
  }
  await world.rows(
    "update pipeline.resources set synced_at = '2026-01-01', started_at = '2026-01-01' where resource = 'comments'",
  );
  await reportOf(world);
  await page.reload();
  expect(await charts()).toEqual(expect.arrayContaining(['Views gained', 'Total views', 'Subscribers', 'Growth']));
  expect(await page.locator('.caution').textContent()).toContain(
    'Concerning comments: No sync has brought it up to date for more than 2 days. Run tubewell sync UC',
  );
});

test('an empty warehouse says what to do, and so does a channel with nothing in it', async () => {
  const world = await openWorld({ channels: [{ videos: 0, playlists: 0 }] });
  const page = await openReport(browser, await reportOf(world));
  expect(await page.innerText('main')).toContain('tubewell sync');
  for (const step of [() => world.register(), () => world.sync()]) {
    await step();
    await reportOf(world);
    await page.reload();
    expect(await page.innerText('main')).toContain('The channel has no public videos.');
  }
});

test("the demo runs in a home of its own, ignores the user's servers, and ends with a full report", async () => {
  const world = await openWorld({
    channels: [],
    embedded: true,
    env: { DATABASE_URL: 'postgresql://nobody@127.0.0.1:1/none' },
  });
  const { simulated, units, home } = await world.json(['demo', '--days', '1', '--out', 'demo.html']);
  expect([simulated, home, world.sandbox.calls]).toEqual([true, join(world.env.TUBEWELL_HOME, 'demo'), []]);
  expect(units.idle).toBeLessThan(units.backfill / 10);
  const page = await openReport(browser, join(world.folder, 'demo.html'));
  expect((await headingsOf(page)).join(', ')).toBe(
    'Overview, Videos, Audience, Revenue, Community, Live, Side by side, Data',
  );
  expect(await page.textContent('header')).toContain('Simulated data');
  // It opens on last month, and whether that has Super Chats or the stream depends on today's date.
  await page.press('All', page.getByRole('group', { name: 'Date range' }));
  await expect.poll(() => page.locator('.chart svg').count()).toBeGreaterThan(13);
});
