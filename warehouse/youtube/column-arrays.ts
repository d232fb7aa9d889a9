import { sql } from 'kysely';

const TEXT_TYPE_ID = 25;

/** Room for the worst case, used again and again so that only what was filled becomes garbage. */
let bytes = Buffer.alloc(0);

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

/** A `text[]` in Postgres's binary form: five words of header, then each value after its length, or -1 for NULL. */
function binaryTextArray(values: (string | null)[]): Buffer {
  const mostBytes = values.reduce((size, value) => size + 4 + 3 * (value?.length ?? 0), 20);
  if (bytes.length < mostBytes) bytes = Buffer.allocUnsafe(mostBytes);
  let end = [1, 1, TEXT_TYPE_ID, values.length, 1].reduce((offset, word) => bytes.writeInt32BE(word, offset), 0);
  for (const value of values) {
    const length = value === null ? -1 : writeText(value, end + 4);
    end = bytes.writeInt32BE(length, end) + Math.max(length, 0);
  }
  return Buffer.from(bytes.subarray(0, end));
}

/** Rows of plain values as a relation, in an array for each column. Postgres reads these in under half the time of JSON. */
export function columnArrays(rows: object[], columns: string[], types: Partial<Record<string, string>>) {
  const selected = columns.map((column) => {
    const values = (rows as Record<string, string | number | null | undefined>[]).map(
      (row) => row[column]?.toString() ?? null,
    );
    return sql`unnest(${binaryTextArray(values)}::text[])::${sql.raw(types[column] ?? 'text')} as ${sql.id(column)}`;
  });
  return sql`(select ${sql.join(selected)})`;
}
