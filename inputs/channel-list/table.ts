import { referenceKey } from '../../youtube/references.ts';
import type { CsvRow } from '../csv-file.ts';
import { type Found, isCertain, readReferences, wholeCell } from './cells.ts';
import { placesHeaded } from './columns.ts';
import {
  checkBeside,
  Marks,
  OnlyOtherSites,
  quoted,
  refuseSpacedHandle,
  refuseUnclearCell,
  type TableRow,
} from './doubts.ts';
import { goesOnAlike, isRowOfHeadings, refuseGroupHeadings, secondTable, twoColumns } from './further-headings.ts';
import { headingOf } from './headings.ts';
import { labelReader } from './label-column.ts';
import { type Column, filled, type Layout, referencesIn } from './layout.ts';
import { type ChannelList, collect } from './list.ts';
import { siteReader } from './sites.ts';

const nameOf = ({ heading, place }: Column) => (heading?.text ? quoted(heading.text) : String(place + 1));

const certainIn = (cell: string) => [wholeCell(cell) ?? []].flat().filter(isCertain);

/** A row with too many cells has a separator in some text, so its columns cannot be told by their places. */
function inShiftedRow(cells: string[], { hasOtherHandles, header }: Layout): string[] | Found {
  const all = cells.flatMap((cell) => wholeCell(cell) ?? []);
  const certain = all.filter(isCertain);
  if (certain.length > 0 || (all.length === 1 && !hasOtherHandles))
    return (certain.length > 0 ? certain : all).slice(0, 1);
  const problem = `It has more cells than the ${header ? 'headings' : 'other rows'}, so its channel is in doubt. Put quotes around the text that has a separator in it.`;
  return { references: [], problems: [problem] };
}

/** A column may stand in for another only if they name the same channels wherever both name one in the same way. */
function differ(sample: CsvRow[], one: Column, other: Column): boolean {
  return sample.some(({ cells }) => {
    const [first, second] = [one, other].map(
      ({ place, heading }) => readReferences(referencesIn(cells[place] ?? '', heading)).references[0],
    );
    return first && first.kind === second?.kind && referenceKey(first) !== referenceKey(second);
  });
}

/** Reads a table's rows in order, since a row of headings or a title changes how those below it are read. */
class TableReader {
  /** The columns in which a channel was found. */
  readonly used: Set<Column>;
  hasUnsureHandles = false;
  readonly #isYouTubes: ReturnType<typeof siteReader>;
  readonly #titles = new Marks('under');
  #columns: Column[];
  /** The latest headings, if they are those of another table. */
  #otherHeadings: CsvRow | undefined;
  #firstReference: string | undefined;
  #lineBefore = 0;

  constructor(
    private readonly layout: Layout,
    private readonly main: Column,
  ) {
    this.used = new Set([main]);
    this.#columns = layout.columns;
    this.#isYouTubes = siteReader(layout);
  }

