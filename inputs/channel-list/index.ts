import { SetupError } from '../../common/errors.ts';
import { counted, figure } from '../../common/words.ts';
import { referenceKey } from '../../youtube/references.ts';
import { type AreRows, type CsvRow, csvRows } from '../csv-file.ts';
import { decodeText, readUserFile } from '../text-file.ts';
import { amongWords, wholeCell } from './cells.ts';
import { headingOf } from './headings.ts';
import { noSuchColumn } from './label-column.ts';
import { byMerit, isHeadedTable, layoutOf } from './layout.ts';
import { type ChannelList, MOST_BLANK_ROWS, readNotes, readTable } from './rows.ts';

const LIMIT_MB = 20;
const SEPARATORS = [',', ';', '\t', '|', '，', '、', '；'];
/** A file's layout is judged by its start. */
const SAMPLE = { characters: 200_000, rows: 500 };
export const ZIP = '504b0304';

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

function firstOf(rows: Iterable<CsvRow>, count: number): CsvRow[] {
  const first: CsvRow[] = [];
  for (const row of rows) if (first.push(row) === count) break;
  return first;
}

/** A file has one separator: the one that it declares, or else the one that makes the best table of it. */
export function parseChannelList(given: string, labelColumn?: string): ChannelList {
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
    .flatMap(({ separator, rows }) => [layoutOf(rows) ?? []].flat().map((layout) => ({ ...layout, separator })))
    .sort(byMerit);
  if (table) return readTable(csvRows(text, table.separator, areRows), table, labelColumn);
  if (labelColumn !== undefined) throw noSuchColumn(labelColumn);
  refuseLinedUp(start);
  return readNotes(
    linesOf(text),
    splits.some(({ rows }) => isHeadedTable(rows)),
  );
}

const namesAny = ({ references, problems }: ChannelList) => references.length + problems.length > 0;

async function listIn(
  path: string,
  labelColumn?: string,
): Promise<{ list: ChannelList; source: string; remark?: string }> {
  const bytes = await readUserFile(path, LIMIT_MB);
  if (bytes.toString('hex', 0, 4) !== ZIP) {
    const { text, guessedEncoding } = await decodeText(bytes, path);
    return {
      list: parseChannelList(text, labelColumn),
      source: guessedEncoding ? `${path}, taken to be in ${guessedEncoding}` : path,
    };
  }
  const sheets = (await (await import('./workbook.ts')).sheetsOf(bytes, path)).map(({ name, rows }) => {
    const layout = layoutOf(rows.slice(0, SAMPLE.rows));
    return { name, rows, layout, list: layout ? readTable(rows, layout) : readNotes(rows, isHeadedTable(rows)) };
  });
  const [first = sheets[0], ...others] = sheets.filter(({ list }) => namesAny(list));
  const withLabels = (column: string) => {
    if (!first?.layout) throw noSuchColumn(column);
    return readTable(first.rows, first.layout, column);
  };
  return {
    list: labelColumn === undefined ? (first?.list ?? readNotes([])) : withLabels(labelColumn),
    source: `the sheet "${first?.name}" of ${path}`,
    ...(others.length > 0 && {
      remark: `Only that sheet was read, though channels are in ${others.map(({ name }) => `"${name}"`).join(' and ')} too.`,
    }),
  };
}

/** The channels of a text, CSV or .xlsx file, with sentences that say how it was read. */
export async function readChannelList(path: string, labelColumn?: string): Promise<ChannelList & { account: string }> {
  const { list, source, remark } = await listIn(path, labelColumn);
  const { references, columns, skippedLines: lines } = list;
  const place = `${columns.length > 0 ? `the column${columns.length > 1 ? 's' : ''} ${columns.join(' and ')} of ` : ''}${source}`;
  if (!namesAny(list))
    throw new SetupError(
      `Found no channel in ${lines.length >= MOST_BLANK_ROWS ? `the first ${counted(MOST_BLANK_ROWS, 'row')} of ` : ''}${place}. List ids (UC…), addresses or handles, one to a line or in a column. A handle needs its @, unless its column is headed "YouTube handle".`,
    );
  const more = lines.length > 10 ? ` and ${lines.length - 10} more` : '';
  const skipped = lines.length > 0 ? `: line ${lines.slice(0, 10).join(', ')}${more}` : '';
  const account = `Read ${counted(references.length, 'channel')} from ${place}. ${counted(lines.length, 'row')} named no channel${skipped}.`;
  const labelled = new Set(list.labels.map(({ reference }) => referenceKey(reference))).size;
  const labelling =
    labelColumn !== undefined && `The column "${labelColumn}" has a label for ${figure(labelled)} of them.`;
  return { ...list, account: [account, labelling, remark].filter(Boolean).join(' ') };
}
