import { claimOf, type Resource } from '../../resources/index.ts';
import type { Db } from '../../warehouse/database.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { currentKeys } from '../../warehouse/youtube/samples.ts';
import type { Rows, TableName } from '../../warehouse/youtube/tables.ts';
import { remove } from '../../warehouse/youtube/upsert.ts';
import { emptyAnswerGap, emptyAnswers } from './empty-answer.ts';
import { type ListingSpec, listing } from './listing.ts';
import { merge, type Reader, type Reading } from './reader.ts';

export interface Seen {
  /** The keys that this reading has shown. Null when no row can be marked. */
  seen?: string[] | null;
  /** Stored rows that the listing could not have shown, may have shown unreadably, or showed in its first reading. */
  spared?: string[];
  /** An item without an id was rejected, so any stored row might be that item. */
  isUnsure?: boolean;
  isSecondReading?: boolean;
  hasItems?: boolean;
  /** The total that every page has given, or null if they differ. */
  total?: number | null;
}

export interface MarkingSpec<Name extends TableName, State> extends Omit<ListingSpec<State>, 'resource'> {
  table: Name;
  /** The column that the cursor's subject fills. Without it, the listing covers the whole channel. */
  subjectColumn?: keyof Rows[Name] & string;
  /** Items come only at its head, so while its total stays the same, none can have moved to a page that was already read. */
  growsAtHead?: boolean;
  /** Whether an empty listing contradicts what is known. Without this, it does only while the channel itself is missing. */
  expectsItems?(cursor: Cursor<State>, reading: Reading): Promise<boolean>;
}

/** The pages of a second reading are smaller, so that other items are at their edges. */
const SECOND_PAGE_SIZE = 0.93;

export const keptIn = ({ seen, spared = [] }: Seen): string[] => [...(seen ?? []), ...spared];

/** A state as it was before the listing's first page. */
export const unseen = <State extends Seen>({ spared, isUnsure, isSecondReading, hasItems, total, ...state }: State) =>
  ({ ...state, seen: [] }) as Seen as State;

/**
 * A listing that shows all there is, and marks the stored rows that it lacks. A page token may be an offset: if item 3 is
 * deleted after page 1 was read, the first item of page 2 moves to page 1 unseen. So two readings must lack a row.
 */
export function markingListing<Name extends TableName, State extends Seen>(
  spec: MarkingSpec<Name, State>,
): Reader<State> {
  const { table, subjectColumn } = spec;
  const column = subjectColumn ?? ('channel_id' as keyof Rows[Name] & string);
  const mayHaveShifted = ({ paging, state }: Cursor<State>) =>
    paging && !state.isSecondReading && !(spec.growsAtHead && state.total === new Set(state.seen).size);
  async function isEmptinessInQuestion(cursor: Cursor<State>, value: string, reading: Reading): Promise<boolean> {
    const { areBelieved, isChannelInQuestion } = await emptyAnswers(cursor, reading);
    if (areBelieved) return false;
    if (isChannelInQuestion && (await currentKeys(reading.db, table, column, value)).length > 0) return true;
    return (await spec.expectsItems?.(cursor, reading)) ?? false;
  }
  return listing<State>({
    ...spec,
    resource: claimOf(`youtube.${table}`).resource as Resource,
    // A refused listing of one subject is kept for a retry. Every sync opens the channel's own listing, so that need not be.
    ...(subjectColumn && { again: unseen }),
    params(cursor, reading) {
      const params = spec.params(cursor, reading);
      return cursor.state.isSecondReading && params.maxResults
        ? { ...params, maxResults: Math.ceil(Number(params.maxResults) * SECOND_PAGE_SIZE) }
        : params;
    },
    async load(page, cursor, reading) {
      const loaded = await spec.load(page, cursor, reading);
      return page.items.length > 0 ? { ...loaded, state: { ...loaded.state, hasItems: true } } : loaded;
    },
    async end(cursor, ending, reading, refusal) {
      const { subject, state } = cursor;
      const value = subjectColumn ? subject : reading.channelId;
      const isEmpty = ending === 'finished' && !state.hasItems;
      if (isEmpty && (await isEmptinessInQuestion(cursor, value, reading)))
        return { gap: emptyAnswerGap(cursor, subjectColumn && { ...cursor, state: unseen(state) }) };
      const marks = ending === 'finished' && state.seen !== null && !state.isUnsure;
      const kept = new Set(keptIn(state));
      const stored = marks && mayHaveShifted(cursor) ? await currentKeys(reading.db, table, column, value) : [];
      if (stored.some((key) => !kept.has(key)))
        return {
          next: { ...cursor, paging: null, state: { ...unseen(state), spared: [...kept], isSecondReading: true } },
        };
      const own = await spec.end?.(cursor, ending, reading, refusal);
      const note = ending === 'finished' && !subject ? { read_whole_at: reading.context.now() } : undefined;
      const write = (trx: Db, now: Date) => remove(trx, table, column, marks ? [value] : [], now, [...kept]);
      return merge({ note, write }, own);
    },
  });
}
