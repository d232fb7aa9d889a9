// An id or an address can only be YouTube's, but every site has @handles. Where a file gives a sign that a handle may be another
// site's, or can be read in two ways, it is refused with both readings.

import { SetupError } from '../../common/errors.ts';
import type { CsvRow } from '../csv-file.ts';
import { isCertain, isFormula, spacedHandleIn } from './cells.ts';
import { headingOf } from './headings.ts';

export const quoted = (text: string): string => `"${text.slice(0, 60)}"`;

export class Doubt extends SetupError {
  constructor(readings: string, cure: string) {
    super(`${readings} Nothing was added. ${cure}`);
  }
}

export class OnlyOtherSites extends SetupError {
  constructor() {
    super(
      "Found no channel: the file's handles are under the heading of another site. If they are YouTube's, choose their column with --column.",
    );
  }
}

/** A handle without an address around it, and its line. */
export interface BareHandle {
  text: string;
  line: number;
  /** What to do if it is YouTube's after all. */
  vouching: string;
}

export const mayBeOf = ({ text, line, vouching }: BareHandle, sign: string): Doubt =>
  new Doubt(
    `Line ${line} has ${quoted(text)} ${sign}, so it could be a YouTube channel or an account on another site.`,
    `Take other sites' accounts out of the file, or ${vouching}.`,
  );

export function refuseSpacedHandle(text: string, line: number, taken: string[]): void {
  const spaced = spacedHandleIn(text);
  if (spaced && taken.includes(spaced.handle))
    throw new Doubt(
      `Line ${line} has ${quoted(spaced.written)}, which could be the handle ${spaced.handle} with a remark, or a channel's name. A handle has no spaces.`,
      "Write the handle as the channel's page shows it, and put any remark in brackets.",
    );
}

/** Longer text is a sentence, which may mention a site without being a heading for it. */
const MOST_WORDS = 4;

/** Follows the words that stand over or beside handles. Where one part is marked "YouTube", the other parts may be of other sites. */
export class Marks {
  #mark = headingOf('');
  #hasYouTubePart = false;
  #inOtherPart: Doubt | undefined;

  constructor(private readonly place: 'under' | 'beside') {}

  see(text: string): void {
    if (text.length > 60 || text.split(/\s+/).filter((word) => /\p{L}/u.test(word)).length > MOST_WORDS) return;
    this.#mark = headingOf(text);
    this.#hasYouTubePart ||= this.#mark.isYouTube;
    if (this.#hasYouTubePart && this.#inOtherPart) throw this.#inOtherPart;
  }

  check(handle: BareHandle): void {
    const { text, namesYouTube, isSite, isSurelyOtherSite } = this.#mark;
    if (namesYouTube || !/\p{L}/u.test(text)) return;
    const doubt = () => mayBeOf(handle, `${this.place} ${quoted(text)}`);
    if (isSite || isSurelyOtherSite || this.#hasYouTubePart) throw doubt();
    this.#inOtherPart ??= doubt();
  }
}

/** The words that may say whose a handle is: the two before it, or else one or two that are all the rest of its line. */
function markOf(text: string, start: number, end: number): string {
  const wordsIn = (part: string) => part.replace(/\[x\]/i, '').match(/[\p{L}\p{M}]+/gu) ?? [];
  const before = wordsIn(text.slice(Math.max(0, start - 40), start).replace(/^.*[@＠]\S*/s, ''));
  const after = text.length - end > 40 || /[@＠]/.test(text.slice(end)) ? [] : wordsIn(text.slice(end));
  return [...before.slice(-2), ...(after.length > 2 ? [] : after)].join(' ');
}

/** Refuses a handle that the words around it give to another site. Returns the first that stands without an address. */
export function checkBeside(marks: Marks, text: string, line: number, references: string[]): BareHandle | undefined {
  let [end, first]: [number, BareHandle?] = [0];
  for (const reference of references) {
    const start = text.indexOf(reference, end);
    end = start + reference.length;
    marks.see(markOf(text, start, end));
    if (isCertain(reference)) continue;
    const handle = { text: reference, line, vouching: `write it as youtube.com/${reference} if it is YouTube's` };
    marks.check(handle);
    first ??= handle;
  }
  return first;
}

export interface TableRow extends CsvRow {
  /** By place, the links of a workbook's cells that lead elsewhere than to the channel that their text names. */
  otherLinks?: Map<number, string>;
}

/** Refuses a spreadsheet's cell that does not show what it stands for. */
export function refuseUnclearCell({ line, cells, otherLinks }: TableRow, place: number, isChosen = false): void {
  const [cell = '', link] = [cells[place], otherLinks?.get(place)];
  if (isFormula(cell))
    throw new SetupError(
      `Line ${line} has the formula ${quoted(cell)}, and the file does not have the address that it makes. Nothing was added. In the spreadsheet, copy the column and paste it as values, or save the sheet as CSV.`,
    );
  if (link && !isChosen)
    throw new Doubt(
      `Line ${line} shows ${quoted(cell)}, but links to ${quoted(link)}, and either could be meant.`,
      `Mend the cell, or give --column ${place + 1} to take what the cells show.`,
    );
}
