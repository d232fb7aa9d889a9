import { createWriteStream } from 'node:fs';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { SetupError } from '../common/errors.ts';
import type { RowLimit } from '../warehouse/read-only-query.ts';
import type { RowBatch } from '../warehouse/row-stream.ts';
import { exactCsv, spreadsheetCsv } from './csv.ts';
import { jsonLines } from './json-lines.ts';
import { writeParquet } from './parquet.ts';
import { SHEET_ROWS, workbook } from './xlsx.ts';

export interface Format {
  name: 'csv' | 'jsonl' | 'parquet' | 'xlsx';
  write(batches: AsyncGenerator<RowBatch>, path: string): Promise<void>;
  limit?: RowLimit;
}

const streamed =
  (encode: (batches: AsyncGenerator<RowBatch>) => AsyncIterable<string | Uint8Array>): Format['write'] =>
  (batches, path) =>
    pipeline(encode(batches), createWriteStream(path));

const TOO_MANY =
  'There are more rows than the 1,048,575 that a sheet holds. Narrow them with WHERE or LIMIT, or export to .csv or .parquet.';

/** The format that a file's name asks for. */
export function formatOf(file: string, isExact = false): Format {
  switch (extname(file).toLowerCase()) {
    case '.csv':
      return { name: 'csv', write: streamed(isExact ? exactCsv : spreadsheetCsv) };
    case '.jsonl':
    case '.ndjson':
      return { name: 'jsonl', write: streamed(jsonLines) };
    case '.parquet':
      return { name: 'parquet', write: writeParquet };
    case '.xlsx':
      return { name: 'xlsx', write: streamed(workbook), limit: { rows: SHEET_ROWS, refusal: TOO_MANY } };
    default:
      throw new SetupError(
        `The name "${file}" does not say which format to write. End it in .csv, .jsonl, .parquet or .xlsx.`,
      );
  }
}
