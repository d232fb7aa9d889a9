import { SetupError } from '../../common/errors.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import type { CsvRow } from '../csv-file.ts';
import { amongWords, type Found, isCertain, readReferences, wholeCell } from './cells.ts';
import { headingOf } from './headings.ts';
import { labelReader } from './label-column.ts';
import { type Column, type Layout, referencesIn } from './layout.ts';

const MOST_CHANNELS = 100_000;
/** Room for all of them on one line. */
const LONGEST_LINE = 60 * MOST_CHANNELS;
/** So many rows with no channel at a file's start show that it is the wrong one, however long it goes on. */
export const MOST_BLANK_ROWS = 10_000;

export interface ChannelList extends Found {
  /** The columns that were read. A list of notes has none. */
  columns: string[];
  /** Rows that name no channel, without the title and the headings. */
  skippedLines: number[];
  /** The cells of the column of labels, if one was asked for. */
  labels: { reference: ChannelReference; label: string }[];
}

const nameOf = ({ heading, place }: Column) => (heading ? `"${heading.text.slice(0, 60)}"` : String(place + 1));

const certainIn = (cell: string) => [wholeCell(cell) ?? []].flat().filter(isCertain);

function collect(rows: Iterable<CsvRow>, foundIn: (row: CsvRow) => Found | undefined): ChannelList {
  const references = new Map<string, ChannelReference>();
  const list: ChannelList = { references: [], problems: [], columns: [], skippedLines: [], labels: [] };
  for (const row of rows) {
    const found = foundIn(row);
    if (!found) continue;
    for (const reference of found.references) references.set(referenceKey(reference), reference);
    for (const problem of found.problems) list.problems.push(`Line ${row.line}: ${problem}`);
    if (found.references.length + found.problems.length === 0) list.skippedLines.push(row.line);
    if (references.size > MOST_CHANNELS)
      throw new SetupError('The file lists more than the limit of 100,000 channels. Split it.');
    if (references.size === 0 && list.skippedLines.length + list.problems.length >= MOST_BLANK_ROWS) break;
  }
  return { ...list, references: [...references.values()] };
}

/** A row with too many cells has a separator in some text, so its columns cannot be told by their places. */
function inShiftedRow(cells: string[], { hasOtherHandles, header }: Layout): Found {
  const all = cells.flatMap((cell) => wholeCell(cell) ?? []);
  const certain = all.filter(isCertain);
  if (certain.length > 0 || (all.length === 1 && !hasOtherHandles))
    return readReferences((certain.length > 0 ? certain : all).slice(0, 1));
  const problem = `It has more cells than the ${header ? 'headings' : 'other rows'}, so its channel is in doubt. Put quotes around the text that has a separator in it.`;
  return { references: [], problems: [problem] };
}

export function readTable(rows: Iterable<CsvRow>, layout: Layout, labelColumn?: string): ChannelList {
  const { columns, header, width, rival, siteAt } = layout;
  if (columns[0] && rival)
    throw new SetupError(
      `The columns ${nameOf(columns[0])} and ${nameOf(rival)} could both be the channels'. Put the heading YouTube on only the right one.`,
    );
  const used = new Set(columns.slice(0, 1));
  const foundIn = ({ line, cells }: CsvRow) => {
    const isComment = cells[0]?.startsWith('#') && cells.length < width && !cells.some((cell) => wholeCell(cell));
    if (line <= (header?.line ?? 0) || isComment || cells.join() === header?.cells.join()) return undefined;
    if (siteAt >= 0 && headingOf(cells[siteAt] ?? '').namesOtherSite)
      return readReferences(cells.flatMap(certainIn).slice(0, 1));
    if (cells.slice(width).some(Boolean) || (cells.length > width && layout.hasOtherHandles))
      return inShiftedRow(cells, layout);
    const each = columns.map((column) => ({
      column,
      ...readReferences(referencesIn(cells[column.place] ?? '', column.heading)),
    }));
    const found =
      each.find(({ references }) => references.length > 0) ?? each.find(({ problems }) => problems.length > 0);
    if (found) used.add(found.column);
    return found ?? readReferences(cells.length < width ? cells.flatMap(certainIn) : []);
  };
  const labelIn = labelColumn === undefined ? undefined : labelReader(layout, labelColumn);
  const labels: ChannelList['labels'] = [];
  const list = collect(rows, (row) => {
    const found = foundIn(row);
    const label = found?.references.length ? labelIn?.(row, found.references.length) : undefined;
    if (found && label) labels.push(...found.references.map((reference) => ({ reference, label })));
    return found;
  });
  return { ...list, labels, columns: [...used].map(nameOf) };
}

/** Lines of free text. A # begins a comment, unless it numbers the line. In a table's text, an @ only mentions someone. */
export const readNotes = (rows: Iterable<CsvRow>, isTable = false): ChannelList =>
  collect(rows, ({ cells }) => {
    const text = cells.join(' ');
    if (text.length > LONGEST_LINE) return readReferences([]);
    if (/^#(?!\d)/.test(text)) return amongWords(text).length > 0 ? readReferences([]) : undefined;
    const uncommented = amongWords(text.replace(/\s#.*/s, ''));
    const references = uncommented.length > 0 ? uncommented : amongWords(text.replace(/\s#\s.*/s, ''));
    return readReferences(references.filter((each) => !isTable || isCertain(each)));
  });
