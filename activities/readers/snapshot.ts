import type { z } from 'zod';
import { type Page, parseItems } from '../../schema/page.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { type Rows, specOf, type TableName } from '../../warehouse/youtube/tables.ts';
import { removeUnseen, type Scope } from '../../warehouse/youtube/upsert.ts';
import { type ListingSpec, listing } from './listing.ts';
import { mergeSteps, noting, type Reader, type Reading, type Step } from './reader.ts';

export interface Seen {
  seen?: string[];
  /** An item without an id was rejected, so any stored row might be that item. */
  isUnsure?: boolean;
}

export interface SnapshotSpec<Name extends TableName, Parsed, State extends Seen>
  extends Omit<ListingSpec<State>, 'load'> {
  table: Name;
  schema: z.ZodType<Parsed>;
  /** The column that the cursor's subject fills. Without it, the listing covers the whole channel. */
  subjectColumn?: Scope['column'];
  /** Changes an item before anything else sees it. */
  redact?(item: unknown): unknown;
  toRows(parsed: Parsed[], cursor: Cursor<State>, channelId: string): Rows[Name][];
  /** Further work that a page's rows call for. */
  follow?(
    rows: Rows[Name][],
    page: Page,
    cursor: Cursor<State>,
    reading: Reading,
  ): Promise<Step<State> & { stop?: boolean }>;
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
      const { rows: parsed, rejected } = parseItems(
        spec.schema,
        spec.redact ? page.items.map(spec.redact) : page.items,
      );
      const rows = spec.toRows(parsed, cursor, reading.channelId);
      const seen = [
        ...(cursor.state.seen ?? []),
        ...rows.map((row) => String(row[key])),
        ...rejected.flatMap(({ id }) => id ?? []),
      ];
      const isUnsure = cursor.state.isUnsure || rejected.some(({ id }) => !id);
      const followed = await spec.follow?.(rows, page, cursor, reading);
      return { ...followed, rows: { [table]: rows }, rejected, state: { ...cursor.state, seen, isUnsure } };
    },
    async end(cursor, ending, reading, refusal) {
      const own = (await spec.end?.(cursor, ending, reading, refusal)) ?? {};
      if (ending !== 'finished' || cursor.state.isUnsure) return own;
      const { channelId, context } = reading;
      const scope: Scope = {
        table,
        column: subjectColumn ?? 'channel_id',
        value: subjectColumn ? cursor.subject : channelId,
      };
      const readWhole = cursor.subject ? [] : [noting(channelId, spec.resource, { read_whole_at: context.now() })];
      return mergeSteps(
        { effects: [(trx, now) => removeUnseen(trx, scope, cursor.state.seen ?? [], now), ...readWhole] },
        own,
      );
    },
  });
}
