// Every headline and ranking of random periods, in a real browser, against SQL on the documented views.

import { afterAll, beforeAll, expect, test } from 'vitest';
import { addDays, DAY } from '../../common/time.ts';
import { earnedIn } from '../../report/earned.ts';
import { addEarnings } from '../../report/gather/earnings.ts';
import { gatherReport } from '../../report/gather/index.ts';
import { Random } from '../../sandbox/random.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';
import { addLabel } from '../../warehouse/pipeline/labels.ts';
import { launchBrowser } from '../support/browser.ts';
import { openReport, plainly, reportOf } from '../support/report-page.ts';
import { openWorld } from '../support/world.ts';

const [FIRST_DAY, LAST_DAY] = ['2024-09-01', '2026-06-10'];

/** Each figure as Postgres rounds it, so that the page's own sums and formats are no part of what is expected. */
const SHOWN = {
  views: `to_char(sum(views), 'FM999,999,999,990')`,
  minutes: `to_char(sum(minutes) / 60, 'FM999,999,999,990.0')`,
  subscribers: `case when sum(subscribers) > 0 then '+' else '' end || to_char(sum(subscribers), 'FM999,999,990')`,
  revenue: `to_char(sum(revenue), 'FM"$"999,999,990.00')`,
};
const TILES = { views: 'Views', minutes: 'Hours watched', subscribers: 'New subscribers', revenue: 'Revenue' };
const RANKINGS = {
  views: 'Most viewed',
  minutes: 'Most watched',
  subscribers: 'Most subscribers',
  revenue: 'Top earners',
};
const COLUMNS = { views: 'Views', minutes: 'Hours', subscribers: 'Subscribers', revenue: 'Revenue' };

const OF_CHANNEL = `(
  select day, views, watch_time_minutes as minutes, subscribers_gained - subscribers_lost as subscribers, estimated_revenue as revenue
  from analytics.channel_days) as days`;
const OF_VIDEOS = `(
  select video_id, video_title, day, w.views, w.watch_time_minutes as minutes, w.subscribers_gained - w.subscribers_lost as subscribers, estimated_revenue as revenue
  from reporting.watch_time_daily as w join analytics.video_days using (video_id, day)) as days`;

let browser;
let world;
let close;
let revived;
beforeAll(async () => {
  browser = await launchBrowser();
  world = await openWorld({
    channels: [{ videos: 44, daysApart: 14, threads: 0 }],
    owner: REVENUE_SCOPES,
    whenFinished: (cleanup) => {
      close = cleanup;
    },
  });
  const { videos } = world.channel;
  for (const [place, video] of videos.entries()) video.title = `Video ${place}`;
  revived = videos.find(({ seconds }) => seconds > 180);
  revived.revisions = { '2026-04-14': 83_700_000 };
  await world.sync();
  const every = (step) => videos.filter((_, place) => place % step === 1).map(({ id }) => id);
  await addLabel(world.db, 'Series', { channelIds: [], videoIds: every(4) });
  await addLabel(world.db, 'Sponsor', { channelIds: [], videoIds: every(7) });
});
afterAll(() => Promise.all([browser.close(), close()]));

/** Months, quarters, years and loose days, each with the key of the page's address and how far back the period before lies. */
async function randomPeriods(seed, count) {
  const random = new Random(seed);
  const periods = [];
  for (let place = 0; place < count; place++) {
    const day = addDays(FIRST_DAY, 60 + Math.floor(random.next() * 575));
    const [unit, format, step] =
      [
        ['month', 'YYYY-MM', '1 month'],
        ['quarter', 'YYYY-"Q"Q', '3 months'],
        ['year', 'YYYY', '1 year'],
      ][place % 6] ?? [];
    // Loose days never begin with a month, since whole months are set beside as many months.
    const [from, days] = [day.endsWith('-01') ? addDays(day, 1) : day, 1 + Math.floor(random.next() ** 2 * 200)];
    const [named] = unit
      ? await world.rows(
          `select to_char(first, $2) as key, first::date::text as from, (first + $3::interval - interval '1 day')::date::text as until
          from date_trunc($4, $1::timestamp) as first`,
          [day, format, step, unit],
        )
      : [];
    const until = addDays(from, days - 1);
    periods.push(named ? { ...named, step } : { key: `${from}..${until}`, from, until, step: `${days} days` });
  }
  return periods;
}

