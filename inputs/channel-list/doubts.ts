// An id or an address can only be YouTube's, but every site has @handles. Where a file gives a sign that a handle may be another
// site's, or can be read in two ways, it is refused with both readings.

import { SetupError } from '../../common/errors.ts';
import { spacedHandleIn } from './cells.ts';
import { headingOf } from './headings.ts';

export const quoted = (text: string): string => `"${text.slice(0, 60)}"`;

export class Doubt extends SetupError {
  constructor(readings: string, cure: string) {
    super(`${readings} Nothing was added. ${cure}`);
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
