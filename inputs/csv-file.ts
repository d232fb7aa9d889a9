export interface CsvRow {
  line: number;
  cells: string[];
}

/** Told the lines of a row that quotes seem to hold together, each split on its own, it says if they are rows after all. */
export type AreRows = (lines: string[][]) => boolean;

function cellPatterns(separator: string) {
  const [mark, space] = [`\\u{${separator.charCodeAt(0).toString(16)}}`, separator === ' ' ? '' : ' *'];
  const quoted = (inside: string) => `${space}"(${inside}*(?:""${inside}*)*)"${space}(?=${mark}|\\n|$)`;
  const cell = (inside: string) => new RegExp(`(?:${quoted(inside)}|([^${mark}\\n]*))(${mark}|\\n|$)`, 'uy');
  return { spanning: cell('[^"]'), withinLine: cell('[^"\\n]') };
}

function rowAt(text: string, start: number, pattern: RegExp): { cells: string[]; end: number } {
  const cells: string[] = [];
  pattern.lastIndex = start;
  for (;;) {
    const [, quoted, bare = '', ending] = pattern.exec(text) ?? [];
    cells.push((quoted?.replaceAll('""', '"') ?? bare).trim());
    if (!ending || ending === '\n') return { cells, end: pattern.lastIndex };
  }
}

/**
 * The rows that are not blank, one at a time. A quote that does not enclose a whole cell is only a character. CSV
 * libraries cannot take that back, and so lose every row up to the next quote.
 */
export function* csvRows(text: string, separator: string, areRows: AreRows = () => false): Generator<CsvRow> {
  const { spanning, withinLine } = cellPatterns(separator);
  for (let start = 0, line = 1; start < text.length; ) {
    let row = rowAt(text, start, spanning);
    let lines = text.slice(start, row.end).replace(/\n$/, '').split('\n');
    if (lines.length > 1 && areRows(lines.map((each) => rowAt(each, 0, withinLine).cells))) {
      row = rowAt(text, start, withinLine);
      lines = lines.slice(0, 1);
    }
    if (row.cells.some(Boolean)) yield { line, cells: row.cells };
    start = row.end;
    line += lines.length;
  }
}

export function firstOf(rows: Iterable<CsvRow>, count: number): CsvRow[] {
  const first: CsvRow[] = [];
  for (const row of rows) if (first.push(row) === count) break;
  return first;
}
