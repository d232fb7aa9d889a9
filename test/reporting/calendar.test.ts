import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addDays } from '../../common/time.ts';
import { keyOfPeriod, nameOfPeriod, periodOfKey, yardsticksFor } from '../../report/calendar.ts';
import { askedPeriod } from '../../report/gather/period.ts';

test.each([
  ['2026-03', '2026-02', '2025-03'],
  ['2025-02', '2025-01', '2024-02'],
  ['2026-01', '2025-12', '2025-01'],
  ['2026-Q1', '2025-Q4', '2025-Q1'],
  ['2026', '2025'],
  ['2026-03-01..2026-04-30', '2026-01-01..2026-02-28', '2025-03-01..2025-04-30'],
  ['2024-02-27..2024-03-01', '2024-02-23..2024-02-26', '2023-02-27..2023-03-01'],
  ['2024-02-29..2024-02-29', '2024-02-28..2024-02-28', '2023-02-28..2023-02-28'],
])('%s is set beside %s and a year ago', (key, ...yardsticks) => {
  expect(yardsticksFor(periodOfKey(key)).map(keyOfPeriod)).toEqual(yardsticks);
});

test.each([
  ['2026-03', '2026-03-01..2026-03-22', '2026-02-01..2026-02-22', '2025-03-01..2025-03-22'],
  ['2026-03', '2026-03-01..2026-03-30', '2026-02', '2025-03-01..2025-03-30'],
  ['2026-Q2', '2026-04', '2026-01', '2025-04'],
])('if only a part of %s is known, such as %s, the same part of the others counts', (key, part, ...yardsticks) => {
  expect(yardsticksFor(periodOfKey(key), periodOfKey(part)).map(keyOfPeriod)).toEqual(yardsticks);
});

test('any period is read back from its key, and a key that names no days is none', () => {
  const days = fc.tuple(fc.integer({ min: 0, max: 9000 }), fc.integer({ min: 0, max: 400 }));
  fc.assert(
    fc.property(days, ([start, length]) => {
      const period = { from: addDays('2005-01-01', start), until: addDays('2005-01-01', start + length) };
      expect(periodOfKey(keyOfPeriod(period))).toEqual(period);
    }),
    { seed: 1 },
  );
  const bad = ['', '2026-13', '2026-00', '2026-Q5', '0002', '2026-02-30..2026-03-01', '2026-03-02..2026-03-01', 'x..y'];
  expect(bad.filter(periodOfKey)).toEqual([]);
  expect(['2026-11', '2026-Q4', '2026'].map((key) => nameOfPeriod(periodOfKey(key)))).toEqual([
    'November 2026',
    'Q4 2026',
    '2026',
  ]);
});

test('last month is the one before today, across a year too', () => {
  const last = (today) => keyOfPeriod(askedPeriod({ month: 'last' }, today));
  expect(['2026-01-01', '2026-03-31', '2024-03-01'].map(last)).toEqual(['2025-12', '2026-02', '2024-02']);
});
