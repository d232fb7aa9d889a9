import { expect, test } from 'vitest';
import { HOUR } from '../../common/time.ts';
import { readBriefing } from '../../warehouse/pipeline/briefing.ts';
import { balanceOf, closeBucket, reserveUnits, TIER } from '../../warehouse/pipeline/ledger.ts';
import { pacerOf } from '../../warehouse/pipeline/request-windows.ts';
import { Wallet } from '../../warehouse/pipeline/wallet.ts';
import { sortRefusal } from '../../youtube/errors.ts';
import { RATES, TooSoon } from '../../youtube/pace.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import { openWorld } from '../support/world.ts';

const withBudget = (units, more) =>
  openWorld({ channels: [{ threads: 0 }], env: { YOUTUBE_DAILY_QUOTA: String(units) }, ...more });
const claim = (tier, least = 1) => ({ bucket: 'shared', tier, least, most: least });

test.each([
  ['2026-01-15T07:59:59Z', '2026-01-14', '2026-01-15T08:00Z', 24],
  ['2026-07-15T07:00:00Z', '2026-07-15', '2026-07-16T07:00Z', 24],
  ['2026-03-08T09:00:00Z', '2026-03-08', '2026-03-09T07:00Z', 23],
  ['2026-11-02T07:30:00Z', '2026-11-01', '2026-11-02T08:00Z', 25],
])('%s is in the quota day %s', (time, day, reset, hours) => {
  const found = quotaDay(new Date(time));
  expect([found.day, found.resetsAt, (found.resetsAt - found.startsAt) / HOUR]).toEqual([day, new Date(reset), hours]);
});

test('wallets that race for a budget spend exactly that budget', async () => {
  const { db, context } = await withBudget(500);
  const wallets = Array.from({ length: 12 }, () => new Wallet(db, context.now));
  const spendAll = async (wallet) => {
    for (;;) await wallet.payer(TIER.fresh).reserve('videos.list');
  };
  await Promise.allSettled(wallets.map(spendAll));
  expect(wallets.reduce((sum, wallet) => sum + wallet.spent, 0)).toBe(500);
  expect(await balanceOf(db, 'shared', context.now())).toMatchObject({ spent: 500, left: 0 });
});

test("what is left over goes back, and yesterday's units do not pay for today", async () => {
  const world = await withBudget(10_000);
  const wallet = new Wallet(world.db, world.context.now);
  for (let call = 0; call < 7; call++) await wallet.payer(TIER.fresh).reserve('videos.list');
  world.pass(24 * HOUR);
  await wallet.payer(TIER.fresh).reserve('captions.list');
  await wallet.close();
  expect(await world.rows('select day, units from pipeline.quota_ledger order by day')).toEqual([
    { day: '2026-06-10', units: 7 },
    { day: '2026-06-11', units: 50 },
  ]);
});

test('a backfill leaves a reserve once a schedule runs, and the sweep always leaves more', async () => {
  const world = await withBudget(1000);
  await world.register();
  const midnight = new Date('2026-06-11T07:00Z');
  const granted = async (tier, units) => (await reserveUnits(world.db, claim(tier, units), midnight)).units;
  expect([await granted(TIER.sweep, 501), await granted(TIER.sweep, 500)]).toEqual([0, 500]);
  await world.rows('update pipeline.schedules set installed_revision = revision');
  expect([
    await granted(TIER.backfill, 301),
    await granted(TIER.backfill, 300),
    await granted(TIER.fresh, 200),
  ]).toEqual([0, 300, 200]);
});

test('a backfill that only the reserve holds back looks again in an hour, and then gets more', async () => {
  const world = await withBudget(1000);
  await world.register();
  await world.rows('update pipeline.schedules set installed_revision = revision');
  const midnight = new Date('2026-06-11T07:00Z');
  await reserveUnits(world.db, claim(TIER.backfill, 800), midnight);
  const { resumeAt } = await reserveUnits(world.db, claim(TIER.backfill), midnight);
  expect([resumeAt - midnight, (await reserveUnits(world.db, claim(TIER.backfill, 8), resumeAt)).units]).toEqual([
    HOUR,
    8,
  ]);
});

