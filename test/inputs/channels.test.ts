import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { writeXlsx } from 'hucre/xlsx';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, test } from 'vitest';
import { readChannelList } from '../../inputs/channel-list/index.ts';
import { parseChannelList } from '../../inputs/channel-list/text.ts';
import { parseChannelReference } from '../../youtube/references.ts';

const A = `UC${'a'.repeat(22)}`;
const B = `UC${'b-_'.repeat(7)}b`;
const VIDEO = 'abc-DEF_123';
const valuesIn = (text) => [...new Set(parseChannelList(text).references.map(({ value }) => value))];

describe('a reference', () => {
  test.each([
    [A, 'id', A],
    [`https://www.youtube.com/channel/${A}/videos?view=0`, 'id', A],
    [`studio.youtube.com/channel/${A}`, 'id', A],
    ['@Pumps', 'handle', 'Pumps'],
    ['pumps', 'handle', 'pumps'],
    ['＠井戸', 'handle', '井戸'],
    ['\u200f@قناة', 'handle', 'قناة'],
    ['https://m.youtube.com/@%E4%BA%95%E6%88%B8/shorts?si=x', 'handle', '井戸'],
    ['<https://youtube.com/@pumps>', 'handle', 'pumps'],
    [`HTTPS://WWW.YOUTUBE.COM/CHANNEL/${A}`, 'id', A],
    ['youtube.com/User/OldName', 'username', 'OldName'],
    [`YouTube.com/Watch?V=${VIDEO}`, 'video', VIDEO],
    [`youtube.com/SHORTS/${VIDEO}`, 'video', VIDEO],
    ['http://youtube.com/user/OldName', 'username', 'OldName'],
    [`https://youtu.be/${VIDEO}?t=3`, 'video', VIDEO],
    [`www.youtube.com/watch?list=PL1&v=${VIDEO}`, 'video', VIDEO],
    [`https://www.youtube.com/shorts/${VIDEO}`, 'video', VIDEO],
    [`https://www.youtube.com/live/${VIDEO}`, 'video', VIDEO],
  ])('%s', (text, kind, value) => expect(parseChannelReference(text)).toEqual({ kind, value }));

  test.each(['https://www.youtube.com/c/Pumps', 'youtube.com/Pumps', 'https://example.com/@pumps', 'two words'])(
    '%s is never guessed at',
    (text) => {
      expect(() => parseChannelReference(text)).toThrow("Paste the channel's @handle");
    },
  );
});

