import { SetupError } from '../common/errors.ts';

/** A way of naming a channel that the API can resolve. A handle is kept without its @. */
export interface ChannelReference {
  kind: 'id' | 'handle' | 'username' | 'video';
  value: string;
}

const CHANNEL_ID = /^UC[\w-]{22}$/;
const VIDEO_ID = /^[\w-]{11}$/;
const HANDLE = /^[\p{L}\p{N}\p{M}_.·-]{1,100}$/u;
const YOUTUBE_HOST = /(^|\.)(youtube\.com|youtu\.be|youtube-nocookie\.com)$/;
const WHAT_TO_PASTE = "Paste the channel's @handle, its id (UC…), or the address of one of its videos.";

/** Takes off what copying adds: quotes, brackets, and invisible marks of direction. */
const tidy = (input: string) =>
  input
    .replace(/\p{Cf}/gu, '')
    .trim()
    .replace(/^["'“‘«<(]+|["'”’»>),;]+$/g, '')
    .replace(/^＠/, '@')
    .normalize('NFC');

function asUrl(text: string): URL | undefined {
  const url = URL.parse(/^https?:\/\//i.test(text) ? text : `https://${text.replace(/^\/\//, '')}`);
  return url && !url.username && !text.startsWith('@') && YOUTUBE_HOST.test(url.hostname) ? url : undefined;
}

function segmentsOf(url: URL): string[] {
  try {
    return url.pathname
      .split('/')
      .filter(Boolean)
      .map((segment) => decodeURIComponent(segment).normalize('NFC'));
  } catch {
    return [];
  }
}

const parameterOf = (url: URL, wanted: string) =>
  [...url.searchParams].find(([name]) => name.toLowerCase() === wanted)?.[1];

function videoIdIn(url: URL): string | undefined {
  const [first = '', second] = segmentsOf(url);
  const inPath = ['shorts', 'live', 'embed', 'v', 'e', 'watch', 'video'].includes(first.toLowerCase())
    ? second
    : undefined;
  const id = url.hostname.endsWith('youtu.be') ? first : (parameterOf(url, 'v') ?? inPath);
  return id && VIDEO_ID.test(id) && !['videoseries', 'live_stream'].includes(id) ? id : undefined;
}

function fromUrl(url: URL, text: string): ChannelReference {
  const [first = '', second = ''] = segmentsOf(url);
  const kind = first.toLowerCase();
  const videoId = videoIdIn(url);
  const uploads = parameterOf(url, 'list')?.match(/^UU([\w-]{22})$/);
  const id = kind === 'channel' ? second : (parameterOf(url, 'channel_id') ?? parameterOf(url, 'channel') ?? '');
  if (first.startsWith('@') && HANDLE.test(first.slice(1))) return { kind: 'handle', value: first.slice(1) };
  if (CHANNEL_ID.test(id)) return { kind: 'id', value: id };
  if (kind === 'user' && second) return { kind: 'username', value: second };
  if (videoId) return { kind: 'video', value: videoId };
  if (uploads) return { kind: 'id', value: `UC${uploads[1]}` };
  if (parameterOf(url, 'list'))
    throw new SetupError(`${text} is a playlist, and no channel. \`tubewell videos add\` follows a playlist's videos.`);
  const isCustom = kind === 'c' || (first && !second && !url.search);
  throw new SetupError(
    `${text} ${isCustom ? 'is a custom address, which the API cannot resolve' : 'does not name a channel'}. ${WHAT_TO_PASTE}`,
  );
}

/** Whether it is plainly meant to name a channel, as a title or a heading is not. */
export function looksLikeReference(input: string): boolean {
  const text = tidy(input);
  return /^UC[\w-]{16,30}$/.test(text) || /^@\S+$/.test(text) || (!/\s/.test(text) && asUrl(text) !== undefined);
}

/** Reads an id, a handle with or without its @, or the address of a channel, user or video. */
export function parseChannelReference(input: string): ChannelReference {
  const text = tidy(input);
  if (CHANNEL_ID.test(text)) return { kind: 'id', value: text };
  const url = asUrl(text);
  if (url) return fromUrl(url, text);
  if (/^(PL([\w-]{32}|[0-9A-F]{16})|OLAK5uy_[\w-]{33})$/.test(text))
    throw new SetupError(`${text} is a playlist's id. \`tubewell videos add\` follows a playlist's videos.`);
  if (/^UC[\w-]{16,30}$/.test(text))
    throw new SetupError(`${text} is not a whole channel id, which has 24 characters. For a handle, put @ before it.`);
  const handle = text.replace(/^@|\/$/g, '');
  if (HANDLE.test(handle)) return { kind: 'handle', value: handle };
  throw new SetupError(`"${text.slice(0, 200)}" does not name a channel. ${WHAT_TO_PASTE}`);
}

export function parseVideoReference(input: string): string {
  const text = tidy(input);
  const url = asUrl(text);
  const id = url ? videoIdIn(url) : text.match(VIDEO_ID)?.[0];
  if (!id)
    throw new SetupError(`"${text.slice(0, 200)}" does not name a video. Paste its address or its 11-character id.`);
  return id;
}

/** What `videos add` follows. */
export interface Followable {
  kind: 'video' | 'playlist';
  id: string;
}

const PLAYLIST_ID = /^(PL|UU|OLAK5uy_|FL)[\w-]{10,64}$/;

/** An address with both a video and a playlist is of the video: it is what a browser shows while one plays. */
export function parseFollowable(input: string): Followable {
  const text = tidy(input);
  const url = asUrl(text);
  const videoId = url ? videoIdIn(url) : text.match(VIDEO_ID)?.[0];
  if (videoId) return { kind: 'video', id: videoId };
  const inStudio = url && segmentsOf(url)[0] === 'playlist' ? segmentsOf(url)[1] : undefined;
  const list = url ? (parameterOf(url, 'list') ?? inStudio) : text;
  if (list && PLAYLIST_ID.test(list)) return { kind: 'playlist', id: list };
  const quoted = `"${text.slice(0, 200)}"`;
  if (url && list)
    throw new SetupError(`${quoted} is no public playlist. The API does not give mixes, Watch later or liked videos.`);
  const isChannel = /^@|^UC[\w-]{22}$/.test(text) || (url && /^(@|channel$|c$|user$)/.test(segmentsOf(url)[0] ?? ''));
  const cure = isChannel ? '`tubewell sync` loads a whole channel.' : 'Paste its address or its id.';
  throw new SetupError(`${quoted} does not name a video or a playlist. ${cure}`);
}

export const isAddress = (input: string): boolean => asUrl(tidy(input)) !== undefined;

/** Handles are the same in any case; ids are not. */
export const referenceKey = ({ kind, value }: ChannelReference): string =>
  `${kind} ${kind === 'handle' || kind === 'username' ? value.toLowerCase() : value}`;

/** A reference as a person would type it. */
export const writtenAs = ({ kind, value }: ChannelReference): string =>
  ({ id: '', handle: '@', username: 'youtube.com/user/', video: 'youtu.be/' })[kind] + value;
