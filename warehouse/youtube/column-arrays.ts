import { sql } from 'kysely';

const POSTGRES_EPOCH = Date.UTC(2000, 0, 1);

/** Used again and again, so that only what was filled becomes garbage. */
let bytes = Buffer.alloc(1024);
let view = new DataView(bytes.buffer);

function makeRoom(filled: number, more: number): void {
  if (filled + more <= bytes.length) return;
  const earlier = bytes;
  bytes = Buffer.alloc(2 * (filled + more));
  view = new DataView(bytes.buffer);
  earlier.copy(bytes);
}

/** For a short id, a loop is quicker than the call into Node's encoder. */
function writeText(text: string, offset: number): number {
  if (text.length > 64) return bytes.write(text, offset);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 127) return bytes.write(text, offset);
    bytes[offset + index] = code;
  }
  return text.length;
}

function writeInteger(value: string | number | bigint, offset: number): number {
  view.setBigInt64(offset, BigInt(value));
  return 8;
}

/** Postgres counts microseconds, which a Date would lose, so the fraction of a second is read apart. */
function writeTime(isoTime: string, offset: number): number {
  const fraction = /\.\d+/.exec(isoTime)?.[0] ?? '';
  const milliseconds = Date.parse(fraction ? isoTime.replace(fraction, '') : isoTime) - POSTGRES_EPOCH;
  return writeInteger(BigInt(milliseconds) * 1000n + BigInt(Math.round(Number(fraction) * 1e6)), offset);
}

/** Postgres's id for each type, and how a value of it is written. `write` returns the number of bytes. */
const TYPES = {
  text: { id: 25, write: writeText },
  bigint: { id: 20, write: writeInteger },
  timestamptz: { id: 1184, write: writeTime },
};
export type ColumnType = keyof typeof TYPES;

/** A count may be a number too, which only `writeInteger` is given. */
type PlainRow = Record<string, string | null | undefined>;

/** A column as an array in Postgres's binary form: five words of header, then each value after its length, or -1 for NULL. */
function binaryArray(rows: PlainRow[], column: string, type: ColumnType): Buffer {
  const { id, write } = TYPES[type];
  let end = [1, 1, id, rows.length, 1].reduce((offset, word) => bytes.writeInt32BE(word, offset), 0);
  for (const row of rows) {
    const value = row[column] ?? null;
    makeRoom(end, 12 + 3 * (value?.length ?? 0));
    const length = value === null ? -1 : write(value, end + 4);
    view.setInt32(end, length);
    end += 4 + Math.max(length, 0);
  }
  return Buffer.from(bytes.subarray(0, end));
}

/** Rows of plain values as a relation, in an array for each column. Postgres reads these in under half the time of JSON. */
export function columnArrays(rows: object[], columns: string[], types: Partial<Record<string, ColumnType>>) {
  const selected = columns.map((column) => {
    const type = types[column] ?? 'text';
    return sql`unnest(${binaryArray(rows as PlainRow[], column, type)}::${sql.raw(type)}[]) as ${sql.id(column)}`;
  });
  return sql`(select ${sql.join(selected)})`;
}
