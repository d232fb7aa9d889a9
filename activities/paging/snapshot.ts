import type * as z from 'zod';
import { DAY, plus } from '../../common/time.ts';
import { idsOf, parseItems, type Rejection } from '../../schema/page.ts';
import type { Db } from '../../warehouse/database.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { type Rows, specOf, type TableName } from '../../warehouse/youtube/tables.ts';
import type { ViewedPage } from '../../youtube/client.ts';
import type { Followed } from './listing.ts';
import type { Asked } from './loader.ts';
import { type MarkingSpec, markingListing, type Seen } from './marking.ts';
import type { Reader, Reading } from './reader.ts';

export interface SnapshotSpec<Name extends TableName, Parsed, State extends Seen>
  extends Omit<MarkingSpec<Name, State>, 'load'> {
  schema: z.ZodType<Parsed>;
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

/** A marking listing whose items are each a row of one table. */
export function snapshot<Name extends TableName, Parsed, State extends Seen = Seen>(
  spec: SnapshotSpec<Name, Parsed, State>,
): Reader<State> {
  const { table } = spec;
  const { key } = specOf(table);
  return markingListing<Name, State>({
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
      const total = !cursor.paging || cursor.state.total === page.total ? page.total : null;
      // The first reading has done what its rows call for.
      const earlier = new Set(cursor.state.isSecondReading ? cursor.state.spared : []);
      const followed = await spec.follow?.(
        rows.filter((row) => !earlier.has(String(row[key]))),
        page,
        cursor,
        reading,
      );
      return {
        ...followed,
        rows: { [table]: rows },
        rejected,
        state: { ...cursor.state, seen, spared, isUnsure, total },
      };
    },
  });
}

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
