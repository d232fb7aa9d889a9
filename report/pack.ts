import { gzipSync } from 'node:zlib';
import type { Comment, Report, Video } from './model.ts';

/** With the page's own code, this keeps a report of up to 5,000 videos under 5 MB. Larger ones grow in step. */
const ROOM = { characters: 4_100_000, videos: 5000 };

/** What is kept of that for comments, and the most that figures by period may have unpacked, since the page must read them as it opens. */
const [FOR_COMMENTS, MOST_FIGURES] = [0.12, 0.8];
/** The packed size of random digits and commas, for each of their characters. */
const PACKED_DIGIT = 0.66;

/** Characters that would make a name or a title read in another order than it is stored. */
const OVERRIDES = /[\u202a-\u202e\u2066-\u2069]/g;

/** The comments in the order in which they are kept: every video's first, then its second, the newest and most viewed ahead. */
function commentsByWorth({ channels }: Report): Comment[] {
  const placed = channels.flatMap(({ videos }) => {
    const byViews = videos.toSorted((a, b) => (b.views ?? 0) - (a.views ?? 0));
    const viewsPlace = new Map<Video, number>(byViews.map((video, place) => [video, place]));
    return videos.flatMap((video, agePlace) => {
      const place = Math.min(agePlace, viewsPlace.get(video) ?? agePlace);
      const lists = [video.mostLiked, video.unanswered];
      // The leading videos keep all of theirs before the others keep any.
      return lists.flatMap((list) => list.map((comment, rank) => ({ comment, rank: place < 100 ? -1 : rank, place })));
    });
  });
  return placed.sort((a, b) => a.rank - b.rank || a.place - b.place).map(({ comment }) => comment);
}

function packed(report: Report, leftOut: Comment[]): string {
  const dropped = new Set<unknown>(leftOut);
  const kept = (comments: Comment[]) => comments.filter((comment) => !dropped.has(comment));
  const channels = report.channels.map((channel) => ({
    ...channel,
    videos: channel.videos.map((each) => ({
      ...each,
      mostLiked: kept(each.mostLiked),
      unanswered: kept(each.unanswered),
    })),
  }));
  return gzipSync(JSON.stringify({ ...report, channels }).replace(OVERRIDES, ' ')).toString('base64');
}

const mostFor = ({ channels }: Report, room: typeof ROOM) =>
  room.characters * Math.max(1, channels.flatMap(({ videos }) => videos).length / room.videos);

/** How many characters of the videos' earnings fit beside the rest of a report, before they are packed. */
export function roomForEarnings(report: Report): number {
  const most = mostFor(report, ROOM);
  const left = most * (1 - FOR_COMMENTS) - packed(report, commentsByWorth(report)).length;
  return Math.min(left / PACKED_DIGIT, most * MOST_FIGURES);
}

/** The report as gzipped JSON in base64, which no text in it can break out of. Comments give way to its size. */
export function pack(report: Report, room = ROOM): string {
  const most = mostFor(report, room);
  const comments = commentsByWorth(report);
  let text = packed(report, []);
  if (text.length <= most) return text;
  const bare = packed(report, comments).length;
  for (let count = comments.length; count > 0 && text.length > most; ) {
    count = Math.max(0, Math.floor((count * 0.98 * (most - bare)) / Math.max(1, text.length - bare)));
    text = packed(report, comments.slice(count));
  }
  return text;
}
