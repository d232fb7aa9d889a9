// What is not known, what is typed, what the address keeps, and the page on a phone and on paper.

import { afterAll, beforeAll, expect, test } from 'vitest';
import { DAY } from '../../common/time.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { addLabel } from '../../warehouse/pipeline/labels.ts';
import { launchBrowser } from '../support/browser.ts';
import { openReport, plainly, reportOf } from '../support/report-page.ts';
import { openWorld } from '../support/world.ts';

const LONG_TITLE =
  'We dug a well by hand through eleven metres of wet clay, and this is all that went wrong on the way';
const CURRENCIES = ['AUD', 'BRL', 'CAD', 'CHF', 'EUR', 'GBP', 'INR', 'JPY', 'KRW', 'MXN', 'TWD', 'USD'];
const whole = (number) => Math.round(number).toLocaleString('en');
const numberIn = (text) => Number(text.replace(/[^\d.]/g, ''));

let browser;
let world;
let close;
let path;
beforeAll(async () => {
  browser = await launchBrowser();
  world = await openWorld({
    channels: [
      { videos: 46, daysApart: 4, threads: 30, superChats: 60, title: 'Ours' },
      { videos: 14, threads: 0, title: 'Busy' },
      { videos: 14, threads: 0, title: 'Resting' },
    ],
    owner: REVENUE_SCOPES,
    whenFinished: (cleanup) => {
      close = cleanup;
    },
  });
  const [ours, busy, resting] = world.sandbox.channels;
  for (const [place, video] of ours.videos.entries()) video.title = `Pump number ${place}`;
  Object.assign(ours.videos[3], { title: LONG_TITLE, views: 2.9e10, seconds: 900 });
  ours.videos[4].title = 'Don’t dig here – Søren’s “Straße”';
  ours.videos[5].title = 'The box';
  for (const video of busy.videos) video.views = video.seconds <= 180 ? 9e8 : 10;
  for (const video of resting.videos) video.publishedAt -= 200 * DAY;
  for (const each of world.sandbox.channels) await world.sync({}, each);
  await addLabel(world.db, 'Rivals', { channelIds: [busy.id, resting.id], videoIds: [] });
  for (const table of ['channel_days', 'video_days'])
    await world.rows(
      `update analytics.${table} set subscribers_lost = null where day between '2026-03-10' and '2026-03-20'`,
    );
  await world.rows('update youtube.super_chat_events set currency = ($1::text[])[1 + abs(hashtext(event_id)) % 12]', [
    CURRENCIES,
  ]);
  path = await reportOf(world);
});
afterAll(() => Promise.all([browser.close(), close()]));

const open = (options) => openReport(browser, path, options);
const heading = async (page) => plainly(await page.innerText('#overview > h3'));

test('losses that are not known are not taken for none', async () => {
  const page = await open();
  await page.show({ key: '2026-03', from: '2026-03-01' });
  const gained = await world.value(
    "select subscribers_gained from reporting.channel_monthly where month = '2026-03-01' and views > 0",
  );
  expect(await page.tile('New subscribers')).toEqual([]);
  expect((await page.tile('Subscribers gained')).slice(0, 2)).toEqual([
    `+${whole(gained)}`,
    'Gains only, since those lost are not known.',
  ]);
  expect(await page.card('Subscribers gained').innerText()).toContain('Gains only');
  expect((await page.ranking('Most subscribers')).map(([title]) => title)).not.toContain(LONG_TITLE);

  await page.show({ key: '2026-04', from: '2026-04-01' });
  expect((await page.tile('New subscribers'))[1]).toMatch(/^Mar 2026 \+[\d,]+ in 20 of 31 days$/);
});

test('a preset has only known days, and a period that has fewer says which', async () => {
  const page = await open();
  await page.press('7 days');
  expect(await heading(page)).toBe('31 May – 6 Jun 2026');
  expect(await page.locator('.covers').count()).toBe(0);
  await page.show({ key: '2026-06', from: '2026-06-01' });
  expect((await page.tile('Views')).slice(1, 3)).toEqual([
    expect.stringMatching(/^Covers 1 ?– ?7 Jun 2026\.$/),
    expect.stringMatching(/^1 ?– ?7 May 2026 .*%$/),
  ]);
  expect((await page.tile('Revenue'))[1]).toMatch(/^Covers 1 ?– ?6 Jun 2026\.$/);
});

test.each(['2026-06-09..2026-06-10', '2025-01-02..2025-01-30'])(
  '%s, which has no figures of the owner, says so',
  async (key) => {
    const page = await open();
    await page.show({ key, from: key.slice(0, 10) });
    expect(await page.tile('Views')).toEqual(['–', 'No figures for these days.']);
    expect(await page.innerText('#overview')).toContain("There are no owner's figures for these days.");
    expect(await page.card('Most viewed').innerText()).toContain('no figures of single videos');
  },
);

