import { codeOf } from '../../common/errors.ts';
import { writeChanges } from '../../warehouse/changes.ts';
import type { Briefing } from '../../warehouse/pipeline/briefing.ts';
import { type Cursor, type CursorMoves, cursorUpdate, keyOf } from '../../warehouse/pipeline/cursors.ts';
import { fillGaps } from '../../warehouse/pipeline/gaps.ts';
import { type Lease, underLease } from '../../warehouse/pipeline/lease.ts';
import type { Attempt } from '../attempt.ts';
import type { Context } from '../context.ts';
import type { PageResult } from './reader.ts';

export interface ReadPage {
  /** Without one, the result is the activity's own finding and not a page. */
  cursor?: Cursor;
  result: PageResult;
  /** The result is an error's record, not a page from YouTube. */
  hasFailed?: boolean;
}

const UNIQUE_VIOLATION = '23505';

/** Commits pages with their cursors. Pages that arrive during a write share the next one. */
export class PageWriter {
  #waiting: ReadPage[] = [];
  #nextCommit: Promise<void> | undefined;
  #lastCommit: Promise<void> = Promise.resolve();
  #trustsNewRows = true;

  constructor(
    private readonly context: Context,
    private readonly lease: Lease,
    private readonly attempt: Attempt,
    private readonly briefing: Briefing,
  ) {}

  /** Resolves once the page is committed. After a failed commit every later one fails, as it would skip a page. */
  write(page: ReadPage): Promise<void> {
    this.#waiting.push(page);
    this.#nextCommit ??= this.#lastCommit.then(() => {
      this.#nextCommit = undefined;
      const batch = this.#waiting.splice(0);
      return this.#commit(batch).catch((error) => this.#commitAsRepeats(batch, error));
    });
    this.#lastCommit = this.#nextCommit;
    return this.#nextCommit;
  }

  /** A first load inserts plainly, which fails if YouTube lists a thread twice. The rest of the time box then uses the upsert. */
  #commitAsRepeats(batch: ReadPage[], error: unknown): Promise<void> {
    if (!this.#trustsNewRows || codeOf(error) !== UNIQUE_VIOLATION) throw error;
    this.#trustsNewRows = false;
    return this.#commit(batch);
  }

  async #commit(batch: ReadPage[]): Promise<void> {
    const { channel_id: channelId, resource } = this.lease;
    const { gapSubjects, forgotten } = this.briefing;
    const now = this.context.now();
    const read = batch.flatMap(({ cursor, result, hasFailed }) =>
      cursor && !hasFailed ? { ...result, key: keyOf(cursor) } : [],
    );
    const finished = read.filter(({ next, gap }) => !next && !gap).map(({ key }) => key);
    const filled = [...finished, ...batch.flatMap(({ result }) => result.filled ?? [])].filter((key) =>
      gapSubjects.has(key),
    );
    const changes = batch.map(({ cursor, result }) => ({
      ...result,
      resource: cursor?.resource ?? resource,
      areNew: this.#trustsNewRows && result.areNew,
    }));
    let rows = read.reduce((sum, { streamedRows = 0 }) => sum + streamedRows, 0);
    await underLease(this.context.warehouse, this.lease, async (trx) => {
      await fillGaps(trx, channelId, filled, now);
      rows += await writeChanges(trx, channelId, changes, now, forgotten);
      return cursorUpdate(channelId, movesOf(batch), read.length, rows);
    });
    for (const { gap } of changes) if (gap) gapSubjects.add(gap.subject);
    this.attempt.pages += read.length;
    this.attempt.rows += rows;
  }
}

/** Only a cursor's last state in the batch is written. */
function movesOf(pages: ReadPage[]): CursorMoves {
  const latest = new Map<string, { cursor: Cursor; move: keyof CursorMoves }>();
  for (const { cursor, result } of pages) {
    if (cursor) latest.set(keyOf(cursor), { cursor: result.next ?? cursor, move: result.next ? 'saved' : 'closed' });
    for (const opened of result.open ?? []) {
      if (latest.get(keyOf(opened))?.move !== 'saved') latest.set(keyOf(opened), { cursor: opened, move: 'opened' });
    }
  }
  const moves: CursorMoves = { opened: [], saved: [], closed: [] };
  for (const { cursor, move } of latest.values()) moves[move].push(cursor);
  return moves;
}
