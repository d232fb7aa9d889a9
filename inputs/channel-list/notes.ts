import { amongWords, isCertain, readReferences } from './cells.ts';
import { checkBeside, Marks, refuseSpacedHandle, refuseUnclearCell, type TableRow } from './doubts.ts';
import { type ChannelList, collect, MOST_CHANNELS } from './list.ts';

/** Room for all of them on one line. */
const LONGEST_LINE = 60 * MOST_CHANNELS;

/** Lines of free text. A # begins a comment, unless it numbers the line. In a table's text, an @ only mentions someone. */
export function readNotes(rows: Iterable<TableRow>, isTable = false): ChannelList {
  const [above, beside] = [new Marks('under'), new Marks('beside')];
  let hasUnsureHandles = false;
  const list = collect(rows, (row) => {
    const { line, cells } = row;
    const whole = cells.join('\t');
    if (whole.length > LONGEST_LINE) return readReferences([]);
    for (const place of cells.keys()) refuseUnclearCell(row, place);
    if (amongWords(whole).length === 0) above.see(whole.trim());
    if (/^#(?!\d)/.test(whole)) return amongWords(whole).length > 0 ? readReferences([]) : undefined;
    const uncommented = whole.replace(/\s#.*/s, '');
    const text = amongWords(uncommented).length > 0 ? uncommented : whole.replace(/\s#\s.*/s, '');
    const references = amongWords(text).filter((each) => !isTable || isCertain(each));
    refuseSpacedHandle(text, line, references);
    const bare = checkBeside(beside, text, line, references);
    if (bare) above.check(bare);
    hasUnsureHandles ||= bare !== undefined;
    return readReferences(references);
  });
  return { ...list, hasUnsureHandles };
}