describe('a list', () => {
  test.each([
    [
      'Takeout',
      `Channel Id,Channel Url,Channel Title\n${A},http://www.youtube.com/channel/${A},"Pumps, Inc"\n\n${B},http://www.youtube.com/channel/${B},@not-a-handle\n`,
    ],
    ['other columns and language', `sep=;\nMeine Abos\n\nKanaltitel;Kanal-ID\nBrunnen "Nord;${A}\nSüd;${B}`],
    ['tabs', `名前\tID\n井戸\t${A}\n水\t${B}`],
    ['a description over several lines', `id,about\n${A},"Thanks to\n@someone"\n${B},none`],
    ['notes', `# Mine\n1. Pumps (${A})\n- [Wells](https://youtube.com/channel/${B}) # like @other`],
    ['one line', `${A}, ${B}`],
  ])('%s', (_name, text) => expect(valuesIn(text)).toEqual([A, B]));

  test('a column of handles needs no @', () =>
    expect(valuesIn('Name,Handle\nPumps,pumps\nWells,@wells')).toEqual(['pumps', 'wells']));

  test.each([
    ['a comma in a name', 'Name;Handle\nBread, Butter;baker\nPots;potter'],
    ['commas in every name', 'Bread, Butter;@baker\nPots, Pans;@potter'],
    ["another site's handles", 'Name,Twitter,YouTube\nA,@no,@baker\nB,@no,\nC,,@potter'],
    ['the same under other words', 'Nom;Compte X;Chaîne YouTube\nA;@no;@baker\nB;@no2;@potter'],
    ['the same in Japanese', '名前、ツイッター、ユーチューブ\nA、@no、@baker\nB、@no2、@potter'],
    ["a column that is not YouTube's", 'Name,Instagram,Where\nA,@no,@baker\nB,@no2,@potter'],
    ['other columns about YouTube', 'YouTube name,YouTube subscribers,YT handle\n@no,10,baker\nPots,20,potter'],
    ['a channel that a note names', 'Channel,Notes\n@baker,youtube.com/@no\n,@no\n@potter,like @no'],
    [
      'a title above the headings',
      'My YouTube channels,,\n\nName,TikTok,Link\nA,@no,youtube.com/@baker\nB,@no,youtube.com/@potter',
    ],
    ['a row for each site', 'Name,Site,Handle\nA,YouTube,baker\nA,Twitter,no\nB,YouTube,@potter\nB,TikTok,@no'],
    ['names that begin with #', '#,Name,Url\n#1,A,youtube.com/@baker\n# a comment\n#Pottery,B,youtube.com/@potter'],
    ['a quote that never closes', 'Name,Handle\n"Best bakery,baker\nPots,potter'],
    ['two stray quotes', 'Name,Channel\n"Best,@baker\nPots 12",@potter'],
    ['two stray quotes, without the @', 'Name,Handle\n"Best,baker\nPots 12",potter'],
    ['stray quotes in one column', '"@baker\n@potter"'],
    [
      'placeholders',
      'Name,Handle\nA,baker\nB,N/A\nC,none\nD,TBD\nE,-\nF,n.a.\nG,?\nH,0\nI,#N/A\nJ,なし\nK,@none\nL,potter',
    ],
    ['a column that is filled in part', 'Channel URL,Handle\nyoutube.com/@baker,baker\n,potter'],
    ['a separator without its quotes', 'Name,Url\nBread, Butter,youtube.com/@baker\nPots,@potter'],
    ['one column of handles', 'Handle\nbaker\npotter'],
    ['links as formulas', 'Name,Link\nA,"=HYPERLINK(""https://youtube.com/@baker"",""A"")"\nB,@potter'],
    [
      'Markdown',
      '| Name | X | YouTube |\n|---|---|---|\n| A | @no | [A](https://youtube.com/@baker) |\n| B | @no | @potter |',
    ],
    ['lists joined together', 'Name,Handle\nA,baker\nName,Handle\nB,potter'],
    ['notes with a comma in one line', '@baker\n2. Pots, pans (@potter)'],
    ['a title that names another site', 'Twitter is gone, so here is YouTube:\n@baker\n@potter'],
    ['the channel now first and now last', 'Bakery,@baker\n@potter,Pots'],
    ['comments and full stops', 'See @baker. #food, like @no\nAnd @potter!'],
    ['notes with another handle', 'Bakery youtube.com/@baker (on Twitter @no)\n@potter'],
  ])('with %s', (_name, text) =>
    expect(parseChannelList(text)).toMatchObject({
      references: [{ value: 'baker' }, { value: 'potter' }],
      problems: [],
    }),
  );

  test('what could be read in two ways is refused, with the cause', () => {
    expect(() => parseChannelList('Name,Ours,Theirs\nA,@one,@two')).toThrow(
      /"Ours".*@one.*"Theirs".*@two.*--column 2 or --column 3/,
    );
    expect(() => parseChannelList('Name   Twitter   YouTube\nA      @no       @baker')).toThrow('Save it as CSV');
    expect(parseChannelList('Name,Twitter,YouTube\nBread, Butter,@no,\nB,@no,@potter')).toMatchObject({
      references: [{ value: 'potter' }],
      problems: [expect.stringMatching(/^Line 2: It has more cells than the headings/)],
    });
  });

  test('what cannot be resolved is named with its line, and the rest is kept', () => {
    expect(parseChannelList('Channels\n@one\nhttps://www.youtube.com/c/Two\n@three')).toMatchObject({
      references: [{ value: 'one' }, { value: 'three' }],
      skippedLines: [1],
      problems: [expect.stringMatching(/^Line 3: .*custom address/)],
    });
  });
});