async function expectHeadlines(page, { key, from, until, step }) {
  for (const [metric, name] of Object.entries(TILES)) {
    const [known] = await world.rows(
      `select min(day)::text as first, max(day)::text as last from ${OF_CHANNEL} where ${metric} is not null`,
    );
    const total = async (back) =>
      (
        await world.rows(
          `select ${SHOWN[metric]} as text, sum(${metric})::float8 as value, ($1::date - $3::interval)::date::text as first from ${OF_CHANNEL}
          where day >= $1::date - $3::interval and day < least($2::date, $4::date) + 1 - $3::interval`,
          [from, until, back, known.last],
        )
      )[0];
    const [figure, ...lines] = await page.tile(name);
    const now = await total('0');
    expect(figure, `${name} of ${key}`).toBe(now.text);
    if (until > known.last) expect(lines[0], `${name} of ${key}`).toMatch(/^Covers .* Jun 2026\.$/);
    const beside = lines.filter((line) => !line.startsWith('Covers'));
    for (const [place, back] of [...new Set([step, '1 year'])].entries()) {
      const then = await total(back);
      if (then.first < known.first) continue;
      const growth = (now.value / then.value - 1).toLocaleString('en', {
        style: 'percent',
        maximumFractionDigits: 1,
        signDisplay: 'exceptZero',
      });
      const figures = then.value > 0 ? ` ${then.text} ${growth}` : ` ${then.text}`;
      expect(beside[place].slice(-figures.length), `${name} ${back} before ${key}`).toBe(figures);
    }
  }
  const uploads = await world.count(
    `reporting.video_performance where is_watchable and (published_at at time zone 'UTC')::date between '${from}' and '${until}'`,
  );
  expect((await page.tile('Videos published'))[0]).toBe(String(uploads));
}

async function expectRankings(page, { key, from, until }, among = 'true') {
  for (const [metric, name] of Object.entries(RANKINGS)) {
    const rows = await world.rows(
      `select video_title as title, ${SHOWN[metric]} as text from ${OF_VIDEOS} join youtube.videos using (video_id)
      where day between $1 and $2 and ${among}
      group by video_id, video_title, published_at having sum(${metric}) > 0 order by sum(${metric}) desc, published_at desc limit 8`,
      [from, until],
    );
    expect(await page.ranking(name), `${name} of ${key}`).toEqual(rows.map(({ title, text }) => [title, text]));
  }
}

async function expectLabelsAndLaunches(page, { from, until }) {
  for (const [metric, name] of Object.entries(COLUMNS)) {
    const totals = await world.column(
      `select coalesce(${SHOWN[metric]}, '–') from reporting.video_labels as l
      left join ${OF_VIDEOS} on days.video_id = l.video_id and day between $1 and $2
      group by label order by sum(views) desc nulls last, label`,
      [from, until],
    );
    expect(await page.cells('Labels', name)).toEqual(totals);
  }
  const launches = await world.column(
    `select concat_ws(' ', coalesce(to_char(views_first_7_days, 'FM999,999,990'), '–'), round(vs_norm_first_7_days::numeric, 1) || '×')
    from reporting.video_launch where is_watchable and (published_at at time zone 'UTC')::date between $1 and $2 order by published_at desc limit 10`,
    [from, until],
  );
  expect((await page.cells('Launches', 'First 7 days')).map(plainly)).toEqual(launches);
}

test('the headlines, rankings, labels and launches of random periods are those of SQL', async () => {
  const page = await openReport(browser, await reportOf(world));
  for (const period of await randomPeriods(28, 24)) {
    await page.show(period);
    await expectHeadlines(page, period);
    await expectRankings(page, period);
    await expectLabelsAndLaunches(page, period);
  }
});

