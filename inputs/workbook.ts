// Reads only the cells of an .xlsx that hold something. Libraries lay out a sheet's whole grid, which one coloured cell in a far corner makes huge.

import { posix } from 'node:path';
import { SaxesParser } from 'saxes';
import { SetupError } from '../common/errors.ts';
import { groupBy } from '../common/lists.ts';
import { unzipped } from './archive.ts';

const UNPACKED_LIMIT_MB = 10;
/** Of the rows that hold something, times the width of the widest. */
const MOST_CELLS = 5_000_000;

export interface Cell {
  text: string;
  formula?: string;
  link?: string | undefined;
}

export interface Sheet {
  name: string;
  isHidden: boolean;
  /** Each as wide as the widest. */
  rows(): { line: number; cells: (Cell | undefined)[] }[];
}

type Attributes = Record<string, string>;
type Files = Map<string, Buffer>;

/** Calls `closed` at the end of each element, with its own text. Names come without their prefixes. */
function eachElement(
  xml: Buffer | undefined,
  closed: (name: string, attributes: Attributes, text: string) => void,
): void {
  if (!xml) return;
  const parser = new SaxesParser();
  let text = '';
  parser.on('opentag', () => {
    text = '';
  });
  for (const event of ['text', 'cdata'] as const)
    parser.on(event, (more) => {
      text += more;
    });
  parser.on('closetag', ({ name, attributes }) => closed(name.replace(/^.*:/, ''), attributes, text));
  parser.write(xml.toString()).close();
}

const relationIdIn = (attributes: Attributes) =>
  Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1] ?? '';

/** What a part of the file refers to: other parts, by their paths, or addresses. */
function relationsOf(files: Files, part: string): { id: string; type: string; target: string }[] {
  const [folder, found] = [posix.dirname(part), [] as ReturnType<typeof relationsOf>];
  const list = files.get(posix.join(folder, '_rels', `${posix.basename(part)}.rels`));
  eachElement(list, (name, { Id: id = '', Type = '', Target = '', TargetMode }) => {
    const target = TargetMode === 'External' ? Target : posix.resolve('/', folder, Target).slice(1);
    if (name === 'Relationship') found.push({ id, type: posix.basename(Type), target });
  });
  return found;
}

/** Joins the runs of a text, without the phonetic guides that Japanese cells have. */
class Runs {
  #parts: string[] = [];

  see(name: string, text: string): void {
    if (name === 't') this.#parts.push(text);
    if (name === 'rPh') this.#parts.pop();
  }

  take(): string {
    const text = this.#parts.splice(0).join('');
    return text.replace(/_x([\dA-F]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }
}

function sharedTextsIn(xml: Buffer | undefined): string[] {
  const [texts, runs] = [[] as string[], new Runs()];
  eachElement(xml, (name, _attributes, text) => (name === 'si' ? texts.push(runs.take()) : runs.see(name, text)));
  return texts;
}

function positionOf(reference: string): { line: number; place: number } {
  const [, letters = '', digits] = reference.match(/^([A-Z]{1,3})(\d+)/) ?? [];
  return { line: Number(digits), place: [...letters].reduce((sum, each) => sum * 26 + each.charCodeAt(0) - 64, 0) - 1 };
}

function cellsIn(files: Files, part: string, shared: string[]) {
  const cells = new Map<string, Cell & { line: number; place: number }>();
  const links = new Map(relationsOf(files, part).map(({ id, target }) => [id, target]));
  const runs = new Runs();
  let [value, formula, at] = ['', '', { line: 1, place: -1 }];
  eachElement(files.get(part), (name, attributes, text) => {
    runs.see(name, text);
    if (name === 'v') value = text;
    else if (name === 'f') formula = text;
    else if (name === 'row') at = { line: Number(attributes.r ?? at.line) + 1, place: -1 };
    else if (name === 'c') {
      at = attributes.r ? positionOf(attributes.r) : { ...at, place: at.place + 1 };
      const shown = (attributes.t === 's' ? (shared[Number(value)] ?? '') : value + runs.take()).trim();
      if (shown || formula) cells.set(`${at.line} ${at.place}`, { ...at, text: shown, formula });
      [value, formula] = ['', ''];
    } else if (name === 'hyperlink') {
      const { line, place } = positionOf(attributes.ref ?? '');
      const cell = cells.get(`${line} ${place}`);
      if (cell) cell.link = links.get(relationIdIn(attributes));
    }
  });
  return [...cells.values()];
}

function rowsOf(name: string, cells: ReturnType<typeof cellsIn>): ReturnType<Sheet['rows']> {
  const lines = [...groupBy(cells, ({ line }) => line)];
  const width = cells.reduce((most, { place }) => Math.max(most, place + 1), 0);
  if (lines.length * width > MOST_CELLS)
    throw new SetupError(
      `The sheet "${name}" has ${lines.length} rows, and a value as far out as column ${width}. Delete that, or copy the list to a new sheet.`,
    );
  return lines.map(([line, filled]) => {
    const row = Array<Cell | undefined>(width).fill(undefined);
    for (const cell of filled) row[cell.place] = cell;
    return { line, cells: row };
  });
}

/** The sheets that have cells, which one that is only a chart has not. */
export function sheetsOf(bytes: Buffer, path: string): Sheet[] {
  const unreadable = new SetupError(
    `${path} is a zip archive, but not an .xlsx workbook that can be read. Unpack it, or save it as CSV.`,
  );
  const reading = <Result>(read: () => Result): Result => {
    try {
      return read();
    } catch (error) {
      throw error instanceof SetupError ? error : unreadable;
    }
  };
  const files = unzipped(bytes, path, /\.(xml|rels)$/, UNPACKED_LIMIT_MB, 'Save its list as CSV.');
  return reading(() => {
    const book = files && relationsOf(files, '').find(({ type }) => type === 'officeDocument')?.target;
    if (!files || !book) throw unreadable;
    const relations = relationsOf(files, book);
    const shared = sharedTextsIn(files.get(relations.find(({ type }) => type === 'sharedStrings')?.target ?? ''));
    const sheets: Sheet[] = [];
    eachElement(files.get(book), (element, attributes) => {
      const { name = '', state = 'visible' } = attributes;
      const part = relations.find(({ id }) => id === relationIdIn(attributes));
      if (element !== 'sheet' || part?.type !== 'worksheet') return;
      const rows = () => reading(() => rowsOf(name, cellsIn(files, part.target, shared)));
      sheets.push({ name, isHidden: state !== 'visible', rows });
    });
    if (sheets.length === 0) throw unreadable;
    return sheets;
  });
}
