import { parse } from 'csv-parse/sync';

export interface CsvRow {
  line: number;
  cells: string[];
}

/** The rows that are not blank or comments. It takes what spreadsheets and people write, ragged rows included. */
export function csvRows(text: string, delimiter: string[]): CsvRow[] {
  const read = (quote: boolean) => {
    const options = {
      delimiter,
      quote: quote ? '"' : false,
      record_delimiter: '\n',
      relax_quotes: true,
      relax_column_count: true,
      ltrim: true,
      info: true,
    };
    return parse(text, options) as unknown as { record: string[]; info: { lines: number } }[];
  };
  let records: ReturnType<typeof read>;
  try {
    records = read(true);
  } catch {
    // A quote that is never closed was only a character.
    records = read(false);
  }
  return records
    .map(({ record, info }) => ({ line: info.lines, cells: record.map((cell) => cell.trim()) }))
    .filter(({ cells }) => cells.some(Boolean) && !/^(#(\s|$|[^\d])|sep=)/.test(cells[0] ?? ''));
}
