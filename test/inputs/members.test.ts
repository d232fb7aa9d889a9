import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, onTestFinished, test } from 'vitest';
import { parseAsOf } from '../../inputs/dates.ts';
import { parseMembers } from '../../inputs/members/index.ts';
import { readTextFile } from '../../inputs/text-file.ts';
import { cellsOf, exportOf, HEADINGS, idOf } from '../support/members-export.ts';

const AS_OF = Date.parse('2026-06-01T00:00:00Z');
const PEOPLE = [
  { name: 'Ann, "the well"; |', since: Date.parse('2026-03-04T13:32:00Z') },
  { name: '#bo', level: 'Patrón', since: Date.parse('2025-01-20T07:05:00Z') },
  {
    name: '=井戸',
    since: Date.parse('2024-11-02T22:00:00Z'),
    event: 'Upgraded',
    eventAt: Date.parse('2026-05-02T22:00:00Z'),
  },
];
const ROWS = PEOPLE.map((person) => cellsOf(person, AS_OF));
const CLEAN = exportOf(PEOPLE, AS_OF);
const read = (text) => parseMembers(text).map(({ line: _line, ...member }) => member);
const withTimes = (...times) => stringify([HEADINGS, ...ROWS.map((cells, index) => cells.with(6, times[index]))]);

test("Studio's own file is read cell for cell", () => {
  expect(read(CLEAN)[2]).toEqual({
    channelId: idOf('=井戸'),
    name: '=井戸',
    level: 'Fan',
    levelMonths: 0.955431,
    totalMonths: 18.8924,
    event: 'Upgraded',
    eventAt: new Date('2026-05-02T22:00:00Z'),
  });
});

test('any headings, separator, quoting, encoding and line end give the same members', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tubewell-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const saving = fc.record({
    headings: fc.constantFrom(
      HEADINGS,
      ['メンバー', 'リンク', 'レベル', '期間', '合計', '更新', '日時'],
      [...'abcdefg'],
    ),
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    quoted: fc.boolean(),
    record_delimiter: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be'),
    addBOM: fc.boolean(),
    hasCommas: fc.boolean(),
    before: fc.constantFrom([], [['Your members'], ['']]),
    extra: fc.constantFrom([], ['', ''], ['2026-01-01T00:00:00.123456789Z', '30,00 ARS']),
    eof: fc.boolean(),
  });
  const property = fc.asyncProperty(
    saving,
    async ({ headings, hasCommas, before, extra, encoding, addBOM, ...format }) => {
      const rows = ROWS.map((cells) => [
        ...cells.map((cell) => (hasCommas && Number(cell) ? cell.replace('.', ',') : cell)),
        ...extra,
      ]);
      const text = stringify([...before, [...headings, ...extra.map(() => 'x')], ...rows], format);
      writeFileSync(join(folder, 'file'), iconv.encode(text, encoding, { addBOM }));
      expect(read(await readTextFile(join(folder, 'file'), 1))).toEqual(read(CLEAN));
    },
  );
  await fc.assert(property, { seed: 13, numRuns: 150 });
});

test.each([
  ['times without a zone', withTimes('2026-03-04 05:32:00', '2025-01-19 23:05', '2026-05-02 15:00:00')],
  ['American times', withTimes('3/4/2026 5:32 AM', '1/19/2025 11:05 PM', '5/2/2026 3:00:00 PM')],
  ['German times', withTimes('04.03.2026 05:32', '19.01.2025 23:05', '02.05.2026 15:00')],
  ['columns that were moved', stringify([HEADINGS, ...ROWS].map((cells) => cells.toReversed()))],
  ['a column of row numbers', stringify([[...'abcdefg'], ...ROWS].map((cells, index) => [index, ...cells]))],
  [
    'each line in one cell',
    stringify(
      CLEAN.trim()
        .split('\n')
        .map((line) => [line]),
      { delimiter: ';', quoted: true },
    ),
  ],
  [
    'only the lines that have a quote in one cell',
    CLEAN.replace(/^.*".*$/gm, (line) => `"${line.replaceAll('"', '""')}"`),
  ],
  [
    'a repeated row, repeated headings and totals',
    stringify([HEADINGS, ...ROWS, HEADINGS, ROWS[0], ['Total', '', '', '9', '9', '', '']]),
  ],
])('a file with %s gives them too', (_name, text) => {
  expect(read(text)).toEqual(read(CLEAN));
});

test("a spreadsheet's count of days is a time", () => {
  expect(read(withTimes('46085.25', '46085,5', '46085'))[0].eventAt).toEqual(new Date('2026-03-04T14:00:00Z'));
});

test('wherever a file is cut within a row, it is refused', () => {
  const secondRowAt = CLEAN.indexOf('#bo');
  for (let end = secondRowAt + 1; end < CLEAN.length - 1; end++) {
    if (CLEAN[end] === '\n' || CLEAN[end - 1] === '\n') continue;
    for (const ending of ['', '\n'])
      expect(() => parseMembers(CLEAN.slice(0, end) + ending), CLEAN.slice(0, end)).toThrow(/cut short/);
  }
});

test.each([
  ['', /lists no members/],
  [`${HEADINGS}\n`, /lists no members/],
  ['Date,Views\n2026-01-01,5\n', /no row links to a member/],
  [
    `Channel Id,Channel Url,Channel Title\n${idOf('a')},http://www.youtube.com/channel/${idOf('a')},A\n`,
    /not Studio's list/,
  ],
  [stringify([[...'abcdefg'], ...ROWS.map((cells) => cells.with(6, 'hello'))]), /not Studio's list/],
  [stringify(ROWS), /no row of headings/],
  [
    withTimes('3/4/2026 5:32', '1/2/2025 1:05', '5/2/2026 3:00'),
    /Line 2 has "3\/4\/2026 5:32", which is not a time, or could be two/,
  ],
  [CLEAN.replace('18.8924', '188.924.1'), /Line 4 has "188.924.1" where Studio gives a number/],
  [CLEAN.replace('18.8924', '188.924'), /Line 4 has "188.924" .* mark of thousands/],
  [stringify([HEADINGS, ROWS[2].with(4, '105.123')], { delimiter: ';' }), /mark of thousands/],
  [`id,text\n${'1,"a, b"\n'.repeat(100_000)}"${CLEAN}`, /no row links to a member/],
  [CLEAN.replace(idOf('#bo'), 'UCshort'), /Line 3 .* a link to the member/],
  [CLEAN + stringify([ROWS[0].with(2, 'Patrón')]), /Lines 2 and 5 say different things/],
])('file %# is refused with its cause', (text, cause) => {
  expect(() => parseMembers(text)).toThrow(cause);
});

test('a true hundred months are believed', () => {
  const rows = [HEADINGS, ROWS[1], ROWS[2].with(4, '105.123')];
  for (const text of [stringify(rows, { delimiter: ';' }), stringify(rows.toSpliced(1, 1))])
    expect(parseMembers(text, new Date(AS_OF)).at(-1).totalMonths).toBe(105.123);
});

test('--as-of means the end of its day, and never later than now', () => {
  const now = new Date('2026-06-10T10:00:00Z');
  const asOf = (text) => parseAsOf(text, 'Asia/Tokyo', now).toISOString();
  expect(['2026-06-01', '2026-06-01T09:00', '2026-06-10'].map(asOf)).toEqual([
    '2026-06-01T14:59:59.000Z',
    '2026-06-01T00:00:00.000Z',
    now.toISOString(),
  ]);
  expect(() => asOf('2026-07-01')).toThrow('in the future');
});
