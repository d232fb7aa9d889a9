import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { SetupError } from '../../common/errors.ts';
import { readChannelList } from '../../inputs/channel-list/index.ts';
import { withRow, workbookOf } from '../support/workbooks.ts';

const folder = mkdtempSync(join(tmpdir(), 'tubewell-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function read(bytes, choice) {
  writeFileSync(join(folder, 'list'), await bytes);
  const { references, problems } = await readChannelList(join(folder, 'list'), choice);
  return [...references.map(({ value }) => value), ...problems];
}

const BOTH = ['baker', 'potter'];
const linked = (value, target) => ({ value, hyperlink: { target } });
const listOf = (...cells) => [['Name', 'Channel'], ...cells.map((cell) => ['A', cell])];
const SITES = { Instagram: listOf('@no'), Tubes: listOf('@baker', '@potter') };

test.each([
  ['a site that is not known', 'Name,Platform,Handle\nA,YouTube,@baker\nB,Kick,@no\nC,YouTube Shorts,potter'],
  ['a main platform beside a column of YouTube', 'Name,Main platform,YouTube\nA,TikTok,@baker\nB,YouTube,@potter'],
  ['a network that is no site', 'Name,Network,Handle\nA,Acme,@baker\nB,Bolt,@potter'],
  [
    'words that are sites too',
    'Name,Handle,Priority,Contact,Sponsor\nA,@baker,Medium,Email,Patreon\nB,@potter,High,Discord,Acme',
  ],
  ['a page of links', 'Name,Handle,Link\nA,@baker,https://linktr.ee/baker\nB,@potter,'],
  ['a handle beside its own address', 'A,@baker,youtube.com/@baker\nB,@potter,'],
  ['an X in its notes', '- [x] @baker\n2. Malcolm X (@potter)'],
  ['a name in place of a handle', 'YouTube Channel,Link\n@baker,\nPots,https://youtube.com/@potter'],
  ['a column of Kick', 'Name,Kick,Where\nA,@no,@baker\nB,@no2,@potter'],
  ['a column of ticks', 'Name,Done,Handle\nA,x,@baker\nB,,@potter'],
  ['a title', 'My YouTube channels,\nName,Handle\nA,@baker\nB,@potter'],
  [
    'a group of headings that is plain',
    'Name,YouTube,,Instagram,\n,Channel,Subs,Followers,Likes\nA,@baker,1,2,3\nB,@potter,1,2,3',
  ],
  ['groups by topic', 'Name,Handle\nFood,\nA,@baker\n\nCrafts,\nName,Handle\nB,@potter'],
  ['rows with no channel', 'Name,Channel\nA,@baker\n\nB,no channel\nC,\nD,only on Instagram\nE,@potter'],
  ['a second list that is alike', 'Name,Handle\nA,@baker\n\nCreator,Channel\nB,@potter'],
  ['notes by topic', 'YouTube channels\nFood\n@baker\nCrafts\n@potter'],
  ['remarks', '@baker (also on Instagram)\n@potter - likes clay'],
  ['a name after its handle', '@baker Bakery of the north\nSee @potter and @baker too'],
  ['an array of JSON', '["@baker","@potter"]'],
  ['an array over several lines', JSON.stringify(['@baker', 'youtube.com/@potter'], null, 2)],
  [
    'objects',
    JSON.stringify([{ twitter: '@no', youtube: '@baker' }, { twitter: '@no' }, { youtube: '@potter' }], null, 2),
  ],
  [
    'objects within objects',
    JSON.stringify({ creators: BOTH.map((each) => ({ social: { twitter: '@no', youtube: `@${each}` } })) }),
  ],
  ['a list for each site', JSON.stringify({ twitter: ['@no', '@no2'], youtube: ['@baker', '@potter'] })],
  ['JSON in a fence', '```json\n// Mine\n[{"youtube":"@baker","x":"@no"},{"youtube":"@potter"}]\n```'],
  ['handles by name', '{"Bakery":"@baker","Pots":"@potter"}'],
  [
    'JSON Lines',
    '{"platform":"youtube","handle":"baker"}\n{"platform":"kick","handle":"other"}\n{"platform":"youtube","handle":"potter"}\n',
  ],
  [
    '900 columns',
    stringify([[...Array(900).keys(), 'YouTube'], ...BOTH.map((each) => [...Array(900).fill('a'), `@${each}`])]),
  ],
  [
    'a link that cannot be resolved',
    workbookOf({ List: listOf(linked('@baker', 'https://youtube.com/c/Old'), '@potter') }),
  ],
  [
    'a link to an id',
    workbookOf({ List: listOf(linked('@baker', `https://youtube.com/channel/UC${'a'.repeat(22)}`), '@potter') }),
  ],
  [
    'formulas that have their results',
    workbookOf({
      List: listOf(
        { formula: 'CONCATENATE("https://youtube.com/@",A2)', formulaResult: 'https://youtube.com/@baker' },
        { formula: 'HYPERLINK("https://youtube.com/@potter","Pots")', formulaResult: 'Pots' },
      ),
    }),
  ],
  [
    'a colour in the last cell',
    workbookOf({ List: listOf('@baker', '@potter') }, withRow('<row r="1048576"><c r="XFD1048576" s="1"/></row>')),
  ],
  [
    'a word in the last cell',
    workbookOf({ List: listOf('@baker', '@potter') }, withRow('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>')),
  ],
  [
    'a chart on a sheet of its own',
    workbookOf(
      { List: listOf('@baker', '@potter') },
      {
        'xl/workbook.xml': (xml) => xml.replace('<sheets>', '<sheets><sheet name="Chart" sheetId="9" r:id="chart"/>'),
        'xl/_rels/workbook.xml.rels': (xml) =>
          xml.replace(
            '</Rel',
            '<Relationship Id="chart" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/chartsheet" Target="chartsheets/sheet1.xml"/></Rel',
          ),
        'xl/chartsheets/sheet1.xml': () => '<chartsheet/>',
      },
    ),
  ],
])('a list with %s is read', async (_name, bytes) => expect(await read(bytes)).toEqual(BOTH));

test.each([
  [
    'two rows of headings',
    'Name,Instagram,,YouTube,\n,Handle,Followers,Channel,Subs\nA,@no,5,youtube.com/@baker,6\nB,@no2,5,,\nC,,5,@potter,1',
    /"Instagram" stands over column 2.*"@no".*under "YouTube", from column 4/,
    { column: 'youtube' },
  ],
  [
    'two rows of headings, and a site that is not known',
    'Name,Kick,,YouTube,\n,Handle,Fans,Handle,Subs\nA,other,5,baker,6\nB,no2,5,potter,',
    /--column 2 or --column 4/,
    { column: '4' },
  ],
  [
    'sites beneath the headings',
    'Name,Handle,\n,Instagram,YouTube\nA,@no,@baker\nB,@no2,@potter',
    /--column/,
    { column: 'YouTube' },
  ],
  [
    'a second table',
    'Name,YouTube\nA,@baker\nB,@potter\n\nName,Kick\nA,@no',
    /Line 5 .*second table.*"@no"/,
    { column: 'YouTube' },
  ],
  [
    'a second table of another shape',
    'Name,YouTube\nA,@baker\n\nCreator,Instagram,YouTube\nB,@no,@potter',
    /second table/,
    { column: 'YouTube' },
  ],
  [
    'a second table with other words',
    'Name,YouTube\nA,@baker\nB,@potter\n\nStreamer,Kick\nA,@no',
    /second table/,
    { column: 'YouTube' },
  ],
  [
    'a main platform',
    'Name,Main platform,Handle\nA,TikTok,@baker\nB,YouTube,@potter',
    /Line 2 has "@baker" beside "TikTok"/,
    { column: 'Handle' },
  ],
  [
    'columns that disagree',
    'Channel URL,Handle\nyoutube.com/@baker,other\nyoutube.com/@potter,\n,no2',
    /--column 1 or --column 2/,
    { column: '1' },
  ],
  [
    'two columns of unknown kinds',
    'Name,Naver,Ours\nA,@no,youtube.com/@baker\nB,@no2,\nC,@no3,@potter',
    /--column/,
    { column: 'Ours' },
  ],
  [
    'a link to another site',
    'Handle,URL\n@baker,youtube.com/@baker\n@no,https://kick.com/no\n@potter,youtube.com/@potter',
    /beside "https:..kick/,
    { column: 'URL' },
  ],
  [
    'a first sheet of another site',
    workbookOf(SITES),
    /"Instagram", which begins with @no.*--sheet "Tubes"/,
    { sheet: 'tubes' },
  ],
  [
    'two sheets of handles',
    workbookOf({ Kick: listOf('@no'), Other: SITES.Tubes }),
    /--sheet "Kick" or --sheet "Other"/,
    { sheet: '2' },
  ],
  [
    'an old link in its only column',
    workbookOf({ List: [[linked('@baker', 'https://youtube.com/@no')], ['@potter']] }),
    /links to/,
    { column: '1' },
  ],
  [
    'an old link',
    workbookOf({ List: listOf(linked('@baker', 'https://youtube.com/@no'), '@potter') }),
    /Line 2 shows "@baker", but links to ".*@no".*--column 2/,
    { column: '2' },
  ],
])('a list with %s is refused until an option chooses', async (_name, bytes, readings, choice) => {
  await expect(read(bytes)).rejects.toThrow(readings);
  expect(await read(bytes, choice)).toEqual(BOTH);
});

test.each([
  ['@Linus Tech Tips\n@potter', /could be the handle @Linus with a remark, or a channel's name/],
  ['Name,YouTube\nL,@linus tech tips', /handle @linus/],
  ['2. LTT - @linus tech tips', /handle @linus/],
  ['Name,YouTube\nA,@baker (IG: @no)', /"@no" beside "IG"/],
  ['Name,YouTube\nA,@baker\nB,only TikTok: @no', /beside "only TikTok"/],
  ['Handle,Link\n@other,https://www.instagram.com/other/', /beside "https:..www.instagram/],
  ['Name,Network,Handle\nA,YouTube,@baker\nB,Acme,@potter', /beside "Acme".*--column 3/],
  [workbookOf({ List: listOf(linked('@other', 'https://instagram.com/other')) }), /links to "https:..instagram/],
  [
    workbookOf({ List: [[{ formula: 'HYPERLINK("https://tiktok.com/@no","@no")', formulaResult: '@no' }]] }),
    /links to "https:..tiktok/,
  ],
  ['1. Watch @Linus & Luke', /handle @Linus/],
  ['YouTube\n@baker\n\nKick\n@no', /Line 5 has "@no" under "Kick"/],
  ['## Kick\n@no\n## YouTube\n@baker', /Line 2 has "@no" under "## Kick"/],
  ['@baker\nInstagram:\n@no', /under "Instagram:"/],
  ['youtube: "@baker"\nkick: "@no"', /beside "kick"/],
  ['@baker\n@no (TikTok)', /beside "TikTok"/],
  ['Instagram accounts,\nName,Handle\nA,@no', /"Instagram accounts"/],
  ['Name,YouTube\nA,@baker\nInstagram,\nB,@no', /under "Instagram"/],
  ['Name,Platform,Handle\nA,YouTube,@baker\nB,Kick,@no\nC,,@no2', /nothing under "Platform"/],
  ['Name,Where,Handle\nA,YouTube,@baker\nB,Kick,@no', /beside "Kick".*"Platform"/],
  ['{"youtube":"@baker","naver":"@no"}', /beside "naver"/],
  ['[{"name":"A","twitter":"@no"}]', /Found no channel/],
  ['["@baker",', /not valid JSON/],
  ['Name,Channel\nA,"=CONCATENATE(""https://youtube.com/@"",A2)"', /Line 2 has the formula .* paste it as values/],
  [
    workbookOf({ List: listOf({ formula: 'HYPERLINK("https://youtube.com/"&A2,"A")', formulaResult: 'A' }) }),
    /Line 2 has the formula/,
  ],
  [workbookOf({ Instagram: listOf('@no') }), /could be another site's.*--sheet "Instagram"/],
])('%j is refused with its cause', (bytes, cause) => expect(read(bytes)).rejects.toThrow(cause));

test.each([
  ['Name,Handle\nA,@baker', { column: 'Link' }, 'no column "Link". Its headings are "Name", "Handle"'],
  ['Handle,Handle\n@a,@b', { column: 'Handle' }, "the right one's number"],
  ['@baker', { sheet: 'List' }, 'has no sheets'],
  [workbookOf(SITES), { sheet: 'List' }, 'Its sheets are "Instagram", "Tubes"'],
])('an option that names nothing says what there is: %j', (bytes, choice, cause) =>
  expect(read(bytes, choice)).rejects.toThrow(cause),
);

test("wherever a file names the sites, it gives YouTube's channels or is refused", () => {
  const layouts = [
    (parts) => [
      ['Name', 'Platform', 'Handle'],
      ...parts.flatMap(({ site, handles }) => handles.map((each) => ['A', site, each])),
    ],
    (parts) => parts.flatMap(({ site, handles }) => handles.map((each) => [site, each])),
    (parts) => parts.flatMap(({ site, handles }) => [['Name', site], ...handles.map((each) => ['A', each]), ['', '']]),
    (parts) =>
      parts.flatMap(({ site, handles }) => [[site, ''], ['Name', 'Handle'], ...handles.map((each) => ['A', each])]),
    (parts) => parts.flatMap(({ site, handles }) => [[site], ...handles.map((each) => [each])]),
    (parts) => [
      ['Name', ...parts.map(({ site }) => site)],
      ...[0, 1].map((row) => ['A', ...parts.map(({ handles }) => handles[row] ?? '')]),
    ],
    (parts) => [
      ['', ...parts.flatMap(({ site }) => [site, ''])],
      ['Name', ...parts.flatMap(() => ['Handle', 'Fans'])],
      ...[0, 1].map((row) => ['A', ...parts.flatMap(({ handles }) => [handles[row] ?? '', 5])]),
    ],
  ];
  const file = fc.record({
    sites: fc
      .shuffledSubarray(['Instagram', 'TikTok', 'X', 'Kick', 'Naver', 'Niconico'])
      .chain((others) => fc.shuffledSubarray(['YouTube', ...others], { minLength: others.length + 1 })),
    strangers: fc.constantFrom(['@no'], ['@no', '@no2']),
    own: fc.constantFrom(['@baker', '@potter'], ['youtube.com/@baker', 'youtube.com/@potter']),
    layout: fc.constantFrom(...layouts),
    delimiter: fc.constantFrom(',', ';', '\t'),
    isWorkbook: fc.boolean(),
  });
  const property = fc.asyncProperty(file, async ({ sites, strangers, own, layout, delimiter, isWorkbook }) => {
    const rows = layout(sites.map((site) => ({ site, handles: site === 'YouTube' ? own : strangers })));
    const refusal = (error) => (error instanceof SetupError ? 'refused' : Promise.reject(error));
    const found = await read(isWorkbook ? workbookOf({ List: rows }) : stringify(rows, { delimiter })).catch(refusal);
    expect(sites.length > 1 ? [BOTH, 'refused'] : [BOTH], stringify(rows)).toContainEqual(found);
  });
  return fc.assert(property, { seed: 3, numRuns: 600 });
});