test("Google's refusal closes one bucket for an hour, not for the day", async () => {
  const { db, context } = await withBudget(1000);
  const now = context.now();
  const resumeAt = await closeBucket(db, 'shared', now);
  expect(resumeAt - now).toBe(HOUR);
  expect(await reserveUnits(db, claim(TIER.fresh), now)).toEqual({ units: 0, resumeAt });
  expect((await reserveUnits(db, { ...claim(TIER.fresh), bucket: 'statistics' }, now)).units).toBe(1);
  expect((await reserveUnits(db, claim(TIER.fresh), resumeAt)).units).toBe(1);
});

test('statistics calls are paced to stay under 600 a minute, over midnight too, and none is held for later', async () => {
  const { db, context } = await withBudget(1000);
  const midnight = quotaDay(context.now()).resetsAt;
  let inFirstMinute = 0;
  for (let calls = 0; calls < 800; calls++) {
    const now = new Date(midnight - (calls < 400 ? 1 : 0));
    const { units, waitMs } = await reserveUnits(
      db,
      { bucket: 'statistics', tier: TIER.fresh, least: 1, most: 16 },
      now,
    );
    expect(units).toBe(1);
    if (waitMs < 60_000) inFirstMinute += units;
  }
  expect(inFirstMinute).toBeGreaterThan(500);
  expect(inFirstMinute).toBeLessThanOrEqual(600);
});

test('a wallet lets no statistics call go before its turn', async () => {
  const { db, context, rows } = await withBudget(1000, { realTime: true });
  const payer = new Wallet(db, context.now).payer(TIER.fresh);
  await payer.reserve('videos.batchGetStats');
  const began = Date.now();
  const CLOCK_ERROR_MS = 10;
  await rows('update pipeline.quota_ledger set turns = array_fill($1::timestamptz, array[600])', [
    new Date(began - 61_500),
  ]);
  await payer.reserve('videos.batchGetStats');
  expect(Date.now() - began + CLOCK_ERROR_MS).toBeGreaterThanOrEqual(500);
});

test.each([
  { budget: 8, own: 0, other: 0, minutesAgo: 0, allowance: 4 },
  { budget: 8, own: 4, other: 3, minutesAgo: 0, allowance: 0 },
  { budget: 8, own: 8, other: 4, minutesAgo: 0, allowance: 4 },
  { budget: 8, own: 12, other: 4, minutesAgo: 0, allowance: 0 },
  { budget: 8, own: 12, other: 4, minutesAgo: 6, allowance: 4 },
  { budget: 100, own: 12, other: 0, minutesAgo: 0, allowance: 50 },
])(
  'of $budget units, a run that spent $own gets $allowance beside one that spent $other in $minutesAgo minutes',
  async ({ budget, own, other, minutesAgo, allowance }) => {
    const world = await withBudget(budget, { channels: [{ threads: 0 }, { threads: 0 }] });
    const { channelIds } = await world.register();
    await world.rows('delete from pipeline.quota_ledger');
    const now = world.context.now();
    const run = (channel_id, units, started_at) => ({ channel_id, units, started_at, kind: 'sync', status: 'running' });
    const runs = [run(channelIds[0], own, now), run(channelIds[1], other, new Date(now - minutesAgo * 60_000))];
    await world.db.insertInto('pipeline.runs').values(runs).execute();
    const lease = { channel_id: channelIds[0], resource: 'comments' };
    expect(await readBriefing(world.db, lease, now)).toMatchObject({ allowance });
  },
);

test("workers share a minute's requests, and Google's refusal holds them all back", async () => {
  const { db, rows } = await openWorld({ channels: [] });
  const turn = () => pacerOf(db, 'reporting', RATES.reporting)(async () => {});
  const turns = await Promise.allSettled(Array.from({ length: 100 }, turn));
  expect(turns.filter(({ status }) => status === 'fulfilled')).toHaveLength(60);
  expect(turns.filter(({ reason }) => reason instanceof TooSoon)).toHaveLength(40);
  await rows("update pipeline.request_windows set sent_at = array(select unnest(sent_at) - interval '62 s')");
  await turn();
  const refused = () => Promise.reject(sortRefusal(429, 'Slow down'));
  await expect(pacerOf(db, 'reporting', RATES.reporting)(refused)).rejects.toMatchObject({ waitMs: 62_000 });
  await expect(turn()).rejects.toThrow('60 requests a minute');
  await pacerOf(db, 'analytics', RATES.analytics)(async () => {});
});
