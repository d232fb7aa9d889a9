import { fileWriter, ParquetWriter } from 'hyparquet-writer';
import { DAY } from '../common/time.ts';
import type { Column } from '../warehouse/row-stream.ts';
import { type Batches, distinctNames, type Kind, type List, listOf, partsOfTime, typeOf, unfit } from './values.ts';

type Element = ConstructorParameters<typeof ParquetWriter>[0]['schema'][number];
type Encoding = { element: Omit<Element, 'name'>; convert(text: string): unknown };

/** A row group is all that is held in memory. It ends at this many values or characters. */
const GROUP = { values: 150_000, characters: 4_000_000 };

/**
 * For a numeric with no declared scale. Other tools read 38 digits at most, and a product has the places of both its
 * factors. Nine places keep a thousandth of a micro, and leave a product of two such numbers 20 whole digits.
 */
const DECIMAL = { precision: 38, scale: 9 };

/** What a `numeric` becomes. */
export type Fractions = 'decimal' | 'float';

function decimal(column: Column): Encoding {
  const [digits, places] = [(column.modifier - 4) >> 16, (column.modifier - 4) & 0xffff];
  const isDeclared = digits > 0 && digits <= DECIMAL.precision && places <= digits;
  const { precision, scale } = isDeclared ? { precision: digits, scale: places } : DECIMAL;
  const limit = 10n ** BigInt(precision);
  return {
    element: { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, converted_type: 'DECIMAL', precision, scale },
    convert(text) {
      const [, sign, whole, fraction = ''] = text.match(/^(-?)(\d+)(?:\.(\d+))?$/) ?? [];
      const size = whole ? (BigInt(whole + fraction.padEnd(scale + 1, '0').slice(0, scale + 1)) + 5n) / 10n : limit;
      if (size >= limit)
        throw unfit(
          column,
          `${text.slice(0, 45)}, which Parquet's decimals cannot hold`,
          'Add --floats, cast it with ::float8',
        );
      return sign ? -size : size;
    },
  };
}

function encodingOf(column: Column, kind: Kind): Encoding {
  const timeOf = (text: string) => {
    const parts = partsOfTime(text);
    if (!parts) throw unfit(column, `the date ${text}, which is outside the years 1 to 9999`, 'Cast it with ::text');
    return parts;
  };
  switch (kind) {
    case 'boolean':
      return { element: { type: 'BOOLEAN' }, convert: (text) => text === 't' };
    case 'integer':
      return { element: { type: 'INT32' }, convert: Number };
    case 'bigint':
      return { element: { type: 'INT64' }, convert: BigInt };
    case 'float':
      return { element: { type: 'DOUBLE' }, convert: Number };
    case 'decimal':
      return decimal(column);
    case 'date':
      return { element: { type: 'INT32', converted_type: 'DATE' }, convert: (text) => timeOf(text).wallMs / DAY };
    case 'timestamp':
    case 'instant':
      return {
        element: {
          type: 'INT64',
          logical_type: { type: 'TIMESTAMP', unit: 'MICROS', isAdjustedToUTC: kind === 'instant' },
        },
        convert(text) {
          const { wallMs, offsetMs, micros } = timeOf(text);
          return BigInt(wallMs - offsetMs) * 1000n + BigInt(micros);
        },
      };
    default:
      // JSON stays its text too, since parsing it would round its numbers.
      return { element: { type: 'BYTE_ARRAY', converted_type: 'UTF8' }, convert: String };
  }
}

function fieldOf(column: Column, name: string, fractions: Fractions) {
  const { kind, isList } = typeOf(column);
  const { element, convert } = encodingOf(column, kind === 'decimal' ? fractions : kind);
  const itemOf = (item: List[number]) => {
    if (Array.isArray(item)) throw unfit(column, 'an array of several dimensions', 'Cast it with ::text');
    return item === null ? null : convert(item);
  };
  const optional = { repetition_type: 'OPTIONAL' } as const;
  const schema: Element[] = isList
    ? [
        { name, ...optional, converted_type: 'LIST', num_children: 1 },
        { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
        { name: 'element', ...optional, ...element },
      ]
    : [{ name, ...optional, ...element }];
  return { name, schema, convert: isList ? (text: string) => listOf(text).map(itemOf) : convert };
}

function openFile(path: string, columns: Column[], fractions: Fractions) {
  const names = distinctNames(columns);
  const fields = columns.map((column, index) => fieldOf(column, names[index] ?? '', fractions));
  const schema = [{ name: 'root', num_children: fields.length }, ...fields.flatMap((field) => field.schema)];
  const writer = new ParquetWriter({ writer: fileWriter(path), schema });
  return {
    finish: () => writer.finish(),
    write(rows: (string | null)[][]) {
      const columnData = fields.map(({ name, convert }, index) => ({
        name,
        data: rows.map(({ [index]: text }) => (typeof text === 'string' ? convert(text) : null)),
      }));
      return writer.write({ columnData, rowGroupSize: GROUP.values });
    },
  };
}

export async function writeParquet(batches: Batches, path: string, fractions: Fractions): Promise<void> {
  let file: ReturnType<typeof openFile> | undefined;
  const group: (string | null)[][] = [];
  let characters = 0;
  for await (const { columns, rows } of batches) {
    file ??= openFile(path, columns, fractions);
    for (const row of rows) {
      group.push(row);
      for (const text of row) characters += text?.length ?? 0;
      if (group.length * columns.length < GROUP.values && characters < GROUP.characters) continue;
      await file.write(group.splice(0));
      characters = 0;
    }
  }
  await file?.write(group);
  await file?.finish();
}
