import { writeChanges } from '../warehouse/batch.ts';
import { type Cursor, closeCursors, keyOf, openCursors, saveCursors } from '../warehouse/cursors.ts';
import type { Db } from '../warehouse/database.ts';
import { fillGaps } from '../warehouse/gaps.ts';
import { countProgress, underLease } from '../warehouse/runs.ts';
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
  ) {}

  /** Resolves once the page is committed. After a failed commit every later one fails, as it would skip a page. */
  write(page: ReadPage): Promise<void> {
    this.#waiting.push(page);
    this.#nextCommit ??= this.#lastCommit.then(() => {
      const pages = this.#waiting;
      this.#waiting = [];
      this.#nextCommit = undefined;
      return underLease(this.context.warehouse.db, this.channelId, this.lease, (trx) => this.#commit(trx, pages));
    });
    this.#lastCommit = this.#nextCommit;
    return this.#nextCommit;
  }

  async #commit(trx: Db, pages: ReadPage[]): Promise<void> {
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
    );

    // Only a cursor's last state in the batch is written.
    const latest = new Map<string, { cursor: Cursor; fate: 'open' | 'save' | 'close' }>();
    for (const { cursor, step } of pages) {
      latest.set(keyOf(cursor), { cursor: step.next ?? cursor, fate: step.next ? 'save' : 'close' });
      for (const opened of step.open ?? []) {
        if (latest.get(keyOf(opened))?.fate !== 'save') latest.set(keyOf(opened), { cursor: opened, fate: 'open' });
      }
    }
    const withFate = (wanted: string) =>
      [...latest.values()].filter(({ fate }) => fate === wanted).map(({ cursor }) => cursor);
    await openCursors(trx, channelId, withFate('open'));
    await saveCursors(trx, channelId, withFate('save'));
    await closeCursors(trx, channelId, withFate('close'));
    await countProgress(trx, channelId, pages.filter(({ hasFailed }) => !hasFailed).length, rows);
  }
}
