import type * as z from 'zod';
import { DAY, plus } from '../../common/time.ts';
import { idsOf, parseItems, type Rejection } from '../../schema/page.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { type Rows, specOf, type TableName } from '../../warehouse/youtube/tables.ts';
import type { ViewedPage } from '../../youtube/client.ts';
import type { Followed } from './listing.ts';
import type { Asked } from './loader.ts';
import { type MarkingSpec, markingListing, type Seen } from './marking.ts';
import type { Reader, Reading } from './reader.ts';

export interface SnapshotSpec<Name extends TableName, State> extends Omit<MarkingSpec<Name, State>, 'load'> {
  /** Gives an item's row, or its rows, without the channel and the subject. */
  schema: z.ZodType<Partial<Rows[Name]> | Partial<Rows[Name]>[]>;
  /** Changes an item before anything else sees it. */
  redact?(item: unknown): unknown;
  /** Adds to a page's rows what only the warehouse knows. */
  complete?(rows: Rows[Name][], cursor: Cursor<State>, reading: Reading): Promise<Rows[Name][]>;
  /** The keys of stored rows of which the page says nothing, though it lacks them. */
  spare?(page: ViewedPage, rejected: Rejection[], reading: Reading): Promise<string[]>;
  /** Its items never have an id, so `spare` must tell which rows a rejected one may be. */
  lacksIds?: boolean;
  /** Further work that a page's rows call for. */
  follow?(rows: Rows[Name][], page: ViewedPage, cursor: Cursor<State>, reading: Reading): Promise<Followed<State>>;
}

export type Snapshot<Name extends TableName, State = Seen> = Reader<State> & SnapshotSpec<Name, State>;

export const ofChannel = <Row>(rows: Row[], channel_id: string) => rows.map((row) => ({ ...row, channel_id }));

export async function rowsIn<Name extends TableName, State>(
  { schema, redact, complete, subjectColumn }: SnapshotSpec<Name, State>,
  { items }: ViewedPage,
  cursor: Cursor<State>,
  reading: Reading,
) {
  const { rows: parsed, rejected } = parseItems(schema, redact ? items.map(redact) : items);
  const place = { channel_id: reading.channelId, ...(subjectColumn && { [subjectColumn]: cursor.subject }) };
  const rows = (parsed.flat() as object[]).map((row) => ({ ...row, ...place }) as Rows[Name]);
  return { rows: (await complete?.(rows, cursor, reading)) ?? rows, rejected };
}

/** A marking listing that stores its items in its table. */
export function snapshot<Name extends TableName, State extends Seen = Seen>(spec: SnapshotSpec<Name, State>) {
  const keyOf = (row: Rows[Name]) => String(row[specOf(spec.table).key]);
  const reader = markingListing<Name, State>({
    ...spec,
    async load(page, cursor, reading) {
      const { state, paging } = cursor;
      const { rows, rejected } = await rowsIn(spec, page, cursor, reading);
      const seen = [...(state.seen ?? []), ...rows.map(keyOf), ...idsOf(rejected)];
      const spared = [...new Set([...(state.spared ?? []), ...((await spec.spare?.(page, rejected, reading)) ?? [])])];
      const isUnsure = state.isUnsure || (!spec.lacksIds && rejected.some(({ id }) => !id));
      const total = !paging || state.total === page.total ? page.total : null;
      // A second reading opens no further work for the rows that the first one showed.
      const earlier = new Set(state.isSecondReading ? state.spared : []);
      const unfollowed = rows.filter((row) => !earlier.has(keyOf(row)));
      const followed = await spec.follow?.(unfollowed, page, cursor, reading);
      return {
        ...followed,
        rows: { [spec.table]: rows },
        rejected,
        state: { ...state, seen, spared, isUnsure, total },
      };
    },
  });
  return { ...spec, ...reader } as Snapshot<Name, State>;
}

export interface Daily extends Seen {
  isWhole: boolean;
}

/** The state for a listing that is read whole once a day, and by every backfill. */
export const daily = ({ rereads, state: { read_whole_at }, now }: Asked): Daily => ({
  isWhole: rereads || !read_whole_at || plus(read_whole_at, DAY) <= now,
});

/** Between whole listings, a sync reads only the first page. */
export const unlessWhole = async (_rows: unknown, _page: unknown, { state }: Cursor<Daily>) => ({
  stop: !state.isWhole,
});
