import { DAY, HOUR } from '../common/time.ts';
import { addDiscussion, addMember, addSuperChat, addVideo, viewsAt } from './changes.ts';
import { addHeldThread, addLateReply, review } from './habits.ts';
import { type Channel, isShown, isThreadShown } from './model.ts';
import { publishReports } from './reports.ts';
import { videoTitle } from './words.ts';

const VIEWS_PER_THREAD = 450;

/** Lets the time between two moments pass, up to a day or so: views, uploads, comments, deletions, members, reports. */
export function evolve(channel: Channel, from: number, to: number): void {
  const { random } = channel;
  const days = (to - from) / DAY;
  const sometime = (after = from) => random.between(Math.max(from, after), to);
  const times = (perDay: number, happen: () => void) => {
    for (let count = random.round(perDay * days); count > 0; count--) happen();
  };

  const afternoon = from - (from % DAY) + 15 * HOUR + random.below(2 * HOUR);
  const uploadAt = afternoon < from ? afternoon + DAY : afternoon;
  if (uploadAt < to && random.chance(0.3)) addVideo(channel, uploadAt);

  for (const video of channel.videos.filter(isShown)) {
    const gained = Math.round((viewsAt(video, to) - viewsAt(video, from)) * random.between(0.8, 1.2));
    video.views += gained;
    if (video.likes !== null) video.likes += random.round(gained * 0.04);
    if (channel.subscribers !== null) channel.subscribers += random.round(gained / 110);
    for (let count = random.round(gained / VIEWS_PER_THREAD); count > 0; count--)
      addDiscussion(channel, video, sometime(video.publishedAt), to);
  }

  const threads = channel.threads.filter((thread) => isThreadShown(thread) && thread.publishedAt < from);
  if (threads.length > 0) {
    times(3, () => addLateReply(channel, random.pick(threads).video, sometime()));
    times(1, () => addHeldThread(channel, random.pick(threads).video, sometime()));
    times(0.2, () => review(channel));
    times(1, () => Object.assign(random.pick(threads), { isHidden: true }));
  }
  if (channel.videos.length > 0)
    times(0.1, () => Object.assign(random.pick(channel.videos.slice(-8)), { title: videoTitle(random) }));
  if (channel.members.length > 0) {
    times(2.2, () => addMember(channel, sometime()));
    times(1.1, () => Object.assign(random.pick(channel.members), { isHidden: true }));
  }
  times(2, () => addSuperChat(channel, sometime()));
  publishReports(channel, to);
}
