import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseEnvFile, warnOfNearNames, withoutWideLines } from '../../inputs/env-file.ts';
import { parseConfig, VARIABLE_NAMES } from '../../runtime/config.ts';

function read(text) {
  const warnings = [];
  return { settings: parseEnvFile(text, VARIABLE_NAMES, (line) => warnings.push(line)), warnings };
}

describe('.env', () => {
  test('gives the same settings however it is spaced, quoted and commented', () => {
    const wanted = {
      YOUTUBE_API_KEY: 'k-1',
      DATABASE_URL: 'postgresql://u:p@h/db?a=b',
      TUBEWELL_HOME: 'C:\\repos\\my data',
    };
    const spelling = fc.record({
      above: fc.subarray([
        '',
        ' ',
        '\t',
        '\u00a0',
        "# it's = here",
        '  # indented',
        'EMPTY=',
        'PEM="a\nb=c\n"',
        "Q=it's",
      ]),
      lead: fc.constantFrom('', ' ', '\t', 'export ', '\u200b'),
      equals: fc.constantFrom('=', ' = ', '= ', ': '),
      quote: fc.constantFrom('', '"', "'"),
      tail: fc.constantFrom('', '  ', ' # why', ' # "quoted"'),
    });
    const settingsOf = (spellings) =>
      Object.entries(wanted).flatMap(([name, value], index) => {
        const { above, lead, equals, quote, tail } = spellings[index];
        return [...above, `${lead}${name}${equals}${quote}${value}${quote}${tail}`];
      });
    fc.assert(
      fc.property(fc.tuple(spelling, spelling, spelling), (spellings) => {
        expect(read(settingsOf(spellings).join('\n'))).toMatchObject({ settings: wanted, warnings: [] });
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test.each([
    ['set DATABASE_URL=hush', 'is not of the form'],
    ['$env:DATABASE_URL="hush"', 'is not of the form'],
    ['DATABASE_URL hush', 'is not of the form'],
    ['DATABASE_URL="hush\nYOUTUBE_API_KEY=k"', 'never closed'],
    ['TUBEWELL_HOME="C:\\new\\hush"', 'line break'],
  ])('%j is refused by its line, and not quoted', (line, cause) =>
    expect(() => read(`A=1\n${line}`)).toThrow(new RegExp(`^Line 2 of \\.env (?!.*hush).*${cause}`)),
  );

  test.each([
    ['hush', 'is passed over'],
    ['OTHER="hush', 'never closed'],
    ['TUBEWELL_SECRET_KEY=hush#more', 'has a #'],
    ['YOUTUBE_API_KEY=hush', 'again'],
    [`TUBEWELL_SECRET_KEY=$${'{hush}'}`, 'not filled in'],
    ['YOUTUBE_CLIENT_ID=$HUSH', 'not filled in'],
  ])('%j is warned of, and the next setting is kept', (line, cause) =>
    expect(read(`YOUTUBE_API_KEY=k\n${line}\nDATABASE_URL=u"`)).toMatchObject({
      settings: { DATABASE_URL: 'u"' },
      warnings: [expect.stringMatching(new RegExp(`^Line 2 of \\.env (?!.*hush).*${cause}`))],
    }),
  );
});

test.each([
  ['YOUTUBE_APIKEY', 'YOUTUBE_API_KEY'],
  ['YOUTUBE_KEY', 'YOUTUBE_API_KEY'],
  ['youtube_api_key', 'YOUTUBE_API_KEY'],
  ['YOUTUBE_QUOTA', 'YOUTUBE_DAILY_QUOTA'],
  ['TUBEWELL_TIMEZONE', 'TUBEWELL_TIME_ZONE'],
  ['TUBEWELL_DATABASE_URL', 'DATABASE_URL'],
  ['DATABSE_URL', 'DATABASE_URL'],
  ['YOUTUBE_API_KEY', undefined],
  ['YOUTUBE_DL_PATH', undefined],
  ['POSTGRES_PASSWORD', undefined],
  ['TEMPORAL_API_KEY', undefined],
])('the name %s is taken for %s', (given, meant) => {
  const warnings = [];
  warnOfNearNames([given], ['DATABASE_URI'], VARIABLE_NAMES, (line) => warnings.push(line.match(/mean (\w+)/)[1]));
  expect(warnings).toEqual(meant ? [meant] : []);
});

test('a quota may have its thousands set apart, but not by a dot', () => {
  const quotaOf = (text) => parseConfig({ YOUTUBE_DAILY_QUOTA: text }).YOUTUBE_DAILY_QUOTA;
  expect(['10000', '10,000', '10_000', '10 000'].map(quotaOf)).toEqual(Array(4).fill(10_000));
  for (const text of ['10.000', '10,00', '10k']) expect(() => quotaOf(text)).toThrow('whole number of units');
});

test('a .env keeps every setting, whichever shells have added its lines', () => {
  const line = fc.record({ isWide: fc.boolean(), hasMark: fc.boolean(), end: fc.constantFrom('\n', '\r\n', '') });
  const wanted = { YOUTUBE_API_KEY: 'k', TUBEWELL_HOME: '井戸 café', DATABASE_URL: 'u' };
  const property = fc.property(fc.tuple(line, line, line), (lines) => {
    const parts = Object.entries(wanted).map(([name, value], index) => {
      const { isWide, hasMark, end } = lines[index];
      // PowerShell ends its lines, but adds to a last line that has no end.
      if (isWide) return Buffer.from(`${hasMark ? '\uFEFF' : ''}${name}=${value}\r\n`, 'utf16le');
      return Buffer.from(`${name}=${value}${end || (lines[index + 1]?.isWide ? '' : '\n')}`);
    });
    expect(read(withoutWideLines(Buffer.concat(parts)).toString().replaceAll('\r', ''))).toEqual({
      settings: wanted,
      warnings: [],
    });
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test("a path has a shell's variables filled in, unless a folder of that very name is there", () => {
  const homeOf = (TUBEWELL_HOME) => parseConfig({ TUBEWELL_HOME, DATA: '/data' }).TUBEWELL_HOME;
  for (const home of ['~', '$HOME', `$${'{HOME}'}`, '%USERPROFILE%', '$env:USERPROFILE'])
    expect(homeOf(`${home}/tube`)).toBe(join(homedir(), 'tube'));
  expect(homeOf('$DATA/tube')).toBe('/data/tube');
  expect(() => homeOf('$NOWHERE/tube')).toThrow('TUBEWELL_HOME has $NOWHERE');
  const folder = mkdtempSync(join(tmpdir(), 'tubewell-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, '$HOME'));
  expect(homeOf(join(folder, '$HOME', 'new'))).toBe(join(folder, '$HOME', 'new'));
});
