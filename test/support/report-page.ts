import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { chooseSubjects } from '../../cli/report/subjects.ts';
import { gatherReport } from '../../report/gather/index.ts';
import { renderReport } from '../../report/index.ts';

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, colorScheme: 'dark' };

/** With every kind of space as one plain space. */
export const plainly = (text) => text.replace(/\s+/g, ' ').trim();

/** Writes the report of every channel, and gives its path. */
export async function reportOf({ db, folder }, wishes = {}, name = 'report.html') {
  const path = join(folder, name);
  const { subjects } = await chooseSubjects(db, { channels: [], label: wishes.label });
  writeFileSync(path, renderReport(await gatherReport(db, subjects, wishes)));
  return path;
}

/** Opens a report offline. When the test ends, it must have asked for nothing, met no error, and shown no broken figure. */
export async function openReport(browser, path, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, offline: true, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(20_000);
  const address = pathToFileURL(path).href;
  const events = [];
  page.on('request', (request) => request.url().startsWith(address) || events.push(request.url()));
  for (const name of ['dialog', 'pageerror', 'console']) page.on(name, (event) => events.push(event.text?.() ?? event));
  onTestFinished(async () => {
    const text = await page.innerText('body');
    const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    await context.close();
    expect({ events, overflow, broken: text.match(/NaN|undefined|null|Invalid|Infinity/g) }).toEqual({
      events: [],
      overflow: 0,
      broken: null,
    });
  });
  await page.goto(address);

  const card = (name) => page.getByRole('article', { name, exact: true });
  return Object.assign(page, {
    events,
    card,
    chart: (name) => page.getByRole('slider', { name, exact: true }),
    press: (name, within = page) => within.getByRole('button', { name, exact: true }).click(),
    tooltip: async (name) => (await card(name).getByRole('tooltip').innerText()).replace(/\s+/g, ' '),
    /** A headline's figure, and then each line beneath it. */
    tile: async (name) => (await page.locator(`.headlines dt:text-is("${name}") ~ dd`).allInnerTexts()).map(plainly),
    /** A ranking's lines, each as its name and its figure. */
    ranking: (name) =>
      card(name)
        .getByRole('listitem')
        .evaluateAll((items) => items.map((item) => [...item.children].map((part) => part.textContent))),
    /** Goes to a period as a shared link would. */
    async show({ key, from }) {
      await page.goto(`${address}#period=${key}`);
      await expect.poll(() => page.getByLabel('First day').inputValue()).toBe(from);
    },
    /** The cells under a heading of a table. */
    async cells(table, heading) {
      const found = page.getByRole('table', { name: table, exact: true });
      const place = (await found.locator('th').allTextContents()).indexOf(heading) + 1;
      return found.locator(`td:nth-child(${place})`).allTextContents();
    },
  });
}
