import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { codeOf, SetupError } from '../common/errors.ts';

const WHY_NOT: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Reads a file that a user brought, or stdin for `-`. It stops at the limit, so a wrong file is refused at once. */
export async function readUserFile(path: string, limitMb: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > limitMb * 2 ** 20) break;
    }
  } catch (error) {
    throw new SetupError(`Cannot read ${path}: ${WHY_NOT[codeOf(error) ?? ''] ?? codeOf(error)}. Check the path.`);
  }
  if (size > limitMb * 2 ** 20)
    throw new SetupError(`${path} is larger than the limit of ${limitMb} MB. Check that it is the right file.`);
  return Buffer.concat(chunks);
}

/** The encoding that a byte order mark, or the zero bytes of wide characters, give away. */
function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000') return 'utf-32le';
  if (start === '0000feff') return 'utf-32be';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  const head = bytes.subarray(0, 4096);
  const zerosAt = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (Math.max(zerosAt(0), zerosAt(1)) < head.length / 8 || head.length === 0) return undefined;
  return zerosAt(1) > zerosAt(0) ? 'utf-16le' : 'utf-16be';
}

function readsAsWords(text: string): boolean {
  const foreign = text.replace(/\p{ASCII}/gu, '');
  return !/[\p{Cc}\ufffd]/u.test(foreign) && foreign.replace(/[\p{L}\p{M}]/gu, '').length <= foreign.length / 4;
}

async function decode(bytes: Buffer): Promise<string> {
  const wide = wideEncoding(bytes);
  if (!wide && isUtf8(bytes)) return bytes.toString();
  const [{ default: iconv }, { analyse }] = await Promise.all([import('iconv-lite'), import('chardet')]);
  if (wide) return iconv.decode(bytes, wide);
  // A short list tells the detector little, so its guesses are tried in turn until one reads as words.
  const guesses = analyse(bytes.subarray(0, 2 ** 20)).map(({ name }) => name);
  const fits = (encoding: string) =>
    iconv.encodingExists(encoding) && !/^UTF/.test(encoding) && readsAsWords(iconv.decode(bytes, encoding));
  return iconv.decode(bytes, guesses.find(fits) ?? 'windows-1252');
}

const NOT_TEXT: [magic: string, kind: string][] = [
  ['504b0304', 'a zip archive or a spreadsheet'],
  ['d0cf11e0', 'a spreadsheet'],
  ['1f8b', 'compressed'],
  ['25504446', 'a PDF'],
];

/** A text file in any encoding, with its line ends made `\n`. */
export async function readTextFile(path: string, limitMb: number): Promise<string> {
  const bytes = await readUserFile(path, limitMb);
  const known = NOT_TEXT.find(([magic]) => bytes.toString('hex', 0, 4).startsWith(magic))?.[1];
  const text = known ? '' : (await decode(bytes)).replace(/\0+$/, '');
  if (known || text.includes('\0'))
    throw new SetupError(`${path} is ${known ?? 'not text'}. Unpack it, or save it as CSV or plain text.`);
  // Old DOS programs end a file with Ctrl-Z.
  return text
    .replaceAll('\uFEFF', '')
    .replaceAll('\u001a', '')
    .replace(/\r+\n|[\r\u0085\u2028\u2029]/g, '\n');
}