test('a video whose days are not loaded yet is not taken for one that nobody watched', async () => {
  const video = world.channel.videos[20];
  await addLabel(world.db, 'Late', { channelIds: [], videoIds: [video.id] });
  const readUntil = (day) =>
    world.rows("update pipeline.analytics_reads set read_until = $2 where report = 'video_days' and subject = $1", [
      video.id,
      day,
    ]);
  await readUntil('2026-05-12');
  const whole = await reportOf(world, { month: '2026-05' }, 'unread.html');
  const part = await reportOf(world, { month: '2026-05', label: ['Late'] }, 'unread-part.html');
  await readUntil('2026-06-06');
  const page = await openReport(browser, whole);
  expect(await page.innerText('#videos')).toContain('The figures of 1 video are not all loaded yet');
  expect([await page.cells('Labels', 'Label'), await page.card('What moved').locator('q').count()]).toEqual([
    ['Latenot all loaded'],
    0,
  ]);
  expect((await (await openReport(browser, part)).tile('Views'))[1]).toMatch(/^Covers 1 ?– ?12 May 2026/);
});

test('two typed days are the period, whatever they pass through', async () => {
  const page = await open({ locale: 'en-US' });
  const typeDays = async (first, last) => {
    await page.getByLabel('First day').focus();
    await page.keyboard.type(first);
    // The calendar's button lies between the two fields.
    while ((await page.evaluate(() => document.activeElement.ariaLabel)) !== 'Last day')
      await page.keyboard.press('Tab');
    await page.keyboard.type(last);
    await page.locator('h2').click();
  };
  await typeDays('03152026', '04202026');
  expect(await heading(page)).toBe('15 Mar – 20 Apr 2026');
  await typeDays('05012026', '05312026');
  expect(await heading(page)).toBe('May 2026');
  await page.getByLabel('Last day').fill('2026-04-01');
  expect([await page.getByRole('status').innerText(), await heading(page)]).toEqual([
    'The first day is after the last.',
    'May 2026',
  ]);
});

test('the address keeps the whole view, and a bad one does no harm', async () => {
  const page = await open();
  await page.getByLabel('Label of channels').selectOption('Rivals');
  expect(await page.getByLabel('Channel', { exact: true }).locator('option').allTextContents()).toEqual([
    'Busy',
    'Resting',
  ]);
  await page.getByLabel('Channel', { exact: true }).selectOption({ label: 'Resting' });
  await page.getByLabel('Period', { exact: true }).selectOption({ label: 'Q4 2025' });
  await page.getByRole('searchbox').fill('a ');
  await page.press('Views', page.card('Every video'));
  await page.press('Long', page.card('Every video'));
  await page.press('Short', page.card('Channels'));
  await page.getByRole('link', { name: 'Videos', exact: true }).click();
  const view = async () => [
    await page.locator('h2, h3, table').allInnerTexts(),
    await page.locator('[aria-sort], [aria-pressed="true"]').allInnerTexts(),
    await page.locator('input, select').evaluateAll((all) => all.map(({ value }) => value)),
  ];
  const before = await view();
  expect(before.flat()).toEqual(
    expect.arrayContaining(['Resting @sandbox3', 'Q4 2025', 'a ', 'Views', 'Long', 'Short']),
  );
  await page.reload();
  await expect.poll(view, { timeout: 10_000 }).toEqual(before);

  await page.goto(
    `${page.url().split('#')[0]}#channel=x&period=2026-99&sort.videos=-x&page.videos=99&format=x&videos=x&video=x&label=%ff`,
  );
  await expect.poll(() => page.locator('h2').innerText()).toBe('Ours @sandbox1');
  expect(await page.card('Every video').locator('.pager span').innerText()).toBe('41–46 of 46');
});

test('a sorted table is sorted again when its figures change, and a resting channel has its medians of all time', async () => {
  const page = await open();
  await page.press('Median views', page.card('Channels'));
  const orders = [];
  for (const format of ['Long', 'Short']) {
    await page.press(format, page.card('Channels'));
    const medians = (await page.cells('Channels', 'Median views')).map(numberIn);
    expect(medians).toEqual(medians.toSorted((a, b) => b - a));
    orders.push(await page.cells('Channels', 'Channel'));
  }
  expect([orders[0].at(-1), orders[1][0]]).toEqual(['Busy', 'Busy']);
  const median = await world.value(
    "select median_views from reporting.channel_comparison where title = 'Resting' and format = 'possible_short'",
  );
  expect((await page.cells('Channels', 'Median views'))[orders[1].indexOf('Resting')]).toBe(`${whole(median)}all time`);
});

test('every currency has its top supporter', async () => {
  const page = await open();
  const tops = await world.rows(
    'select currency, max(amount)::float8 as amount from reporting.top_supporters group by 1 order by 1',
  );
  const shown = (await page.cells('Top supporters', 'Amount')).map((text) => ({
    currency: text.slice(-3),
    amount: numberIn(text),
  }));
  expect(tops.length).toBeGreaterThan(9);
  expect(shown.sort((a, b) => a.currency.localeCompare(b.currency))).toEqual(tops);
});

