import { useEffect, useState } from 'preact/hooks';
import type { Channel, Format, Video } from '../../model.ts';

export const FORMATS: Record<Format, string> = { long: 'Long', short: 'Short', live: 'Live' };

export const titleOf = (video: Video): string => video.title || video.id;
export const hrefOf = ({ id }: Pick<Video, 'id'>): string => `#video=${encodeURIComponent(id)}`;

/** Those that anyone can watch, and whose views are known. Only they are compared with. */
export const yardsticksOf = (videos: Video[]): Video[] =>
  videos.filter(({ unwatchable, views }) => !unwatchable && views !== null);

export const VideoLink = ({ video }: { video: Video }) => (
  <a href={hrefOf(video)} title={titleOf(video)}>
    <bdi>{titleOf(video)}</bdi>
  </a>
);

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

/** The open video is in the address, so that Back closes it and a link can lead to it. */
export function useOpenVideo(channels: Channel[]) {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = () => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  const [open] = channels.flatMap((channel) =>
    channel.videos.filter((video) => hrefOf(video) === hash).map((video) => ({ channel, video })),
  );
  const close = () => {
    history.replaceState(null, '', location.href.split('#')[0]);
    setHash('');
  };
  return [open, close] as const;
}
