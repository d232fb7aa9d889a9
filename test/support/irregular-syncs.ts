import { Attempt } from '../../activities/attempt.ts';
import { recordChat } from '../../activities/record-chat/index.ts';
import { openCapture } from '../../activities/record-chat/open-capture.ts';
import { PACING } from '../../common/policies.ts';
import { addDays, DAY, HOUR, MINUTE } from '../../common/time.ts';
import { addVideo } from '../../sandbox/changes.ts';
import { evolve } from '../../sandbox/evolve.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { isShown } from '../../sandbox/model.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { dayOf } from '../../sandbox/watching.ts';
import { setTimeZone } from '../../warehouse/pipeline/settings.ts';
import { loadRates } from '../../warehouse/reporting/exchange-rates.ts';
import { openWorld } from './world.ts';

export const ZONE = 'Asia/Kolkata';
export const RATES = { USD: 1, EUR: 1.1, JPY: 0.0065 };
/** They take the channel across YouTube's redefinition of a view. */
const HOURS_APART = [530, 38, 2, 45, 10, 30, 6, 34, 100, 8, 21];
const FIRST_REPORT_DAY = '2026-08-22';

async function recordStream(world) {
  const video = addLiveStream(world.channel, world.now(), 8 * MINUTE, 400);
  await openCapture(world.context, { video_id: video.id, transport: 'poll', interval_seconds: 60 });
  const pacing = { ...PACING.chat, timeBoxMs: 100 };
  for (let outcome; outcome !== 'done'; ) {
    const step = await recordChat(world.context, video.id, new Attempt(new AbortController().signal, pacing));
    world.pass(step.pauseMs || 1);
    outcome = step.outcome;
  }
  return video;
}

/** Gives a long video of some weeks a title that brings it 300 more views a day, before a sync that many hours from now. */
function retitle(world, hours) {
  const video = world.channel.videos.findLast(
    ({ seconds, publishedAt }) => seconds > 180 && publishedAt < world.now() - 20 * DAY,
  );
  const days = Array.from({ length: 9 }, (_, index) => addDays(dayOf(world.now()), index));
  Object.assign(video, { title: 'A title that works', revisions: Object.fromEntries(days.map((day) => [day, 300])) });
  world.retitled = { video, from: world.now(), until: world.now() + hours * HOUR };
}

/**
 * An owner's channel that has lived for five weeks, synced at whatever hour. `seen` is what it was like at each sync,
 * taken from the sandbox and not from the warehouse.
 */
export async function livedWorld(whenFinished) {
  const world = await openWorld({
    channels: [{ videos: 9, daysApart: 11, threads: 150, members: 12, superChats: 6 }],
    owner: REVENUE_SCOPES,
    startAt: Date.parse('2026-07-25T09:00Z'),
    whenFinished,
  });
  const { channel, db } = world;
  await setTimeZone(db, ZONE);
  const rates = ['EUR', 'JPY'].map((currency) => ({ currency, rate: RATES[currency], valid_from: '2026-01-01' }));
  await loadRates(
    db,
    rates.map((rate) => ({ ...rate, to_currency: 'USD' })),
    'USD',
  );
  channel.videos[5].privacy = 'unlisted';
  channel.videos[6].likes = null;
  channel.fileExcess = 0.05;

  const seen = [];
  async function sync(isWhole = false) {
    channel.reports = channel.reports.filter(({ day }) => day >= FIRST_REPORT_DAY);
    await world.sync(isWhole ? {} : { only: ['channel', 'videos', 'members', 'super_chats'] });
    const copied = (items) => new Map(items.filter(isShown).map((item) => [item.id, { ...item }]));
    const { subscribers, videos, members } = channel;
    seen.push({ at: world.now(), subscribers, videos: copied(videos), members: copied(members) });
  }

  // The owner's past needs no more than a first and a last reading.
  await sync(true);
  for (const [index, hours] of HOURS_APART.entries()) {
    if (index === 2) retitle(world, hours);
    if (index === 3) addVideo(channel, world.now() + HOUR);
    if (index === 5) channel.videos.at(-2).title = 'A better title';
    if (index === 6) channel.members.find(isShown).level = { ...channel.levels[2] };
    if (index === 7) {
      world.stream = await recordStream(world);
      await sync();
    }
    if (index === 8) channel.videos[2].isHidden = true;
    for (let left = hours * HOUR; left > 0; left -= DAY) {
      const from = world.now();
      world.pass(Math.min(left, DAY));
      evolve(channel, from, world.now());
    }
    await sync(index === HOURS_APART.length - 1);
  }
  await world.sync({ kind: 'backfill', only: ['comments'] });
  return Object.assign(world, { seen });
}
