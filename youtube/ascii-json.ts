import { isAscii, isUtf8 } from 'node:buffer';

/** Ample for a page of comments. */
const LONGEST = 512 * 1024;
/** Escapes are slow to parse, so a page that they would lengthen by more than this is left as it is. */
const MOST_GROWTH = 1 / 16;
const escaped = Buffer.allocUnsafeSlow(2 * LONGEST);
const escapedWords = new DataView(escaped.buffer);

const BACKSLASH = 0x5c;
const ESCAPE = Buffer.from('\\u').readUint16BE();
const HIGH_BITS = 0x80808080;
const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const HEX_PAIRS = new DataView(new TextEncoder().encode(ALL_BYTES.toString('hex')).buffer);

function writeEscape(unit: number, offset: number): number {
  escapedWords.setUint16(offset, ESCAPE);
  escapedWords.setUint16(offset + 2, HEX_PAIRS.getUint16(2 * (unit >> 8)));
  escapedWords.setUint16(offset + 4, HEX_PAIRS.getUint16(2 * (unit & 0xff)));
  return offset + 6;
}

/**
 * The same JSON, with `\u` escapes for the little that is not ASCII. One emoji would have V8 keep a whole page at two bytes a
 * character, and decoding and parsing that takes nearly twice as long.
 */
export function asciiJson(body: Buffer): string {
  const { length } = body;
  if (length > LONGEST || isAscii(body) || !isUtf8(body)) return body.toString();
  const words = new DataView(body.buffer, body.byteOffset, length);
  let end = 0;
  for (let at = 0; at < length; ) {
    for (; at + 4 < length; at += 4, end += 4) {
      const word = words.getInt32(at, true);
      if (word & HIGH_BITS) break;
      escapedWords.setInt32(end, word, true);
    }
    const first = words.getUint8(at++);
    if (first < 0x80) {
      escaped[end++] = first;
      continue;
    }
    // After a backslash, the escape's own could make valid what was not.
    if (body[at - 2] === BACKSLASH || end - at > length * MOST_GROWTH) return body.toString();
    const following = first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
    let point = first & (0x3f >> following);
    for (const until = at + following; at < until; at++) point = (point << 6) | (words.getUint8(at) & 0x3f);
    if (point > 0xffff) end = writeEscape(0xd800 + ((point - 0x10000) >> 10), end);
    end = writeEscape(point > 0xffff ? 0xdc00 + (point & 0x3ff) : point, end);
  }
  return escaped.toString('latin1', 0, end);
}
