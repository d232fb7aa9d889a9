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

export interface FormatOptions {
  exact?: boolean | undefined;
  floats?: boolean | undefined;
}

/** The format that a file's name asks for. */
export function formatOf(file: string, { exact, floats }: FormatOptions = {}): Format {
  const ending = extname(file).toLowerCase();
  if (floats && ending !== '.parquet')
    throw new SetupError('--floats is only for Parquet. Leave it out, or give --out a name that ends in .parquet.');
  switch (ending) {
    case '.csv':
      return { name: 'csv', write: streamed(exact ? exactCsv : spreadsheetCsv) };
    case '.jsonl':
    case '.ndjson':
      return { name: 'jsonl', write: streamed(jsonLines) };
    case '.parquet':
      return { name: 'parquet', write: (batches, path) => writeParquet(batches, path, floats ? 'float' : 'decimal') };
    case '.xlsx':
      return { name: 'xlsx', write: streamed(workbook), limit: { rows: SHEET_ROWS, refusal: TOO_MANY } };
    default:
      throw new SetupError(
        `The name "${file}" does not say which format to write. End it in .csv, .jsonl, .parquet or .xlsx.`,
      );
  }
}
