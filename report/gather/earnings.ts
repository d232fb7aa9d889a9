import { sumOf } from '../../common/lists.ts';
import { addDays } from '../../common/time.ts';
import type { Db } from '../../warehouse/database.ts';
import { daysOfVideos, earningsOf, type VideoSet } from '../../warehouse/reporting/earnings.ts';
import { overlapOf, periodsTouching, type Range, type Unit, yardsticksFor } from '../calendar.ts';
import { latestDays, PRESETS } from '../history.ts';
import type { Channel, Report } from '../model.ts';

/** An owner's video has four figures a day, and any other only its views. */
const weightOf = ({ videos, watching }: Channel) => videos.length * (watching.length > 0 ? 4 : 1);

export const videoSetOf = ({ id, videos, watching }: Channel): VideoSet => ({
  channelId: id,
  videoIds: videos.map((video) => video.id),
  isOwned: watching.length > 0,
});

/** No piece reaches across the first or last day of these, so every video's figures for them are exact. */
function exactPeriods(channel: Channel, earned: Range, opening: Range | undefined): Range[] {
  const presets = Object.values(PRESETS).map(({ days }) => latestDays(channel, days));
  return opening ? [...presets, opening, ...yardsticksFor(opening, overlapOf(opening, earned)).slice(0, 1)] : presets;
}

/** Returns how much of the room it took. */
async function addTo(db: Db, channel: Channel, room: number, opening: Range | undefined): Promise<number> {
  const set = videoSetOf(channel);
  const earned = await daysOfVideos(db, set);
  if (!earned) return 0;
  const edges = exactPeriods(channel, earned, opening).flatMap(({ from, until }) => [from, addDays(until, 1)]);
  const firstDays = (unit: Unit) =>
    [...new Set([...periodsTouching(earned, unit).map(({ from }) => from), ...edges])].sort();
  const rows = await earningsOf(db, set, { years: firstDays('year'), months: firstDays('month'), room });
  const ofVideo = new Map(rows.map(({ video_id, ...earnings }) => [video_id, earnings]));
  for (const video of channel.videos) video.earnings = ofVideo.get(video.id);
  channel.earned = earned;
  return sumOf(
    rows,
    ({ views, minutes, subscribers, revenue }) => [views, minutes, subscribers, revenue].join().length,
  );
}

/** Gives every video its earnings, in `room` characters in all. Small channels go first, and leave what they do not need to the large. */
export async function addEarnings(db: Db, { channels, opening }: Report, room: number): Promise<void> {
  const waiting = channels.filter(({ videos }) => videos.length > 0).sort((a, b) => weightOf(a) - weightOf(b));
  let left = room;
  for (const [place, channel] of waiting.entries())
    left -= await addTo(db, channel, (left * weightOf(channel)) / sumOf(waiting.slice(place), weightOf), opening);
}