test('a closed video leaves the page where it was, and no step in the history', async () => {
  const page = await open();
  const link = page.card('Every video').locator('.title > a:first-child').nth(18);
  await link.scrollIntoViewIfNeeded();
  const place = () => page.evaluate(() => Math.round(scrollY));
  const before = await place();
  const closings = [
    () => page.goBack(),
    () => page.press('Close'),
    () => page.keyboard.press('Escape'),
    () => page.mouse.click(3, 3),
  ];
  for (const closeVideo of closings) {
    await link.click();
    await page.getByRole('dialog').waitFor();
    await closeVideo();
    await page.locator('dialog').waitFor({ state: 'detached' });
    expect(await place()).toBe(before);
  }
  await page.goBack();
  expect(page.url()).toBe('about:blank');
});

test("a link to another channel's video opens it, and closes on that channel", async () => {
  const page = await open();
  const [video] = world.sandbox.channels[1].videos;
  await page.goto(`${page.url()}#video=${video.id}`);
  expect(await page.innerText('dialog h2')).toBe(video.title);
  await page.press('Close');
  expect(await page.innerText('h2')).toBe('Busy @sandbox2');
});

test('a search minds no typography, and finds an id only when it is whole', async () => {
  const page = await open();
  const { videos } = world.channel;
  const found = async (text) => {
    await page.getByRole('searchbox').fill(text);
    return (await page.cells('Videos', 'Title')).map((title) => title.replace('↗', ''));
  };
  for (const text of ["don't", 'DONT', 'here - soren', '"strasse"'])
    expect(await found(text), text).toEqual([videos[4].title]);
  expect(videos.filter(({ id }) => /x/i.test(id)).length).toBeGreaterThan(1);
  expect(await found('x')).toEqual(['The box']);
  expect(await found(`https://youtu.be/${videos[9].id}?t=3`)).toEqual(['Pump number 9']);
});

/** The elements that are cut off, or that reach beyond the card that they are in. */
const cutOff = (page, selector) =>
  page.locator(selector).evaluateAll((all) =>
    all
      .filter((element) => {
        const frame = element.closest('.card, .tiles > div').getBoundingClientRect();
        return element.getBoundingClientRect().right > frame.right || element.scrollWidth > element.clientWidth + 1;
      })
      .map((element) => element.textContent),
  );

test('a phone shows whole titles beside their views, says that tables scroll, and keeps Close in sight', async () => {
  const page = await open({ viewport: { width: 390, height: 740 }, hasTouch: true });
  for (const figures of ['In the period', 'Of all time']) {
    await page.press(figures, page.card('Every video'));
    expect((await page.getByRole('table', { name: 'Videos' }).locator('th').allTextContents()).slice(0, 2)).toEqual([
      'Title',
      'Views',
    ]);
    await page.card('Every video').getByText('Scroll sideways').waitFor();
    expect(await cutOff(page, '[aria-label="Videos"] td:nth-child(-n + 2), .title a, .tiles dd')).toEqual([]);
  }
  await page.card('Most viewed').getByRole('link').first().tap();
  await page.getByRole('dialog').evaluate((dialog) => dialog.scrollTo(0, dialog.scrollHeight));
  const { y } = await page.getByRole('button', { name: 'Close' }).boundingBox();
  expect([y >= 0, await page.getByRole('dialog').evaluate((dialog) => dialog.scrollTop > 300)]).toEqual([true, true]);
});

test.each([
  ['A4', 703, 'In the period'],
  ['A4', 703, 'Of all time'],
  ['Letter', 725, 'In the period'],
])(
  'on %s, %i pixels wide, nothing is cut or tiny in a wide font, and every video is there: %s',
  async (_paper, width, figures) => {
    const page = await open();
    await page.press(figures, page.card('Every video'));
    // Where DejaVu is not installed, a monospaced font is about as wide.
    await page.evaluate(() => document.body.style.setProperty('font-family', '"DejaVu Sans", monospace'));
    await page.setViewportSize({ width, height: 1000 });
    await page.emulateMedia({ media: 'print' });
    await page.getByRole('region', { name: 'Appendix' }).waitFor();
    expect(await page.cells('Videos', 'Title')).toHaveLength(46);
    expect(await cutOff(page, 'td, th, dd, .ranking li > *, .drawing')).toEqual([]);
    const { smallest, broken } = await page.evaluate(() => ({
      smallest: Math.min(
        ...[...document.querySelectorAll('svg text, td, th, .note')].map(
          (element) => 0.75 * Number.parseFloat(getComputedStyle(element).fontSize) * (element.getScreenCTM?.().a ?? 1),
        ),
      ),
      broken: [...document.querySelectorAll('dd:not(.note)')].filter((element) => element.clientHeight > 40).length,
    }));
    expect([smallest >= 8, broken]).toEqual([true, 0]);
    await page.emulateMedia({ media: 'screen' });
    await expect.poll(async () => (await page.cells('Videos', 'Title')).length).toBe(20);
  },
);