describe('a file', () => {
  const folder = mkdtempSync(join(tmpdir(), 'tubewell-test-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const read = (bytes) => {
    writeFileSync(join(folder, 'list'), bytes);
    return readChannelList(join(folder, 'list'));
  };

  test.each([
    ['utf-8', true, 'café'],
    ['utf-16le', true, '井戸'],
    ['utf-16be', true, '井戸'],
    ['utf-16le', false, 'café'],
    ['utf-32le', true, 'café'],
    ['windows-1252', false, 'café'],
    ['shift_jis', false, 'いどのチャンネルです'],
    ['shift_jis', false, '井戸'],
    ['shift_jis', false, 'ポンプ'],
    ['windows-1252', false, 'süßöl'],
    ['windows-1251', false, 'колодец_и_насосы_для_деревни'],
  ])('in %s (mark: %s)', async (encoding, addBOM, handle) => {
    const { references } = await read(iconv.encode(`@${handle}\r\n@two\r@three`, encoding, { addBOM }));
    expect(references.map(({ value }) => value)).toEqual([handle, 'two', 'three']);
  });

  const NAMES = [
    'Bread, Butter',
    'a;b',
    'a|b',
    'a\tb',
    '#Pottery',
    '12" vinyl',
    '"Best" one',
    'two\nlines',
    '@no',
    '井戸',
    '',
  ];
  const HEADINGS = ['YouTube', 'YouTube channel', 'Kanal auf YouTube', 'youtube_url', 'YT'];
  const SPELLINGS = [(handle) => `@${handle}`, (handle) => `https://www.youtube.com/@${handle}/videos`];
  const rowsOf = fc.array(
    fc.record({
      name: fc.constantFrom(...NAMES),
      hasChannel: fc.boolean(),
      blank: fc.constantFrom('', 'n/a', '-', 'none'),
    }),
    { minLength: 1, maxLength: 8 },
  );

  test('a table names the same channels with any one separator, quoting, encoding and line end', () =>
    fc.assert(
      fc.asyncProperty(
        fc.record({
          rows: rowsOf.filter((rows) => rows.some(({ hasChannel }) => hasChannel)),
          order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
          heading: fc.constantFrom(...HEADINGS),
          spell: fc.constantFrom(...SPELLINGS),
          delimiter: fc.constantFrom(',', ';', '\t', '|'),
          quoted: fc.boolean(),
          lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
          encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'shift_jis'),
          addBOM: fc.boolean(),
        }),
        async ({ rows, order, heading, spell, delimiter, quoted, lineEnd, encoding, addBOM }) => {
          const table = [
            ['Name', 'Twitter', heading],
            ...rows.map(({ name, hasChannel, blank }, index) => [
              name,
              `@tweets${index}`,
              hasChannel ? spell(`own${index}`) : blank,
            ]),
          ].map((cells) => order.map((place) => cells[place]));
          const text = stringify(table, { delimiter, quoted }).replaceAll('\n', lineEnd);
          const { references, problems, skippedLines } = await read(iconv.encode(text, encoding, { addBOM }));
          const wanted = rows.flatMap(({ hasChannel }, index) => (hasChannel ? `own${index}` : []));
          expect([references.map(({ value }) => value), problems, skippedLines.length]).toEqual([
            wanted,
            [],
            rows.length - wanted.length,
          ]);
        },
      ),
      { seed: 1, numRuns: 300 },
    ));

  test('is accounted for: its column, and its rows without a channel', async () =>
    expect((await read('Name,Twitter,YouTube\nA,@no,@baker\nB,@no,\nC,@no,none')).account).toMatch(
      /^Read 1 channel from the column "YouTube" of .*list\. 2 rows named no channel: line 3, 4\.$/,
    ));

  test('may be a workbook, whose cells may be links', async () => {
    const cells = new Map([['2,2', { value: 'Pots', hyperlink: { target: 'https://www.youtube.com/@potter' } }]]);
    const rows = [
      ['Name', 'Twitter', 'YouTube'],
      ['A', '@no', '@baker'],
      [7, '@no', 'Pots'],
      ['C', '@no', null],
    ];
    const sheets = [
      { name: 'About', rows: [['Made in March']] },
      { name: 'List', rows, cells },
      { name: 'Old', rows: [['@old']] },
    ];
    expect(await read(await writeXlsx({ sheets }))).toMatchObject({
      references: [{ value: 'baker' }, { value: 'potter' }],
      account: expect.stringMatching(/"YouTube" of the sheet "List" .* line 4\. .* in "Old" too/),
    });
  });

  test.each([
    ['an empty one', '', 'Found no channel'],
    ["one with only another site's handles", 'Name,Twitter\nA,@no', 'Found no channel'],
    ['a table whose text mentions someone', 'id,note\n1,thanks @shop', 'Found no channel'],
    ['one whose handles may be names', 'Name,YouTube\nA,Baker', 'A handle needs its @'],
    ['a long one of something else', `id,email\n${'1,a@example.com\n'.repeat(20_000)}2,@late`, 'the first 10,000 rows'],
    ['another archive', 'PK\u0003\u0004rest', 'save it as CSV'],
    ['a huge one', Buffer.alloc(21 * 2 ** 20, 'a'), 'limit of 20 MB'],
  ])('%s is refused', (_name, bytes, message) => expect(read(bytes)).rejects.toThrow(message));
});
