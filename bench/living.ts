import assert from 'node:assert/strict';
import { DAY, HOUR } from '../common/time.ts';
import { runChannels } from '../runtime/follow.ts';
import { addDiscussion } from '../sandbox/changes.ts';
import { evolve } from '../sandbox/evolve.ts';
import { generateChannel } from '../sandbox/generate.ts';
import { addHeldThread, addLateReply, lagCounts } from '../sandbox/habits.ts';
import { isThreadShown } from '../sandbox/model.ts';
import { withSimulatedTime } from './simulated-time.ts';

const MONTH = 30 * DAY;
/** `evergreen` is the threads of each of three old videos. The rates are for a day, beside what `evolve` brings. */
const CHANNELS = {
  small: { videos: 50, threads: 1000, evergreen: 0, lateReplies: 0, held: 0, deletions: 0 },
  medium: { videos: 200, threads: 10_000, evergreen: 0, lateReplies: 10, held: 5, deletions: 2 },
  busy: { videos: 500, threads: 25_000, evergreen: 5000, lateReplies: 60, held: 30, deletions: 6 },
};

function channelOf({ videos, threads, evergreen }, now) {
  const channel = generateChannel({ seed: 'living', now, videos, threads });
  for (const video of channel.videos.slice(0, 3))
    for (let count = 0; count < evergreen; count++)
      addDiscussion(channel, video, channel.random.between(video.publishedAt, now - DAY), now - HOUR);
  return channel;
}

const deletedIn = ({ threads }) =>
  threads.flatMap((thread) => [thread, ...thread.replies]).filter(({ isHidden }) => isHidden).length;

/** The time between two syncs. The counts show none of it until the next. */
function live(channel, rates, from, to) {
  const { random } = channel;
  lagCounts(channel);
  const threads = channel.threads.filter(isThreadShown);
  const deleted = new Map(channel.videos.map((video) => [video, deletedIn(video)]));
  const times = (perDay, happen) =>
    Array.from({ length: random.round((perDay * (to - from)) / DAY) }, () => happen(random.pick(threads)));
  evolve(channel, from, to);
  times(rates.lateReplies, ({ video }) => addLateReply(channel, video, random.between(from, to)));
  times(rates.held, ({ video }) => addHeldThread(channel, video, random.between(from, to)));
  times(rates.deletions, (thread) => Object.assign(thread, { isHidden: true }));
  const lateIn = (thread) =>
    thread.replies
      .filter(({ publishedAt }) => publishedAt >= from)
      .map((reply) => ({ ...reply, thread, deletedBefore: deleted.get(thread.video) }));
  return threads.flatMap(lateIn);
}

/** The units are the month's. The channel lives on until each of the month's late replies is found or deleted. */
const month = (rates, step) =>
  withSimulatedTime(
    '2026-06-01T16:00:00Z',
    (now) => [channelOf(rates, now)],
    async ({ clock, sandbox, engine, pool }) => {
      const [channel] = sandbox.channels;
      const sync = async () =>
        assert.equal((await runChannels(engine, [channel.id], { kind: 'sync' }))[0].status, 'done');
      await sync();
      const [firstLoad, end] = [sandbox.units, clock.now + MONTH];
      const hours = [];
      let [awaited, units, worstAloneHours] = [[], 0, 0];
      while (clock.now < end || awaited.length > 0) {
        assert(clock.now < end + MONTH, 'A reply was not found within a month.');
        clock.now += step;
        const late = live(channel, rates, clock.now - step, clock.now);
        await sync();
        if (clock.now <= end) [awaited, units] = [[...awaited, ...late], sandbox.units - firstLoad];
        const { rows } = await pool.query('select comment_id from youtube.comments where comment_id = any ($1)', [
          awaited.map(({ id }) => id),
        ]);
        const found = new Set(rows.map(({ comment_id }) => comment_id));
        for (const { publishedAt, thread, deletedBefore } of awaited.filter(({ id }) => found.has(id))) {
          hours.push((clock.now - publishedAt) / HOUR);
          // A deletion on the same video can cancel a reply out, so that its count never shows it.
          if (deletedIn(thread.video) === deletedBefore) worstAloneHours = Math.max(worstAloneHours, hours.at(-1));
        }
        awaited = awaited.filter(({ id, thread }) => !found.has(id) && isThreadShown(thread));
      }
      hours.sort((a, b) => a - b);
      const [medianHours, p95Hours] = [0.5, 0.95].map((share) => hours[Math.floor(hours.length * share)]);
      const unitsADay = units / (MONTH / DAY);
      return {
        firstLoad,
        unitsADay,
        channels: Math.floor(10_000 / unitsADay),
        lateReplies: hours.length,
        medianHours,
        p95Hours,
        worstAloneHours,
        worstHours: hours.at(-1),
      };
    },
  );

/** A month of channels that people use, read with a key. It counts units and simulated hours, so no machine changes it. */
export async function living() {
  const figures = {};
  for (const [name, rates] of Object.entries(CHANNELS))
    for (const hours of [6, 24]) figures[`${name}, every ${hours} h`] = await month(rates, hours * HOUR);
  return figures;
}
