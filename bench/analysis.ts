import { readFileSync, rmSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { launchBrowser } from '../test/support/browser.ts';
import { medianOf, secondsOf, withRig } from './rig.ts';
import { fillWarehouse } from './views.ts';

const megabytesOf = (path) => statSync(path).size / 1e6;

/** Comments in each format. A tenth of them shows whether memory grows with the rows. */
export const exported = () =>
  withRig({ channels: [] }, async ({ open, run, folder }) => {
    await fillWarehouse(await open());
    const figures = {};
    for (const format of ['csv', 'jsonl', 'parquet', 'xlsx'])
      for (const rows of [100_000, 1_000_000]) {
        const measured = await run('export', `table youtube.comments limit ${rows}`, '--out', `out.${format}`);
        figures[`${format}, ${rows}`] = { ...measured, fileMb: megabytesOf(`${folder}/out.${format}`) };
      }
    return figures;
  });

/** The time from each action to the frame that shows its result, with Playwright's own delays. */
async function usePage(path) {
  const browser = await launchBrowser();
  const page = await browser.newPage();
  const button = (name) => page.getByRole('button', { name, exact: true }).first();
  const steps = {
    open: () => page.goto('about:blank').then(() => page.goto(pathToFileURL(path).href)),
    'a range': () => button('90 days').click(),
    'all days': () => button('All').click(),
    'a tooltip': () => page.getByRole('slider', { name: 'Views by publishing date' }).hover(),
    sort: () => page.getByRole('table', { name: 'Videos' }).getByRole('button', { name: 'Title' }).click(),
    search: () => page.getByRole('searchbox').fill('abc'),
    'a video': () => page.locator('.title a').first().click(),
  };
  const drawn = () =>
    page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))');
  const rounds = [];
  while (rounds.length < 3) {
    const round = {};
    for (const [name, step] of Object.entries(steps)) round[name] = await secondsOf(() => step().then(drawn));
    rounds.push(round);
  }
  await browser.close();
  const figures = {};
  for (const name of Object.keys(steps)) {
    const left = [...rounds];
    figures[name] = { seconds: await medianOf(3, () => left.pop()[name]) };
  }
  return figures;
}

const reportOf = (...scripts) =>
  withRig({ channels: [] }, async ({ open, run, folder }) => {
    await fillWarehouse(await open(), scripts.map((name) => readFileSync(`bench/${name}.sql`, 'utf8')).join(''));
    const path = `${folder}/tubewell-report.html`;
    const written = await run('report');
    const printed = await run('report', '--month', 'last', '--out', 'month.pdf');
    return {
      write: { ...written, fileMb: megabytesOf(path) },
      "a month's PDF": { ...printed, fileMb: megabytesOf(`${folder}/month.pdf`) },
      ...(await usePage(path)),
    };
  });

/** The report of an owner's 5,000 videos, whose titles and best comments are long and do not compress. */
export const report = () => reportOf('report');

/** The same with 14 years of history, which is the most that the file must make room for. */
export const oldReport = () => reportOf('report', 'report-old');

/** A million comments with their indexes, backed up and restored in each format. A tenth of them shows whether memory grows. */
export async function backup() {
  const figures = {};
  await withRig({ channels: [] }, async ({ open, run, folder, env }) => {
    const pool = await fillWarehouse(await open());
    const home = env.TUBEWELL_HOME;
    for (const comments of [1_000_000, 100_000]) {
      await pool.query(
        `delete from youtube.comments where ctid in (select ctid from youtube.comments offset ${comments})`,
      );
      for (const [format, ...flags] of [['pg_dump'], ['portable', '--portable']]) {
        const name = `${comments} comments, ${format}`;
        figures[`${name}, backup`] = {
          ...(await run('backup', '--out', 'kept', ...flags)),
          fileMb: megabytesOf(`${folder}/kept`),
        };
        env.TUBEWELL_HOME = `${folder}/restored`;
        figures[`${name}, restore`] = await run('restore', 'kept');
        rmSync(env.TUBEWELL_HOME, { recursive: true });
        env.TUBEWELL_HOME = home;
      }
    }
  });
  return figures;
}
