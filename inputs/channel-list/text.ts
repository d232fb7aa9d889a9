import { SetupError } from '../../common/errors.ts';
import { type AreRows, type CsvRow, csvRows, firstOf } from '../csv-file.ts';
import { amongWords, wholeCell } from './cells.ts';
import { headingOf } from './headings.ts';
import { byMerit, isHeadedTable } from './layout.ts';
import type { ChannelList, ListChoice } from './list.ts';
import { readNotes } from './notes.ts';
import { layoutFor, refuseColumns, SAMPLE } from './rows.ts';
import { readTable } from './table.ts';

const SEPARATORS = [',', ';', '\t', '|', '，', '、', '；'];

/** Lines with the same number of cells, of which several have a channel in one column, are no text of one cell. */
const areRows: AreRows = (lines) => {
  const alike = lines.filter((cells) => cells.length === lines[0]?.length);
  return (lines[0] ?? []).some((_, place) => {
    // Any word could be a handle without its @, so those count only outside the quotes' column, and if all lines are alike.
    const mayBeBare = alike.length === lines.length && !lines.some((cells) => cells[place]?.includes('"'));
    return alike.filter((cells) => wholeCell(cells[place] ?? '', mayBeBare)).length > 1;
  });
};

/** Without a separator, an empty cell cannot be told from a missing one. */
function refuseLinedUp(start: string): void {
  const headings = (start.trimStart().split('\n')[0] ?? '').split(/ +/).map(headingOf);
  const isOnlyHeadings =
    headings.length < 12 && / {2}/.test(start) && amongWords(headings.map(({ text }) => text).join(' ')).length === 0;
  if (isOnlyHeadings && !start.trimStart().startsWith('#') && headings.some(({ namesOtherSite }) => namesOtherSite))
    throw new SetupError("The file's columns are lined up with spaces, and one is of another site. Save it as CSV.");
}

function* linesOf(text: string): Generator<CsvRow> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    const words = text.slice(start, end).trim();
    if (words) yield { line, cells: [words] };
    start = end;
  }
}

/** A file has one separator: the one that it declares, or else the one that makes the best table of it. */
export function parseChannelList(given: string, choice: ListChoice = {}): ChannelList {
  const [declaration = '', declared] = given.match(/^"?sep=(.)"?[,;]*$/im) ?? [];
  const text = declared && given.startsWith(declaration) ? given.slice(declaration.length) : given;
  const start = text.length > SAMPLE.characters ? text.slice(0, text.lastIndexOf('\n', SAMPLE.characters) + 1) : text;
  const present = SEPARATORS.filter((separator) => start.includes(separator));
  const separators = text !== given && declared ? [declared] : present.length > 0 ? present : [','];
  const splits = separators.map((separator) => ({
    separator,
    rows: firstOf(csvRows(start, separator, areRows), SAMPLE.rows),
  }));
  const [table] = splits
    .flatMap(({ separator, rows }) =>
      [layoutFor(rows, choice) ?? []].flat().map((layout) => ({ ...layout, separator })),
    )
    .sort(byMerit);
  if (table) return readTable(csvRows(text, table.separator, areRows), table, choice.labelColumn);
  refuseColumns(
    choice,
    splits.map(({ rows }) => rows).sort((a, b) => Number(isHeadedTable(b)) - Number(isHeadedTable(a)))[0] ?? [],
  );
  refuseLinedUp(start);
  return readNotes(
    linesOf(text),
    splits.some(({ rows }) => isHeadedTable(rows)),
  );
}
