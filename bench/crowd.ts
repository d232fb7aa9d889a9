import assert from 'node:assert/strict';
import { sumOf } from '../common/lists.ts';
import { DAY, HOUR } from '../common/time.ts';
import { runRound } from '../runtime/follow.ts';
import { addDiscussion, addVideo } from '../sandbox/changes.ts';
import { generateChannel } from '../sandbox/generate.ts';
import { addLateReply, catchUp, lagCounts } from '../sandbox/habits.ts';
import { isThreadShown, listedComments } from '../sandbox/model.ts';
import { Random } from '../sandbox/random.ts';
import { setDailyQuota } from '../warehouse/pipeline/settings.ts';
import { problemsAt } from '../warehouse/reporting/problems.ts';
import { applyRetention } from '../warehouse/retention.ts';
import { withSimulatedTime } from './simulated-time.ts';

const FULL_SIZE = { channels: 5000, budget: 10_000 };
const CHANNELS = Number(process.env.BENCH_CHANNELS ?? 250);
const DAYS = Number(process.env.BENCH_DAYS ?? 35);
const SCALE = FULL_SIZE.channels / CHANNELS;
const SMALL = { videos: 30, threads: 60, playlists: 1, members: 0, superChats: 0 };
/** Half an hour into the quota's day, when the reserves are largest and the sweep gets least. */
const START = '2026-06-01T07:30:00Z';

/** Every video gains views, and in a day a tenth of the channels get an upload, comments, a late reply or a deletion. The counts lag by a round. */
function live(channels, random, now, step) {
  for (const channel of channels) {
    lagCounts(channel);
    for (const video of channel.videos) video.views += random.round((3 * step) / DAY);
    if (!random.chance((0.1 * step) / DAY)) continue;
    const [at, thread] = [now - HOUR, random.pick(channel.threads.filter(isThreadShown))];
    random.pick([
      () => addDiscussion(channel, addVideo(channel, at), at, now),
      () => addDiscussion(channel, channel.videos.at(-1), at, now),
      () => addLateReply(channel, thread.video, at),
      () => Object.assign(thread, { isHidden: true }),
    ])();
  }
}

const channelsAt = (now) => Array.from({ length: CHANNELS }, (_, seed) => generateChannel({ seed, now, ...SMALL }));

const month = (step) =>
  withSimulatedTime(START, channelsAt, async ({ clock, sandbox, engine, pool }) => {
    const { db } = engine.session;
    const { channels } = sandbox;
    const [random, channelIds] = [new Random('crowd'), channels.map(({ id }) => id)];
    const look = async () => {
      const { round, runs } = await runRound(engine, { channelIds, withFollowed: false });
      assert.deepEqual(
        [round, ...runs].filter(({ status }) => status === 'failed'),
        [],
      );
      return [round, ...runs].filter(({ status }) => status === 'paused').length;
    };
    // All are loaded on one day, so that all sweeps fall due together.
    await setDailyQuota(db, 1_000_000);
    await look();
    await setDailyQuota(db, FULL_SIZE.budget / SCALE);
    clock.now += DAY - step;
    const figures = { unitsByDay: [], paused: 0, problems: 0 };
    for (let day = 1; day <= DAYS; day++) {
      const before = sandbox.units;
      for (let passed = 0; passed < DAY; passed += step) {
        clock.now += step;
        live(channels, random, clock.now, step);
        figures.paused += await look();
        figures.problems += (await problemsAt(db, new Date(clock.now))).length;
      }
      figures.unitsByDay.push((sandbox.units - before) * SCALE);
      sandbox.calls.length = 0;
      console.error(`Day ${day}: ${figures.unitsByDay.at(-1)} units at full size`);
    }
    const storedIds = async () =>
      new Set(
        (await pool.query('select comment_id from youtube.comments where removed_at is null')).rows.map(
          ({ comment_id }) => comment_id,
        ),
      );
    // One more round, once the counts have caught up.
    for (const channel of channels) catchUp(channel);
    clock.now += step;
    await look();
    const stored = await storedIds();
    const listed = new Set(channels.flatMap(({ threads }) => listedComments(threads).map(({ id }) => id)));
    await applyRetention(db, new Date(clock.now), true);
    return {
      unitsADay: sumOf(figures.unitsByDay, Number) / DAYS,
      mostUnitsADay: Math.max(...figures.unitsByDay),
      paused: figures.paused,
      problems: figures.problems,
      comments: listed.size,
      missing: [...listed].filter((id) => !stored.has(id)).length,
      notMarked: [...stored].filter((id) => !listed.has(id)).length,
      lostToRetention: stored.size - (await storedIds()).size,
    };
  });

/** Many small channels that live, kept by the look-out on the default quota. A smaller crowd gets its share of that, and its units are scaled up. */
export async function crowd() {
  const figures = {};
  for (const hours of (process.env.BENCH_HOURS ?? '6,24').split(','))
    figures[`${CHANNELS} channels, every ${hours} h`] = await month(hours * HOUR);
  return figures;
}
