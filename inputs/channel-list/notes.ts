import type { CsvRow } from '../csv-file.ts';
import { amongWords, isCertain, readReferences } from './cells.ts';
import { Marks, refuseSpacedHandle } from './doubts.ts';
import { type ChannelList, collect, MOST_CHANNELS } from './list.ts';

/** Room for all of them on one line. */
const LONGEST_LINE = 60 * MOST_CHANNELS;

/** The words that may say whose a handle is: the two before it, or else one or two that are all the rest of its line. */
function markOf(text: string, start: number, end: number): string {
  const wordsIn = (part: string) => part.replace(/\[x\]/i, '').match(/[\p{L}\p{M}]+/gu) ?? [];
  const before = wordsIn(text.slice(Math.max(0, start - 40), start).replace(/^.*[@＠]\S*/s, ''));
  const after = text.length - end > 40 || /[@＠]/.test(text.slice(end)) ? [] : wordsIn(text.slice(end));
  return [...before.slice(-2), ...(after.length > 2 ? [] : after)].join(' ');
}

/** Lines of free text. A # begins a comment, unless it numbers the line. In a table's text, an @ only mentions someone. */
export function readNotes(rows: Iterable<CsvRow>, isTable = false): ChannelList {
  const [above, beside] = [new Marks('under'), new Marks('beside')];
  let hasUnsureHandles = false;
  const list = collect(rows, ({ line, cells }) => {
    const whole = cells.join('\t');
    if (whole.length > LONGEST_LINE) return readReferences([]);
    if (amongWords(whole).length === 0) above.see(whole.trim());
    if (/^#(?!\d)/.test(whole)) return amongWords(whole).length > 0 ? readReferences([]) : undefined;
    const uncommented = whole.replace(/\s#.*/s, '');
    const text = amongWords(uncommented).length > 0 ? uncommented : whole.replace(/\s#\s.*/s, '');
    const references = amongWords(text).filter((each) => !isTable || isCertain(each));
    refuseSpacedHandle(text, line, references);
    let end = 0;
    for (const reference of references) {
      const start = text.indexOf(reference, end);
      end = start + reference.length;
      beside.see(markOf(text, start, end));
      if (isCertain(reference)) continue;
      const handle = { text: reference, line, vouching: `write it as youtube.com/${reference} if it is YouTube's` };
      for (const marks of [beside, above]) marks.check(handle);
      hasUnsureHandles = true;
    }
    return readReferences(references);
  });
  return { ...list, hasUnsureHandles };
}
