// Any text that Postgres can hold survives every format, as a strict reader finds it.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';
import { afterAll, expect, test } from 'vitest';
import { printable } from '../../common/printable.ts';
import { formatOf } from '../../export/index.ts';

const TEXT_TYPE = 25;
const AWKWARD = [
  ...'\ufffe\uffff\ufeff\ufdd0\u{10ffff}\u0001\u001b\u007f\u0085\u2028\r\n\t "\',;<>&\\_=+-@🪣',
  ...['_x0041', '_x005F_', ']]>', '&amp;', '\r\n', '\\.', '#N/A', '#REF!', 'TRUE', '1e5', '007', '2026-01-02'],
];
const piece = fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: 'binary', maxLength: 4 }));
const anyText = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join('').replaceAll('\0', ''));

const folder = mkdtempSync(join(tmpdir(), 'tubewell-test-'));
const duck = await (await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })).connect();
afterAll(() => rmSync(folder, { recursive: true }));

const decoded = (bytes) => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
const cellsOfCsv = (path, options) => parse(decoded(readFileSync(path)), options).map(([, text]) => text);

/** Every part must be well-formed XML. As in Excel, spaces around a text are kept only where it asks for that. */
function cellsOfWorkbook(path) {
  const cells = new Map();
  for (const bytes of Object.values(unzipSync(readFileSync(path)))) {
    const parser = new SaxesParser();
    let [cell, tag] = [];
    parser.on('opentag', (opened) => {
      tag = opened;
      if (tag.name === 'c') cell = tag.attributes.r;
    });
    parser.on('text', (text) => {
      if (tag?.name !== 't' || !cell.startsWith('B')) return;
      const kept = tag.attributes['xml:space'] === 'preserve' ? text : text.replace(/^[ \t\n]+|[ \t\n]+$/g, '');
      cells.set(
        cell,
        kept.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number(`0x${code}`))),
      );
    });
    parser.on('closetag', ({ name }) => {
      if (name === 'c' && cell.startsWith('A')) cells.set(cell.replace('A', 'B'), '');
    });
    parser.write(decoded(bytes)).close();
  }
  return [...cells.values()];
}

/** Each gives the heading of the second column, and then its cells. */
const READERS = [
  ['csv', { exact: true }, (path) => cellsOfCsv(path)],
  ['xlsx', {}, cellsOfWorkbook],
  [
    'jsonl',
    {},
    (path) => {
      const rows = decoded(readFileSync(path))
        .trimEnd()
        .split(/[\n\r\u0085\u2028\u2029]/)
        .map((line) => JSON.parse(line));
      const [, heading] = Object.keys(rows[0]);
      return [heading, ...rows.map((row) => row[heading])];
    },
  ],
  [
    'parquet',
    {},
    async (path) => {
      const result = await duck.runAndReadAll(`from '${path}'`);
      // DuckDB's own decoder drops a leading byte order mark, so the bytes are asked for.
      const bytes = await duck.runAndReadAll(`select hex(#2) from '${path}'`);
      return [result.columnNames()[1], ...bytes.getRows().map(([hex]) => decoded(Buffer.from(hex, 'hex')))];
    },
  ],
];

let files = 0;

async function written(ending, options, [heading, ...texts]) {
  const path = join(folder, `${files++}.${ending}`);
  const columns = ['first', heading].map((name) => ({ name, typeId: TEXT_TYPE, modifier: -1 }));
  async function* batches() {
    yield { columns, rows: texts.map((text) => ['row', text]) };
  }
  await formatOf(path, options).write(batches(), path);
  return path;
}

const anyColumn = fc
  .tuple(anyText, fc.array(anyText, { minLength: 1, maxLength: 30, size: 'max' }))
  .map(([heading, texts]) => [`h${heading}`, ...texts]);
const holds = (check) => fc.assert(fc.asyncProperty(anyColumn, check), { seed: 1, numRuns: 150 });

test.each(READERS)('any text survives .%s', (ending, options, read) =>
  holds(async (texts) => {
    expect(await read(await written(ending, options, texts))).toEqual(texts);
  }),
);

test('any text survives a CSV for spreadsheets, but for its guard and its control characters', () =>
  holds(async (texts) => {
    const cells = cellsOfCsv(await written('csv', {}, texts), { bom: true });
    const shown = texts.map((text) => printable(text.replaceAll('\r\n', '\n'), '\n\t'));
    expect(cells.map((cell, index) => (cell === `'${shown[index]}` ? shown[index] : cell))).toEqual(shown);
    expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
  }));
