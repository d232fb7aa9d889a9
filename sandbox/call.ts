import { type Channel, type Item, isShown, type Json } from './model.ts';
import { Refusal } from './refusal.ts';

/** The ways in which the real API has been seen, or is suspected, to differ from its documents. */
export interface Quirks {
  /** Pages hold at most this many items, whatever was asked. */
  pageSize?: number;
  /** The uploads playlist ends after this many. */
  uploadsDepth: number;
  /** The channel-wide listing of threads ends after this many. */
  threadsDepth?: number;
  /** Pinned threads lead the channel-wide listing too. */
  pinsChannelWide?: boolean;
  /** A reply of the Analytics API ends after this many rows, without saying so. */
  analyticsRows?: number;
  /** The Analytics API gives zeros for each day asked for on which a channel or video had no views. */
  hasZeroRows?: boolean;
  /** A page token is a number of items to pass over, so a deletion between two pages shifts the rest. */
  hasOffsetTokens?: boolean;
  /** A look-up of threads by id comes in pages of this many. */
  lookupPageSize?: number;
  /** No comment in the queue for review says what its status is, and the queue lists these public threads too. */
  queueWithoutStatus?: string[];
  /** A call for statistics is refused if its videos are of several channels. */
  refusesMixedStatistics?: boolean;
  /** Raising it makes every page token that was given out expire. */
  tokenEpoch: number;
  pollingIntervalMs: number;
  /** How long a gRPC stream stays open. */
  streamMs: number;
  /** A gRPC stream is cut when that time is up, as by a proxy, and does not end in order. */
  cutsStreams?: boolean;
  /** So many of the next gRPC streams are refused for coming too soon. */
  earlyStreams?: number;
  isAllowListed: boolean;
}

export interface Grant {
  channel: Channel;
  /** Without their common prefix, such as `youtube.readonly`. */
  scopes: string[];
  isRevoked?: boolean;
  /** The content owner that the account acts for. */
  contentOwner?: string | undefined;
  /** When it ends, as those of an app in Testing do. */
  endsAt?: number | undefined;
}

/** One request, as a method sees it. */
export interface Call {
  params: URLSearchParams;
  /** What follows the method's path. */
  rest: string;
  body: Buffer;
  contentType: string;
  grant: Grant | undefined;
  now: number;
  channels: Channel[];
  quirks: Quirks;
}

export interface Method {
  cost: number;
  bucket?: 'statistics' | 'analytics';
  /** An API key will do. */
  isPublic?: boolean;
  scopes: string[];
  answer(call: Call): Json | string | undefined;
}

export const WRITE = ['youtube', 'youtube.force-ssl'];
export const READ = ['youtube.readonly', ...WRITE, 'youtubepartner'];

export const iso = (time: number): string => new Date(time).toISOString().replace('.000Z', 'Z');

/** The channel that the token is for, or that a content partner acts for. */
export function ownChannel({ grant, params, channels }: Call): Channel {
  if (!grant) throw new Refusal(401, 'authorizationRequired', 'The request needs an OAuth token.');
  const managed = params.get('onBehalfOfContentOwnerChannel');
  if (!managed) return grant.channel;
  const channel = channels.find(
    ({ id, contentOwner }) => id === managed && contentOwner === params.get('onBehalfOfContentOwner'),
  );
  if (!channel) throw new Refusal(403, 'accountDelegationForbidden');
  return channel;
}

/** The one filter that was given. */
export function filterOf({ params }: Call, ...names: string[]): [name: string, value: string] {
  const [name, ...others] = names.filter((each) => params.has(each));
  if (!name || others.length > 0) throw new Refusal(400, name ? 'incompatibleParameters' : 'missingRequiredParameter');
  return [name, params.get(name) ?? ''];
}

export function idsIn(value: string): string[] {
  const ids = value.split(',');
  if (ids.length > 50) throw new Refusal(400, 'invalidFilters', 'At most 50 ids.');
  return ids;
}

/** A list response that holds only the parts asked for. */
export function listOf<Each extends Item>(call: Call, items: Each[], render: (item: Each) => Json, more: Json = {}) {
  const parts = call.params.get('part')?.split(',');
  if (!parts) throw new Refusal(400, 'missingRequiredParameter', 'No part was given.');
  const trimmed = (item: Each) => {
    const json = render(item);
    for (const name of Object.keys(json)) if (name !== 'id' && !parts.includes(name)) delete json[name];
    return item.tamper?.(json) ?? json;
  };
  return { kind: 'youtube#listResponse', pageInfo: { totalResults: items.length }, items: items.map(trimmed), ...more };
}

export const tokenFor = ({ quirks }: Pick<Call, 'quirks'>, position: number): string =>
  Buffer.from(`${quirks.tokenEpoch}:${position}`).toString('base64url');

export function positionIn({ params, quirks }: Pick<Call, 'params' | 'quirks'>): number | undefined {
  const token = params.get('pageToken');
  if (!token) return undefined;
  const [epoch, position] = Buffer.from(token, 'base64url').toString().split(':').map(Number);
  if (epoch !== quirks.tokenEpoch || position === undefined) throw new Refusal(400, 'invalidPageToken');
  return position;
}

export interface Paged<Each> {
  /** Oldest first. It is served newest first, and a token is usually a place in it, which new items do not move. */
  items: Each[];
  most: number;
  isListed?: (item: Each) => boolean;
  depth?: number | undefined;
  /** These come first whatever their date. */
  pinned?: Each[];
  total?: number;
}

export function pageOf<Each extends Item>(call: Call, paged: Paged<Each>, render: (item: Each) => Json): Json {
  const { items, most, isListed = isShown, depth = Infinity, pinned = [] } = paged;
  const asked = Number(call.params.get('maxResults') ?? 5);
  if (!(asked >= 0 && asked <= most))
    throw new Refusal(400, 'invalidParameter', `maxResults must be within [0, ${most}].`);
  const size = Math.min(asked, call.quirks.pageSize ?? most);
  const start = positionIn(call);
  const isOffset = call.quirks.hasOffsetTokens;
  const page = start === undefined ? pinned.filter(isListed) : [];
  const answer = (nextPageToken?: string) =>
    listOf(call, page, render, { nextPageToken, pageInfo: { totalResults: paged.total ?? page.length } });
  let passed = 0;
  let position = (isOffset ? undefined : start) ?? items.length - 1;
  for (; position >= Math.max(0, items.length - depth); position--) {
    const item = items[position] as Each;
    if (!isListed(item) || pinned.includes(item)) continue;
    if (page.length >= size) return answer(tokenFor(call, isOffset ? passed : position));
    if (!isOffset || passed++ >= (start ?? 0)) page.push(item);
  }
  return answer();
}
