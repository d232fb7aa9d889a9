import type * as z from 'zod';
import { DAY, plus } from '../../common/time.ts';
import { idsOf, parseItems, type Rejection } from '../../schema/page.ts';
import type { Db } from '../../warehouse/database.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { type Rows, specOf, type TableName } from '../../warehouse/youtube/tables.ts';
import { remove } from '../../warehouse/youtube/upsert.ts';
import type { ViewedPage } from '../../youtube/client.ts';
import { type Followed, type ListingSpec, listing } from './listing.ts';
import type { Asked } from './loader.ts';
import { merge, type Reader, type Reading } from './reader.ts';

export interface Seen {
  seen?: string[];
  /** Stored rows that the listing could not have shown, or may have shown unreadably. */
  spared?: string[];
  /** An item without an id was rejected, so any stored row might be that item. */
  isUnsure?: boolean;
}

export interface SnapshotSpec<Name extends TableName, Parsed, State extends Seen>
  extends Omit<ListingSpec<State>, 'load'> {
  table: Name;
  schema: z.ZodType<Parsed>;
  /** The column that the cursor's subject fills. Without it, the listing covers the whole channel. */
  subjectColumn?: keyof Rows[Name] & string;
  /** Changes an item before anything else sees it. */
  redact?(item: unknown): unknown;
  toRows(parsed: Parsed[], cursor: Cursor<State>, channelId: string, db: Db): Rows[Name][] | Promise<Rows[Name][]>;
  /** The keys of stored rows of which the page says nothing, though it lacks them. */
  spare?(page: ViewedPage, rejected: Rejection[], reading: Reading): Promise<string[]>;
  /** Its items never have an id, so `spare` must tell which rows a rejected one may be. */
  lacksIds?: boolean;
  /** Further work that a page's rows call for. */
  follow?(rows: Rows[Name][], page: ViewedPage, cursor: Cursor<State>, reading: Reading): Promise<Followed<State>>;
}

export const ofChannel = <Row>(rows: Row[], _cursor: unknown, channel_id: string) =>
  rows.map((row) => ({ ...row, channel_id }));

/** A listing that shows all there is, so that when it finishes, stored rows that it lacked are marked removed. */
export function snapshot<Name extends TableName, Parsed, State extends Seen = Seen>(
  spec: SnapshotSpec<Name, Parsed, State>,
): Reader<State> {
  const { table, subjectColumn } = spec;
  const key = specOf(table).key as keyof Rows[Name];
  return listing<State>({
    ...spec,
    async load(page, cursor, reading) {
      const items = spec.redact ? page.items.map(spec.redact) : page.items;
      const { rows: parsed, rejected } = parseItems(spec.schema, items);
      const rows = await spec.toRows(parsed, cursor, reading.channelId, reading.db);
      const seen = [...(cursor.state.seen ?? []), ...rows.map((row) => String(row[key])), ...idsOf(rejected)];
      const spared = [
        ...new Set([...(cursor.state.spared ?? []), ...((await spec.spare?.(page, rejected, reading)) ?? [])]),
      ];
      const isUnsure = cursor.state.isUnsure || (!spec.lacksIds && rejected.some(({ id }) => !id));
      const followed = await spec.follow?.(rows, page, cursor, reading);
      return { ...followed, rows: { [table]: rows }, rejected, state: { ...cursor.state, seen, spared, isUnsure } };
    },
    async end(cursor, ending, reading, refusal) {
      const own = (await spec.end?.(cursor, ending, reading, refusal)) ?? {};
      if (ending !== 'finished') return own;
      const { subject, state } = cursor;
      const column = subjectColumn ?? ('channel_id' as keyof Rows[Name] & string);
      const value = subjectColumn ? subject : reading.channelId;
      const note = subject ? undefined : { read_whole_at: reading.context.now() };
      const kept = [...(state.seen ?? []), ...(state.spared ?? [])];
      const write = (trx: Db, now: Date) => remove(trx, table, column, state.isUnsure ? [] : [value], now, kept);
      return merge({ note, write }, own);
    },
  });
}

/** A snapshot's state as it was before its first page. */
export const unseen = <State extends Seen>(state: State): State => ({
  ...state,
  seen: [],
  spared: [],
  isUnsure: false,
});

export interface Daily extends Seen {
  isWhole: boolean;
}

/** Whether a listing that is read whole once a day is due for that. */
export const isWholeDue = ({ rereads, state: { read_whole_at }, now }: Asked): boolean =>
  rereads || !read_whole_at || plus(read_whole_at, DAY) <= now;

/** Between whole listings, a sync reads only the first page. */
export const unlessWhole = async (_rows: unknown, _page: unknown, { state }: Cursor<Daily>) => ({
  stop: !state.isWhole,
});
