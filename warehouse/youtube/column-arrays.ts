import { sql } from 'kysely';

const TEXT_TYPE_ID = 25;

/** Used again and again, so that only what was filled becomes garbage. */
let bytes = Buffer.alloc(1024);

/** Returns the bytes written. For a short id or count, a loop is quicker than the call into Node's encoder. */
function writeText(text: string, offset: number): number {
  if (text.length > 64) return bytes.write(text, offset);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 127) return bytes.write(text, offset);
    bytes[offset + index] = code;
  }
  return text.length;
}

type PlainRow = Record<string, string | number | null | undefined>;

function makeRoom(filled: number, more: number): void {
  if (filled + more > bytes.length) bytes = Buffer.concat([bytes.subarray(0, filled)], 2 * (filled + more));
}

/** A column as a `text[]` in Postgres's binary form: five words of header, then each value after its length, or -1 for NULL. */
function binaryTextArray(rows: PlainRow[], column: string): Buffer {
  let end = [1, 1, TEXT_TYPE_ID, rows.length, 1].reduce((offset, word) => bytes.writeInt32BE(word, offset), 0);
  for (const row of rows) {
    const value = row[column] ?? null;
    const text = typeof value === 'number' ? String(value) : value;
    makeRoom(end, 4 + 3 * (text?.length ?? 0));
    const length = text === null ? -1 : writeText(text, end + 4);
    end = bytes.writeInt32BE(length, end) + Math.max(length, 0);
  }
  return Buffer.from(bytes.subarray(0, end));
}

/** Rows of plain values as a relation, in an array for each column. Postgres reads these in under half the time of JSON. */
export function columnArrays(rows: object[], columns: string[], types: Partial<Record<string, string>>) {
  const selected = columns.map((column) => {
    const array = binaryTextArray(rows as PlainRow[], column);
    return sql`unnest(${array}::text[])::${sql.raw(types[column] ?? 'text')} as ${sql.id(column)}`;
  });
  return sql`(select ${sql.join(selected)})`;
}