test('a month from the menu agrees with channel_monthly, says what moved, and can be narrowed to a label', async () => {
  const page = await openReport(browser, await reportOf(world, { month: '2026-03' }));
  expect(await page.innerText('#overview > h3')).toBe('March 2026');
  await page.getByLabel('Period', { exact: true }).selectOption({ label: 'April 2026' });
  const april = { key: '2026-04', from: '2026-04-01', until: '2026-04-30' };
  const [{ views, views_month_before: before }] = await world.rows(
    "select * from reporting.channel_monthly where month = '2026-04-01'",
  );
  const of = (month) =>
    world.value(`select sum(views)::float8 from ${OF_VIDEOS} where video_id = $1 and to_char(day, 'YYYY-MM') = $2`, [
      revived.id,
      month,
    ]);
  const [whole, share] = [
    (number) => Number(number).toLocaleString('en'),
    (part) => `${(100 * part).toLocaleString('en', { minimumFractionDigits: 1, maximumFractionDigits: 1 })}%`,
  ];
  const [now, then] = [await of('2026-04'), await of('2026-03')];
  expect(await page.card('What moved').getByRole('listitem').allTextContents()).toEqual(
    expect.arrayContaining([
      `Views rose by ${share(views / before - 1)}, from ${whole(before)} in March 2026 to ${whole(views)}.`,
      expect.stringContaining(`The older video that rose most was ${revived.title}, by ${whole(now - then)} views.`),
      `${revived.title} had the most views: ${whole(now)}, which is ${share(now / views)} of all.`,
    ]),
  );
  expect((await page.ranking('Most viewed'))[0]).toEqual([revived.title, whole(now)]);

  const played = await world.rows(
    "select playback_location, sum(views) / sum(sum(views)) over () as part from reporting.playback_locations where day between '2026-04-01' and '2026-04-30' group by 1 order by 2 desc",
  );
  expect(await page.ranking('Where it was played')).toEqual(
    played.map((row) => [row.playback_location, share(row.part)]),
  );
  const sites = await world.rows(
    "select * from reporting.referrers where month = '2026-04-01' and traffic_source = 'External' order by views desc",
  );
  expect(await page.ranking('Outside sites')).toEqual(sites.map((row) => [row.referrer, whole(row.views)]));

  await page.getByLabel('Label of videos').selectOption('Sponsor');
  await expectRankings(
    page,
    april,
    "video_id in (select video_id from reporting.video_labels where label = 'Sponsor')",
  );
  expect(await page.card('Every video').innerText()).toMatch(/\d of 44 videos, labelled Sponsor/);
});

test('with too little room, old and quiet videos lose their days, and a figure that is not exact says so', async () => {
  const report = await gatherReport(world.db, await listChannels(world.db), {
    since: '2025-02-10',
    until: '2025-07-20',
  });
  const [{ videos }] = report.channels;
  const random = await randomPeriods(5, 18);
  const estimatesIn = async (period) => {
    const truth = await world.rows(
      `select video_id, sum(views)::float8 as views, sum(minutes)::float8 as minutes, sum(subscribers)::float8 as subscribers, sum(revenue)::float8 as revenue
      from ${OF_VIDEOS} where day between $1 and $2 group by 1`,
      [period.from, period.until],
    );
    const earned = earnedIn(videos, period);
    for (const { video_id, ...figures } of truth) {
      const found = earned.find(({ video }) => video.id === video_id);
      if (!found.isEstimate) expect(found).toMatchObject(figures);
    }
    return earned.filter(({ isEstimate }) => isEstimate).map(({ video }) => video.id);
  };
  const size = () =>
    JSON.stringify(videos.map(({ earnings: { waits, lengths, ...figures } = {} }) => Object.values(figures))).length;
  const [whole, months] = [size(), random.filter(({ step }) => step.includes('month'))];

  await addEarnings(world.db, report, whole / 4);
  expect([size() <= whole / 4 + 500, size() > whole / 8]).toEqual([true, true]);
  for (const period of [report.opening, ...months]) expect(await estimatesIn(period)).toEqual([]);
  const inAWeek = await estimatesIn({ from: '2026-04-10', until: '2026-04-16' });
  expect([inAWeek.length > 0, inAWeek.includes(revived.id)]).toEqual([true, false]);
  for (const period of random) await estimatesIn(period);

  await addEarnings(world.db, report, 0);
  const lastWeek = { from: '2026-05-31', until: '2026-06-06' };
  for (const period of [
    report.opening,
    lastWeek,
    { from: '2025-01-01', until: '2025-12-31' },
    { from: FIRST_DAY, until: LAST_DAY },
  ])
    expect(await estimatesIn(period)).toEqual([]);
  expect((await estimatesIn({ from: '2025-10-01', until: '2025-10-31' })).length).toBeGreaterThan(20);
});

test('with only a key, videos rank by the views that syncs saw them gain', async () => {
  const world = await openWorld({ channels: [{ videos: 12, threads: 0 }] });
  await world.sync();
  const [old] = world.channel.videos;
  for (const gain of [5000, 7000, 9000]) {
    world.pass(DAY);
    old.views += gain;
    await world.sync({ only: ['channel', 'videos'] });
  }
  const page = await openReport(browser, await reportOf(world, { since: '2026-06-12' }));
  expect(await page.ranking('Most views gained')).toEqual([[old.title, '16,000']]);
  const gained = await world.value(
    "select sum(views_gained_1d)::float8 from reporting.channel_daily where day >= '2026-06-12'",
  );
  expect((await page.tile('Views gained'))[0]).toBe(gained.toLocaleString('en'));
});
