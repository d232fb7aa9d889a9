import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { renderReport } from '../../report/index.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, colorScheme: 'dark' };

/** Writes the report of every channel, and gives its path. */
export async function reportOf({ db, folder }) {
  const path = join(folder, 'report.html');
  writeFileSync(path, await renderReport(db, await listChannels(db)));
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
    tile: (name) => page.locator(`dt:text-is("${name}") + dd`).last().innerText(),
    /** The cells under a heading of a table. */
    async cells(table, heading) {
      const found = page.getByRole('table', { name: table, exact: true });
      const place = (await found.locator('th').allTextContents()).indexOf(heading) + 1;
      return found.locator(`td:nth-child(${place})`).allTextContents();
    },
  });
}
