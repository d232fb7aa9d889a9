import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asciiJson } from '../../youtube/ascii-json.ts';

/** A page that is mostly ASCII, as one with ids and addresses is. */
const pageWith = (bytes, padding = 4000) =>
  Buffer.concat([Buffer.from(`["${'x'.repeat(padding)}",`), bytes, Buffer.from(']')]);

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return 'invalid';
  }
}

test('any text means the same afterwards', () => {
  const means = (text, shift) => {
    const page = pageWith(Buffer.from(JSON.stringify(text)), 4000 + shift);
    expect(JSON.parse(asciiJson(page))[1]).toBe(text);
  };
  fc.assert(fc.property(fc.string({ unit: 'binary' }), fc.nat(3), means), { seed: 1, numRuns: 500 });
});

test('letters of two, three and four bytes become escapes', () => {
  expect(asciiJson(pageWith(Buffer.from('"è最👍"')))).toMatch(/,"\\u00e8\\u6700\\ud83d\\udc4d"]$/);
});

test.each([
  ['bytes that are not UTF-8', Buffer.from([0x22, 0xe6, 0x9c, 0x22])],
  ['a letter after a lone backslash', Buffer.from('"\\è"')],
  ['a letter after an escaped backslash', Buffer.from('"\\\\è"')],
  ['a letter outside any string', Buffer.from('è')],
  ['text that is mostly not ASCII', Buffer.from(`"${'я'.repeat(250_000)}"`)],
  ['more than a megabyte', Buffer.from(`"${'x'.repeat(1_100_000)}è"`)],
])('a page with %s is read as it would be without', (_name, bytes) => {
  const page = pageWith(bytes);
  expect(parsed(asciiJson(page))).toEqual(parsed(page.toString()));
});
