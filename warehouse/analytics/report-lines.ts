// Streams a report's CSV into the temporary table report_lines, all as text. Postgres parses it, so memory stays flat.

import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { parse } from 'csv-parse/sync';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { codeOf, messageOf } from '../../common/errors.ts';

/** The file cannot be read as a report. Nothing of it was loaded. */
export class MalformedReport extends Error {}

/** It is something else altogether, such as a proxy's page. */
export class NotAReport extends MalformedReport {}

const MAX_HEADER_BYTES = 64 * 1024;
const quoted = pg.escapeIdentifier;

/** The columns whose values are numbers that stand for names, such as 5 for YouTube's search. */
const CODE = /_(type|service)$|^operating_system$/;

/** A file can give a date or a code as a float: 20260328.0 or 2.0260328E7. This SQL gives the digits alone. */
export const asWholeNumber = (column: string) =>
  `case when ${column} ~ '^[0-9]+[.][0-9]+([eE][+]?[0-9]{1,2})?$' then trim_scale(${column}::numeric)::text else ${column} end`;

/** The SQL for a column of report_lines as a value of its table's type. */
export function sqlOfValue(column: string, type: string | undefined): string {
  const text = CODE.test(column) ? asWholeNumber(quoted(column)) : quoted(column);
  return `nullif(${text}, '')${type === 'text' ? '' : '::numeric'}`;
}

/** Reads up to the end of the header, and leaves the rest of the file to be streamed. */
async function splitHeader(
  csv: Readable,
  telling: RegExp,
): Promise<{ columns: string[]; body: AsyncIterable<Buffer> }> {
  const chunks: AsyncIterator<Buffer> = csv[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (!head.includes('\n') && head.length < MAX_HEADER_BYTES) {
    const chunk = await chunks.next();
    if (chunk.done) break;
    head = Buffer.concat([head, chunk.value]);
  }
  const end = head.includes('\n') ? head.indexOf('\n') + 1 : head.length;
  const [names = []] = parse(head.subarray(0, end), {
    bom: true,
    relax_quotes: true,
    skip_records_with_error: true,
  }) as string[][];
  const columns = names.map((name) =>
    name
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '_')
      .slice(0, 63),
  );
  if (/^\s*</.test(head.toString()) || !columns.some((column) => telling.test(column)))
    throw new NotAReport('Its first line is not a report header.');
  if (columns.includes('') || new Set(columns).size < columns.length)
    throw new MalformedReport('Its header has an empty or repeated name.');
  async function* body() {
    yield head.subarray(end);
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return { columns, body: body() };
}

/**
 * Has `store` move the lines to their table, in one transaction, and returns how many rows it loaded. A header that has no
 * `telling` column is not a report's.
 */
export async function withLines(
  pool: pg.Pool,
  csv: Readable,
  telling: RegExp,
  store: (client: pg.PoolClient, columns: string[]) => Promise<number>,
): Promise<number> {
  const { columns, body } = await splitHeader(csv, telling);
  const client = await pool.connect();
  try {
    await client.query(
      `begin; create temp table report_lines (${columns.map((name) => `${quoted(name)} text`).join(', ')}) on commit drop`,
    );
    await pipeline(
      withoutTrailingBlankLines(body),
      client.query(copyFrom('copy report_lines from stdin (format csv)')),
    );
    const rows = await store(client, columns);
    await client.query('commit');
    client.release();
    return rows;
  } catch (error) {
    // Closing the connection rolls back, whatever state COPY was left in.
    client.release(true);
    throw /^(22...|0A000)$/.test(codeOf(error) ?? '') ? new MalformedReport(messageOf(error)) : error;
  }
}

/** COPY takes a blank line for a row with too few columns. */
async function* withoutTrailingBlankLines(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const end = chunk.findLastIndex((byte) => byte !== 10 && byte !== 13) + 1;
    if (end > 0) yield Buffer.concat([held, chunk.subarray(0, end)]);
    held = end > 0 ? chunk.subarray(end) : Buffer.concat([held, chunk]);
  }
}
