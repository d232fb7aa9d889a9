import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeXlsx } from 'hucre/xlsx';
import { expect, onTestFinished, test } from 'vitest';
import { labelKey } from '../../common/labels.ts';
import { readChannelList } from '../../inputs/channel-list/index.ts';
import { parseChannelList } from '../../inputs/channel-list/text.ts';

const pairsIn = ({ labels }) => labels.map(({ reference, label }) => `${reference.value}=${label}`);

test.each([
  [
    'Client,YouTube\nAcme,@one\n"Bolt, Inc",@two\n,@three\nCole,@one\n',
    'Client',
    ['one=Acme', 'two=Bolt, Inc', 'one=Cole'],
  ],
  [
    'Our channels\n\nYouTube;Client name;Notes\n@one;  Acme\u00a0 Ltd \n@two;井戸;x;\n',
    'client  NAME',
    ['one=Acme Ltd', 'two=井戸'],
  ],
  ['Client,YouTube\n#N/A,@one\n-,@two\nN/A Media,@three\n', 'Client', ['three=N/A Media']],
  ['Acme,@one\nBolt,@two\n', '1', ['one=Acme', 'two=Bolt']],
])('labels are read from %j', (text, column, pairs) =>
  expect(pairsIn(parseChannelList(text, { labelColumn: column }))).toEqual(pairs),
);

test.each([
  ['Kunde,YouTube\nAcme,@one\n', 'Its headings are "Kunde", "YouTube"'],
  ['Client,Channel\nAcme,@one (main rival is @two)\n', 'Line 2: It names several'],
  ['@one\n@two\n', 'a row of headings'],
  ['Client,YouTube,client\nAcme,@one,Bolt\n', 'two columns'],
  ['Client,YouTube\nAcme,@one\nCole,@three\nBolt, Inc,@two\n', 'Line 4: Its cells do not fit'],
  [`Client,YouTube\nAcme,@one\nCole,@three\nUC${'a'.repeat(22)}\n`, 'Line 4: Its cells do not fit'],
  [`Client,YouTube\n${'x'.repeat(101)},@one\n`, 'Line 2'],
])('a list whose labels are in doubt is refused: %j', (text, cause) =>
  expect(() => parseChannelList(text, { labelColumn: 'Client' })).toThrow(cause),
);

test("a workbook's labels come from the sheet that has the channels", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tubewell-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const sheets = [
    { name: 'Notes', rows: [['Nothing here']] },
    { name: 'List', rows: [['YouTube', 'Client'], ['@one', 'Acme'], ['@two', 2026], ['@three']] },
  ];
  writeFileSync(join(folder, 'list.xlsx'), await writeXlsx({ sheets }));
  const list = await readChannelList(join(folder, 'list.xlsx'), { labelColumn: 'Client' });
  expect(pairsIn(list)).toEqual(['one=Acme', 'two=2026']);
  expect(list.account).toContain('The column "Client" has a label for 2 of them.');
});

test('a label is the same in any case and form', () => {
  expect(new Set(['Straße É', 'STRASSE E\u0301', ' strasse  é\u200b'].map(labelKey)).size).toBe(1);
  expect(() => labelKey('a\u001b[31m')).toThrow('control character');
});