  read(row: TableRow): Found | undefined {
    const { header, width, hasOtherHandles } = this.layout;
    const { line, cells } = row;
    const lineBefore = this.#lineBefore;
    this.#lineBefore = line;
    const isTitle = filled(row) === 1 && !cells.some((cell) => wholeCell(cell));
    if (isTitle) this.#takeTitle(row);
    if (line <= (header?.line ?? 0) || (isTitle && cells[0]?.startsWith('#') && cells.length < width)) return undefined;
    if (cells.join() === header?.cells.join()) {
      [this.#columns, this.#otherHeadings] = [this.layout.columns, undefined];
      return undefined;
    }
    if (isRowOfHeadings(row, lineBefore, (this.#columns[0] ?? this.main).place, header)) {
      this.#takeHeadings(row);
      return readReferences([]);
    }
    const isFirstTable = !this.#otherHeadings && this.#columns === this.layout.columns;
    if (isFirstTable && (cells.slice(width).some(Boolean) || (cells.length > width && hasOtherHandles))) {
      const shifted = inShiftedRow(cells, this.layout);
      return Array.isArray(shifted) ? this.#vetted(row, shifted) : shifted;
    }
    const { column, texts } = this.#textsIn(row);
    return this.#vetted(row, texts, column);
  }

  #takeTitle({ line, cells }: CsvRow): void {
    const { header, chosen } = this.layout;
    const { place, heading } = this.main;
    const isHandle = cells[place] && heading?.isHandles;
    const counts = line > (header?.line ?? -1) ? !isHandle : line !== header?.line && !heading?.namesYouTube;
    if (counts && !chosen) this.#titles.see(cells.join('').trim());
  }

  #takeHeadings(row: CsvRow): void {
    const { header, chosen } = this.layout;
    if (!chosen) {
      const namesYouTube = row.cells.some((cell) => headingOf(cell).namesYouTube);
      if (namesYouTube && this.hasUnsureHandles) throw secondTable(row, this.main, this.#firstReference ?? '');
      this.#otherHeadings = goesOnAlike(row, this.main.place) ? undefined : row;
    } else if (this.#firstReference && placesHeaded(header?.cells ?? [], chosen).length > 0) {
      this.#columns = placesHeaded(row.cells, chosen).map((place) => ({ ...this.main, place }));
    }
  }

  #textsIn(row: TableRow): { column?: Column; texts: string[] } {
    const { width, chosen, sample } = this.layout;
    const { cells } = row;
    const each = this.#columns.map((column) => ({
      column,
      texts: referencesIn(cells[column.place] ?? '', column.heading),
    }));
    const found =
      each.find(({ texts }) => readReferences(texts).references.length > 0) ??
      each.find(({ texts }) => texts.length > 0);
    if (!found) return { texts: cells.length < width && each.length > 0 ? cells.flatMap(certainIn) : [] };
    const { column, texts } = found;
    const cell = cells[column.place] ?? '';
    refuseUnclearCell(row, column.place, chosen !== undefined);
    refuseSpacedHandle(cell, row.line, texts);
    if (!wholeCell(cell, true)) checkBeside(new Marks('beside'), cell, row.line, texts);
    if (!chosen && !this.used.has(column)) {
      const isUnsure = ![...texts, ...this.main.texts].every(isCertain);
      if (isUnsure && differ(sample, this.main, column)) throw twoColumns(this.main, column);
      this.used.add(column);
    }
    return found;
  }

  /** A row's references, without a handle that is another site's. */
  #vetted({ line, cells }: CsvRow, texts: string[], column = this.main): Found {
    const bare = texts.find((text) => !isCertain(text));
    if (this.#otherHeadings) {
      const hasMoved = texts.length === 0 && this.#otherHeadings.cells.some((cell) => headingOf(cell).namesYouTube);
      const example = hasMoved ? cells.find((cell) => wholeCell(cell)) : bare;
      if (example) throw secondTable(this.#otherHeadings, column, example);
    }
    this.#firstReference ??= texts[0];
    if (!bare) return readReferences(texts);
    const handle = { text: bare, line, vouching: `give --column ${column.place + 1} if all are YouTube's` };
    if (!this.#isYouTubes(cells, handle)) return readReferences(cells.flatMap(certainIn).slice(0, 1));
    this.#titles.check(handle);
    this.hasUnsureHandles ||= !column.heading?.namesYouTube && !cells.some((cell) => /^you ?tube$/i.test(cell));
    return readReferences(texts);
  }
}

export function readTable(rows: Iterable<TableRow>, layout: Layout, labelColumn?: string): ChannelList {
  const {
    columns: [main],
    rival,
  } = layout;
  if (!main) throw new OnlyOtherSites();
  if (rival) throw twoColumns(main, rival);
  refuseGroupHeadings(layout);
  const reader = new TableReader(layout, main);
  const labelIn = labelColumn === undefined ? undefined : labelReader(layout, labelColumn);
  const labels: ChannelList['labels'] = [];
  const list = collect(rows, (row) => {
    const found = reader.read(row);
    const label = found?.references.length ? labelIn?.(row, found.references.length) : undefined;
    if (found && label) labels.push(...found.references.map((reference) => ({ reference, label })));
    return found;
  });
  return { ...list, labels, hasUnsureHandles: reader.hasUnsureHandles, columns: [...reader.used].map(nameOf) };
}
