import { gzipSync } from 'node:zlib';
import type { Comment, Report, Video } from './model.ts';

/** With the page's own code, this keeps a report of up to 5,000 videos under 5 MB. Larger ones grow in step. */
const ROOM = { characters: 4_000_000, videos: 5000 };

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

/** The report as gzipped JSON in base64, which no text in it can break out of. Only comments give way to its size. */
export function pack(report: Report, room = ROOM): string {
  const videos = report.channels.flatMap((channel) => channel.videos).length;
  const most = room.characters * Math.max(1, videos / room.videos);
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
