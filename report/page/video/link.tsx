import type { Format, Video } from '../../model.ts';
import { openVideo } from '../address.ts';
import { useIsPrinting } from '../printing.ts';

export const FORMATS: Record<Format, string> = { long: 'Long', short: 'Short', live: 'Live' };

export const titleOf = (video: Video): string => video.title || video.id;

/** Those that anyone can watch, and whose views are known. Only they are compared with. */
export const yardsticksOf = (videos: Video[]): Video[] =>
  videos.filter(({ unwatchable, views }) => !unwatchable && views !== null);

export function VideoLink({ video }: { video: Video }) {
  // A PDF has no dialog to open.
  if (useIsPrinting()) return <bdi>{titleOf(video)}</bdi>;
  const onClick = (event: MouseEvent) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    openVideo(video.id);
  };
  return (
    <a href={`#video=${encodeURIComponent(video.id)}`} title={titleOf(video)} onClick={onClick}>
      <bdi>{titleOf(video)}</bdi>
    </a>
  );
}

interface Outward {
  videoId: string;
  commentId?: string;
  label?: string;
  children: string;
}

export function YouTubeLink({ videoId, commentId, label, children }: Outward) {
  const query = new URLSearchParams({ v: videoId, ...(commentId && { lc: commentId }) });
  return (
    <a
      class="outward"
      href={`https://www.youtube.com/watch?${query}`}
      target="_blank"
      rel="noreferrer"
      aria-label={label}
    >
      {children}
    </a>
  );
}
