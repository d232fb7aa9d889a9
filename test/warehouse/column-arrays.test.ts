import fc from 'fast-check';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { cleanText, count, time } from '../../schema/fields.ts';
import { columnArrays } from '../../warehouse/youtube/column-arrays.ts';
import { openWorld } from '../support/world.ts';

const seconds = fc.date({ min: new Date('0001-01-02Z'), max: new Date('9999-12-30Z'), noInvalidDate: true });
const times = fc
  .tuple(seconds, fc.stringMatching(/^(\.\d{1,6})?(Z|[+-](0\d|1[0-5]):[0-5]\d)$/))
  .map(([date, rest]) => date.toISOString().slice(0, 19) + rest);
const row = fc.record({
  words: fc.option(fc.string({ unit: 'binary', maxLength: 400, size: 'max' }).map(cleanText)),
  amount: fc.option(fc.oneof(fc.maxSafeNat(), fc.bigInt(0n, 2n ** 63n - 1n).map(String))),
  moment: fc.option(times),
});

test('Postgres reads from the arrays what it would read from the same values as JSON', async () => {
  const { db } = await openWorld({ channels: [{ videos: 0, threads: 0 }] });
  const rows = [
    ...fc.sample(row, { seed: 1, numRuns: 500 }),
    { words: '', amount: 0, moment: '2026-01-02T03:04:59.999999999999Z' },
    { words: 'UC-plain_id', amount: '9223372036854775807', moment: '1999-12-31T23:59:59.1234567-00:30' },
  ].map(({ words, amount, moment }) => ({
    words,
    amount: count.nullable().parse(amount),
    moment: time.nullable().parse(moment),
  }));
  const read = async (source) => (await sql`select words, amount, moment::text from ${source}`.execute(db)).rows;
  const arrays = columnArrays(rows, Object.keys(rows[0]), { amount: 'bigint', moment: 'timestamptz' });
  const json = sql`json_to_recordset(${JSON.stringify(rows)}) as given (words text, amount bigint, moment timestamptz)`;
  expect(await read(sql`${arrays} as given`)).toEqual(await read(json));
});
