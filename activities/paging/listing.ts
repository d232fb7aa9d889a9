import { crc32 } from 'node:zlib';
import type { Page } from '../../schema/page.ts';
import type { Cursor, Paging } from '../../warehouse/pipeline/cursors.ts';
import type { CallOptions, Params, ViewedPage } from '../../youtube/client.ts';
import { hasReason, skip, YouTubeError } from '../../youtube/errors.ts';
import type { MethodName } from '../../youtube/methods.ts';
import {
  gapOf,
  merge,
  type PageResult,
  type Reader,
  type ReaderSpec,
  type Reading,
  reader,
  refusalOf,
} from './reader.ts';

/** 50 million threads. */
const MAX_PAGES = 500_000;
const MAX_EMPTY_PAGES = 50;
const MAX_RESTARTS = 2;
const RECENT_TOKENS = 32;

const START: Paging = { token: undefined, pages: 0, emptyPages: 0, restarts: 0, recent: [], anchor: undefined };

/** Only `finished` proves that what was not listed is not there. */
export type Ending = 'finished' | 'stopped' | 'cutShort';

/** `stop` ends the listing early, on purpose. */
export type Followed<State> = PageResult<State> & { stop?: boolean };

export interface ListingSpec<State> extends Omit<ReaderSpec<State>, 'read' | 'giveUp'> {
  method: MethodName;
  params(cursor: Cursor<State>, reading: Reading): Params;
  options?: CallOptions;
  /** Refusals by which YouTube says that the listing is empty. */
  emptyOn?: string[];
  load(page: ViewedPage, cursor: Cursor<State>, reading: Reading): Promise<Followed<State> & { state: State }>;
  end?(cursor: Cursor<State>, ending: Ending, reading: Reading, refusal?: YouTubeError): Promise<PageResult<State>>;
  /** Takes the place of the default handling of a refusal. */
  onRefusal?(cursor: Cursor<State>, error: YouTubeError, reading: Reading): Promise<PageResult<State> | undefined>;
}

function advance(paging: Paging, page: Page, token: string): Paging | YouTubeError {
  const cutShort = (reason: string, why: string) =>
    skip(reason, `The listing was cut short after ${paging.pages + 1} pages: ${why}.`);
  const digest = crc32(token);
  const pages = paging.pages + 1;
  const emptyPages = page.items.length === 0 ? paging.emptyPages + 1 : 0;
  if (token === paging.anchor || paging.recent.includes(digest))
    return cutShort('tokenLoop', 'YouTube repeated a page token');
  if (emptyPages > MAX_EMPTY_PAGES) return cutShort('emptyPages', `${emptyPages} pages in a row were empty`);
  if (pages >= MAX_PAGES) return cutShort('tooManyPages', 'that is the limit');
  const anchor = (pages & (pages - 1)) === 0 ? token : paging.anchor;
  return { ...paging, token, pages, emptyPages, anchor, recent: [...paging.recent, digest].slice(-RECENT_TOKENS) };
}

/** Follows page tokens. Only a missing token finishes a listing; a short or empty page does not. */
export function listing<State>(spec: ListingSpec<State>): Reader<State> {
  return reader({
    ...spec,
    async read(cursor, reading) {
      const paging = cursor.paging ?? START;
      let page: ViewedPage;
      try {
        page = await reading.youtube.list(
          spec.method,
          { ...spec.params(cursor, reading), pageToken: paging.token },
          spec.options,
        );
      } catch (error) {
        if (hasReason(error, 'invalidPageToken') && paging.token && paging.restarts < MAX_RESTARTS)
          return { next: { ...cursor, paging: { ...START, restarts: paging.restarts + 1 } } };
        if (paging.token || !hasReason(error, ...(spec.emptyOn ?? []))) throw error;
        page = { items: [], nextToken: undefined, total: 0, isOwnView: await reading.youtube.seesPrivate(spec.method) };
      }
      const { state, stop, ...result } = await spec.load(page, cursor, reading);
      const loaded = { ...cursor, state };
      if (!page.nextToken) return merge(result, await spec.end?.(loaded, 'finished', reading));
      if (stop) return merge(result, await spec.end?.(loaded, 'stopped', reading));
      const advanced = advance(paging, page, page.nextToken);
      if (advanced instanceof YouTubeError)
        return merge({ ...result, gap: gapOf(cursor, advanced) }, await spec.end?.(loaded, 'cutShort', reading));
      return { ...result, next: { ...loaded, paging: advanced } };
    },
    async giveUp(cursor, error, reading) {
      // A listing that gave some pages is cut short, not skipped.
      const refused = cursor.paging ? { gap: gapOf(cursor, error) } : refusalOf(cursor, error);
      const own = await spec.onRefusal?.(cursor, error, reading);
      return own ?? merge(refused, await spec.end?.(cursor, 'cutShort', reading, error));
    },
  });
}

export const isFirstPage = (cursor: Cursor): boolean => !cursor.paging?.token;
