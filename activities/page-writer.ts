import type { RawBuilder } from 'kysely';
import { writeChanges } from '../warehouse/changes.ts';
import type { Db } from '../warehouse/database.ts';
import { type Cursor, type CursorMoves, cursorUpdate, keyOf } from '../warehouse/pipeline/cursors.ts';
import type { ForgottenAuthors } from '../warehouse/pipeline/forgotten-authors.ts';
import { fillGaps } from '../warehouse/pipeline/gaps.ts';
import { commitPages } from '../warehouse/pipeline/page-commit.ts';
import type { Context } from './context.ts';
import type { Step } from './readers/reader.ts';

export interface ReadPage {
  cursor: Cursor;
  step: Step;
  /** The step is an error's record, not a page from YouTube. */
  hasFailed: boolean;
}

/** Commits pages with their cursors. Pages that arrive during a write share the next one. */
export class PageWriter {
  #waiting: ReadPage[] = [];
  #nextCommit: Promise<void> | undefined;
  #lastCommit: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: Context,
    private readonly channelId: string,
    private readonly lease: number,
    /** Subjects of open gaps, which finishing their cursor fills. */
    private readonly gapSubjects: Set<string>,
    private readonly forgotten: ForgottenAuthors,
  ) {}

  /** Resolves once the page is committed. After a failed commit every later one fails, as it would skip a page. */
  write(page: ReadPage): Promise<void> {
    this.#waiting.push(page);
    this.#nextCommit ??= this.#lastCommit.then(() => {
      const pages = this.#waiting;
      this.#waiting = [];
      this.#nextCommit = undefined;
      return commitPages(this.context.warehouse, this.channelId, this.lease, (trx) => this.#write(trx, pages));
    });
    this.#lastCommit = this.#nextCommit;
    return this.#nextCommit;
  }

  async #write(trx: Db, pages: ReadPage[]): Promise<RawBuilder<unknown>> {
    const { channelId } = this;
    const now = this.context.now();
    const finished = pages
      .filter(({ step, hasFailed }) => !step.next && !step.gap && !hasFailed)
      .map(({ cursor }) => keyOf(cursor));
    await fillGaps(
      trx,
      channelId,
      finished.filter((key) => this.gapSubjects.has(key)),
      now,
    );
    const rows = await writeChanges(
      trx,
      channelId,
      pages.map(({ cursor, step }) => ({ ...step, resource: cursor.resource })),
      now,
      this.forgotten,
    );

    return cursorUpdate(channelId, movesOf(pages), {
      pages: pages.filter(({ hasFailed }) => !hasFailed).length,
      rows,
    });
  }
}

/** Only a cursor's last state in the batch is written. */
function movesOf(pages: ReadPage[]): CursorMoves {
  const latest = new Map<string, { cursor: Cursor; move: keyof CursorMoves }>();
  for (const { cursor, step } of pages) {
    latest.set(keyOf(cursor), { cursor: step.next ?? cursor, move: step.next ? 'saved' : 'closed' });
    for (const opened of step.open ?? []) {
      if (latest.get(keyOf(opened))?.move !== 'saved') latest.set(keyOf(opened), { cursor: opened, move: 'opened' });
    }
  }
  const moves: CursorMoves = { opened: [], saved: [], closed: [] };
  for (const { cursor, move } of latest.values()) moves[move].push(cursor);
  return moves;
}
