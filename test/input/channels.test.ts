import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, test } from 'vitest';
import { parseChannelList, readChannelList } from '../../cli/channel-list.ts';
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
    ['windows-1251', false, 'колодец_и_насосы_для_деревни'],
  ])('in %s (mark: %s)', async (encoding, addBOM, handle) => {
    const { references } = await read(iconv.encode(`@${handle}\r\n@two\r@three`, encoding, { addBOM }));
    expect(references.map(({ value }) => value)).toEqual([handle, 'two', 'three']);
  });

  test.each([
    ['an empty one', '', 'names no channel'],
    ['a spreadsheet', 'PK\u0003\u0004rest', 'save it as CSV'],
    ['a huge one', Buffer.alloc(21 * 2 ** 20, 'a'), 'limit of 20 MB'],
  ])('%s is refused', (_name, bytes, message) => expect(read(bytes)).rejects.toThrow(message));
});
