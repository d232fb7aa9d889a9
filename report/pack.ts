import { gzipSync } from 'node:zlib';
import type { Comment, Report, Video } from './model.ts';

/** With the page's own code, this keeps a report of up to 5,000 videos under 5 MB. Larger ones grow in step. */
const ROOM = { characters: 4_200_000, videos: 5000 };

/** The videos' earnings, before they are packed. Packed, they take about a third of the room. */
const EARNINGS = 2_600_000;

/** So many of a channel's newest videos, and of its most viewed, are the last to lose anything. */
const LEADERS = 100;

/** Characters that would make a name or a title read in another order than it is stored. */
const OVERRIDES = /[\u202a-\u202e\u2066-\u2069]/g;

const timesRoom = ({ channels }: Report, room: typeof ROOM) =>
  Math.max(1, channels.flatMap(({ videos }) => videos).length / room.videos);

export const roomForEarnings = (report: Report): number => EARNINGS * timesRoom(report, ROOM);

/** A comment, or a video for its curves of growth and retention. */
type Detail = Comment | Video;

/** What can be left out, in the order in which its kinds give way. Within a kind, what is worth most comes first. */
function detailsOf({ channels }: Report): Detail[][] {
  const placed = channels.flatMap(({ videos }) => {
    const byViews = videos.toSorted((a, b) => (b.views ?? 0) - (a.views ?? 0));
    const viewsPlace = new Map<Video, number>(byViews.map((video, place) => [video, place]));
    return videos.map((video, age) => ({ video, age, place: Math.min(age, viewsPlace.get(video) ?? age) }));
  });
  const [leaders, others] = [
    placed.filter(({ place }) => place < LEADERS),
    placed.filter(({ place }) => place >= LEADERS),
  ];
  // Every video keeps its first comment before any keeps its second.
  const commentsOf = (videos: typeof placed) =>
    videos
      .flatMap(({ video, place }) =>
        [video.mostLiked, video.unanswered].flatMap((list) => list.map((comment, rank) => ({ comment, rank, place }))),
      )
      .sort((a, b) => a.rank - b.rank || a.place - b.place)
      .map(({ comment }) => comment);
  return [commentsOf(others), others.toSorted((a, b) => a.age - b.age).map(({ video }) => video), commentsOf(leaders)];
}

function packed(report: Report, leftOut: Detail[]): string {
  const dropped = new Set(leftOut);
  const kept = (comments: Comment[]) => comments.filter((comment) => !dropped.has(comment));
  const channels = report.channels.map((channel) => ({
    ...channel,
    videos: channel.videos.map((each) => ({
      ...each,
      mostLiked: kept(each.mostLiked),
      unanswered: kept(each.unanswered),
      ...(dropped.has(each) && { growth: [], retention: [], lostCurves: true }),
    })),
  }));
  return gzipSync(JSON.stringify({ ...report, channels }).replace(OVERRIDES, ' ')).toString('base64');
}

/** The report as gzipped JSON in base64, which no text in it can break out of. Only details give way to its size, and no video does. */
export function pack(report: Report, room = ROOM): string {
  const most = room.characters * timesRoom(report, room);
  let [text, gone] = [packed(report, []), [] as Detail[]];
  for (const kind of detailsOf(report)) {
    if (text.length <= most) break;
    const without = packed(report, [...gone, ...kind]);
    for (let count = kind.length; count > 0 && text.length > most; ) {
      count = Math.max(
        0,
        Math.floor((count * 0.98 * (most - without.length)) / Math.max(1, text.length - without.length)),
      );
      text = count > 0 ? packed(report, [...gone, ...kind.slice(count)]) : without;
    }
    gone = [...gone, ...kind];
  }
  return text;
}
