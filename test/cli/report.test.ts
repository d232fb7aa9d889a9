import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fileForLabel } from '../../cli/report/files.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { addLabel } from '../../warehouse/pipeline/labels.ts';
import { browserPath, launchBrowser } from '../support/browser.ts';
import { openReport } from '../support/report-page.ts';
import { openWorld } from '../support/world.ts';

/** A report's file, and the data in it unpacked. */
function contentsOf(path) {
  const markup = readFileSync(path, 'utf8');
  const packed = markup.match(/id="data">([^<]+)/)[1];
  const data = gunzipSync(Buffer.from(packed, 'base64')).toString();
  return { all: markup.replace(packed, data), data: JSON.parse(data) };
}

describe("an agency's warehouse", () => {
  let world;
  let close;
  let browser;
  let [client, rival, sponsored] = [];
  beforeAll(async () => {
    browser = await launchBrowser();
    world = await openWorld({
      channels: [
        { videos: 24, daysApart: 6, threads: 40, title: 'The client' },
        { videos: 6, daysApart: 2, threads: 5, title: 'Another client' },
      ],
      owner: REVENUE_SCOPES,
      whenFinished: (cleanup) => {
        close = cleanup;
      },
    });
    [client, rival] = world.sandbox.channels;
    for (const [place, video] of client.videos.entries()) video.title = `Own video ${place}.`;
    for (const video of rival.videos) video.title = 'A video of another';
    for (const each of [client, rival]) await world.sync({}, each);
    sponsored = client.videos.slice(4, 7);
    const label = (name, channels, videos = []) =>
      addLabel(world.db, name, { channelIds: channels.map(({ id }) => id), videoIds: videos.map(({ id }) => id) });
    await label('Acme', [client]);
    await label('Pays late', [client]);
    await label('Bolt & Co', [rival], [client.videos[5]]);
    await label('Sponsor/1', [], sponsored);
    await label('Series', [], client.videos.slice(3, 6));
    await world.rows("update analytics.referrer_months set referrer = $1 where referrer = 'theirs-0001'", [
      rival.videos[0].id,
    ]);
  });
  afterAll(() => Promise.all([browser.close(), close()]));

  test.each([
    ['--month 2026-13', 'YYYY-MM'],
    ['--month march', 'YYYY-MM'],
    ['--month 1999-01', '2005'],
    ['--since 2026-02-30', 'a day of the calendar'],
    ['--until 01.03.2026', 'YYYY-MM-DD'],
    ['--month 2026-03 --since 2026-03-01', 'cannot be used with'],
    ['--since 2026-04-02 --until 2026-04-01', 'is after --until'],
    ['--month 2098-01', 'a period that has begun'],
    ['--month 2011-04', 'no figures, videos or comments for April 2011. What is stored lies in'],
    ['--for-client', 'which of the 2 channels'],
    ['--each-label @sandbox1', 'Name no channel'],
    ['--each-label --month 2011-04', 'No label has anything'],
    ['--out month.xlsx', '`tubewell export '],
    ['--paper letter', '--paper is for a PDF'],
  ])('%s is refused with its cause, and writes nothing', async (flags, cause) => {
    const before = readdirSync(world.folder).filter((name) => name !== 'home');
    expect(await world.run(['report', ...flags.split(' ')])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(cause),
    });
    expect(readdirSync(world.folder).filter((name) => name !== 'home')).toEqual(before);
  });

  test('the flags choose the period that the page opens on, and an unfinished one is pointed out', async () => {
    const periodOf = async (...flags) => (await world.json(['report', client.id, ...flags])).period;
    expect(await periodOf('--month', '2026-02')).toEqual({ from: '2026-02-01', until: '2026-02-28' });
    expect(await periodOf('--since', '2026-05-03')).toEqual({ from: '2026-05-03', until: '2026-06-10' });
    expect((await periodOf('--until', '2026-05-03')).until).toBe('2026-05-03');
    expect(await periodOf()).toBe(null);
    expect((await world.run(['report', client.id, '--month', '2026-05'])).stderr).toBe('');
    expect((await world.run(['report', client.id, '--month', '2026-06'])).stderr).toMatch(
      /The client does not have the whole period\. Revenue: covers 1\s?–\s?6 Jun 2026/,
    );
  });

  test("a client's file has nothing of the operator's or of other channels, and still says that its data is stale", async () => {
    const title = '<b>May</b> & more';
    const flags = ['report', '--label', 'acme', '--month', '2026-05', '--title', title];
    const secrets = [/quota/i, /\bgaps?\b/i, /tubewell (auth|sync)/, /Pays late/, /Bolt/, /A video of another/];
    const operators = contentsOf((await world.json(flags)).path).all;
    expect(secrets.filter((secret) => !secret.test(operators))).toEqual([]);

    const { path } = await world.json([...flags, '--for-client']);
    const { all } = contentsOf(path);
    // The style sheet and the charts' library have a word "gap" of their own.
    const withoutCode = all.replace(/<(style|script)>.*?<\/\1>/gs, '');
    expect([...secrets, new RegExp(rival.id), /Another client/].filter((secret) => secret.test(withoutCode))).toEqual(
      [],
    );
    expect(all).not.toMatch(/quota|No gap is known|`tubewell|tubewell sync/i);
    const page = await openReport(browser, path);
    expect([await page.title(), await page.innerText('h1'), await page.innerText('#overview > h3')]).toEqual([
      title,
      title,
      'May 2026',
    ]);
    expect(await page.innerText('.caution')).toMatch(
      /^Some data is stale: .*analytics.* last brought up to date on 10 Jun 2026/,
    );
    expect(await page.cells('Labels', 'Label')).toEqual(expect.arrayContaining(['Series', 'Sponsor/1']));
    const preview = await openReport(browser, path, { javaScriptEnabled: false });
    expect(await preview.locator('dd').first().textContent()).toBe((await page.tile('Views'))[0]);
  });

  test("each label gets a file, and a sponsor's has only the sponsor's videos", async () => {
    const { files, skipped } = await world.json([
      'report',
      '--each-label',
      '--for-client',
      '--month',
      '2026-04',
      '--out',
      'april.html',
    ]);
    expect(files.map(({ path }) => path)).toEqual(
      ['acme', 'pays-late', 'series', 'sponsor-1'].map((name) => join(world.folder, `april-${name}.html`)),
    );
    expect(skipped).toEqual([{ label: 'Bolt & Co', reason: expect.stringContaining('April 2026') }]);

    const { all, data } = contentsOf(files[3].path);
    expect([...new Set(all.match(/Own video \d+\./g))].sort()).toEqual(sponsored.map(({ title }) => title));
    const [channel] = data.channels;
    const filled = Object.keys(channel).filter((name) => Array.isArray(channel[name]) && channel[name].length > 0);
    expect(filled.sort()).toEqual(['cautions', 'onlyLabelled', 'videos', 'watching']);
    expect(channel.videos.flatMap(({ labels }) => labels)).toEqual(sponsored.map(() => 'Sponsor/1'));
    const views = await world.value(
      "select sum(views)::float8 from reporting.watch_time_daily where video_id = any ($1) and day between '2026-04-01' and '2026-04-30'",
      [sponsored.map(({ id }) => id)],
    );
    const page = await openReport(browser, files[3].path);
    expect([await page.innerText('h1'), (await page.tile('Views'))[0]]).toEqual([
      'Sponsor/1',
      views.toLocaleString('en'),
    ]);
    expect(await page.innerText('.standing')).toContain('only the 3 videos labelled Sponsor/1');
  });

  test('--no-revenue leaves no amount in the file, and videos that a label does not bring are pointed out', async () => {
    const { data } = contentsOf((await world.json(['report', client.id, '--no-revenue'])).path);
    const amounts = [];
    JSON.stringify(data, (key, value) => {
      if (/revenue|amount/i.test(key))
        amounts.push(...(typeof value === 'object' ? Object.values(value ?? {}) : [value]));
      return value;
    });
    expect([amounts, data.channels[0].watching.length > 100]).toEqual([[], true]);
    expect((await world.run(['report', '--label', 'Bolt & Co'])).stderr).toContain(
      'leaves out 1 video of other channels',
    );
  });

  test('a PDF is a real one on the chosen paper, with every channel', async () => {
    const env = { CHROME_PATH: await browserPath() };
    const pdfOf = async (...flags) =>
      readFileSync((await world.json(['report', '--out', 'Month.PDF', ...flags], env)).path, 'latin1');
    const [both, one] = [await pdfOf(), await pdfOf(client.id, '--paper', 'letter')];
    expect([
      both.slice(0, 5),
      /MediaBox \[0 0 595\.\d+ 84\d/.test(both),
      one.includes('MediaBox [0 0 612 792]'),
    ]).toEqual(['%PDF-', true, true]);
    // A PDF's outline has the headings as plain text.
    const namesIn = (pdf) =>
      ['The client', 'Another client', 'Appendix'].filter((name) => pdf.includes(`/Title (${name}`));
    expect([namesIn(both), namesIn(one)]).toEqual([
      ['The client', 'Another client', 'Appendix'],
      ['The client', 'Appendix'],
    ]);
  });

  test('without a browser that works, a PDF is refused with the way to print one', async () => {
    for (const CHROME_PATH of [join(world.folder, 'none'), process.execPath]) {
      const { code, stderr } = await world.run(['report', '--out', 'none.pdf'], { CHROME_PATH });
      expect([code, stderr, existsSync(join(world.folder, 'none.pdf'))]).toEqual([
        2,
        expect.stringContaining('Save as PDF'),
        false,
      ]);
    }
  });
});

test('a bare report of many channels has the owner first, and names those that it leaves out', async () => {
  const others = Array.from({ length: 27 }, (_, place) => ({
    videos: 1,
    threads: 0,
    playlists: 0,
    title: `A rival ${place}`,
  }));
  const world = await openWorld({
    channels: [{ videos: 3, threads: 0, title: 'Zed, the owner' }, ...others],
    owner: true,
  });
  await world.register(world.sandbox.channels.toReversed());
  await world.sync();
  const { stdout, stderr } = await world.run(['report', '--json']);
  const { path, channels, leftOut } = JSON.parse(stdout);
  const { all, data } = contentsOf(path);
  expect([channels, leftOut.length, data.channels[0].title]).toEqual([25, 3, 'Zed, the owner']);
  const handles = leftOut.map((id) => world.sandbox.channels.find((each) => each.id === id).handle).join(', ');
  expect([stderr, all]).toEqual([expect.stringContaining(handles), expect.stringContaining(handles)]);
});

test("a label's file has a safe name of its own", () => {
  const labels = ['A&B', 'A/B', '../..', '🙂', 'Ünï 東京', 'x'.repeat(100)];
  const names = labels.map((label) => fileForLabel('out/m.pdf', label, labels));
  expect(new Set(names).size).toBe(labels.length);
  expect(names.filter((name) => !/^out\/m-[\p{L}\p{N}-]{1,47}\.pdf$/u.test(name))).toEqual([]);
  expect(names[4]).toBe('out/m-ünï-東京.pdf');
});
