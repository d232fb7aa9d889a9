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

interface Decoded {
  text: string;
  /** Set if the bytes did not say which encoding they are in. */
  guessedEncoding?: string;
}

function readsAsWords(text: string): boolean {
  const foreign = text.replace(/\p{ASCII}/gu, '');
  return !/[\p{Cc}\ufffd]/u.test(foreign) && foreign.replace(/[\p{L}\p{M}]/gu, '').length <= foreign.length / 4;
}

/** Kana and the common kanji begin with bytes that Western text has only singly, as its curly quotes and dashes. */
function isShiftJis(sample: Buffer): boolean {
  const wide = sample.toString('latin1').match(/(?:[\x81-\x9f\xe0-\xfc][\x40-\xfc])+/g) ?? [];
  const leads = wide.flatMap((run) => [...run].filter((_, index) => index % 2 === 0));
  return wide.some((run) => run.length > 2) && leads.filter((lead) => lead <= '\x98').length >= leads.length * 0.6;
}

/** The lines that are not plain ASCII, which alone say anything of the encoding. */
function foreignLines(bytes: Buffer): Buffer {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 127) - 1000);
  const lines = bytes.toString('latin1', start, start + 2 ** 18).split(/[\r\n]/);
  const whole = lines.length > 2 && bytes.length > start + 2 ** 18 ? lines.slice(0, -1) : lines;
  const foreign = whole.filter((line) => /[\x80-\xff]/.test(line));
  return Buffer.from(foreign.slice(0, 500).join('\n'), 'latin1');
}

async function decode(bytes: Buffer): Promise<Decoded> {
  const wide = wideEncoding(bytes);
  if (!wide && isUtf8(bytes)) return { text: bytes.toString() };
  const [{ default: iconv }, { analyse }] = await Promise.all([import('iconv-lite'), import('chardet')]);
  if (wide) return { text: iconv.decode(bytes, wide) };
  // A short list tells the detector little, so its guesses are tried in turn until one reads as words.
  const sample = foreignLines(bytes);
  const fits = (encoding: string) =>
    iconv.encodingExists(encoding) && !/^UTF/.test(encoding) && readsAsWords(iconv.decode(sample, encoding));
  const isJapanese = isShiftJis(sample) && !iconv.decode(sample, 'Shift_JIS').includes('\ufffd');
  // Accented letters inside a Latin word can pass for Chinese too, which then needs more than a guess.
  const isLatin = !/(?<![A-Za-z\x80-\xff])[\x80-\xff]+(?![A-Za-z\x80-\xff])|[\x80-\xff]{4}/.test(
    sample.toString('latin1'),
  );
  const guesses = analyse(sample).filter(
    ({ name, confidence }) => !isLatin || confidence > 10 || /^(ISO-8859|windows)/.test(name),
  );
  const guessedEncoding = isJapanese ? 'Shift_JIS' : (guesses.map(({ name }) => name).find(fits) ?? 'windows-1252');
  return { text: iconv.decode(bytes, guessedEncoding), guessedEncoding };
}

const NOT_TEXT: [magic: string, kind: string][] = [
  ['504b0304', 'a zip archive or a spreadsheet'],
  ['d0cf11e0', 'a spreadsheet'],
  ['1f8b', 'compressed'],
  ['25504446', 'a PDF'],
];

/** Old DOS programs end a file with Ctrl-Z. */
const tidied = (text: string) =>
  text
    .replaceAll('\uFEFF', '')
    .replaceAll('\u001a', '')
    .split(/\r+\n|[\r\u0085\u2028\u2029]/)
    .join('\n');

/** The text of a file in any encoding, with its line ends made `\n`. */
export async function decodeText(bytes: Buffer, path: string): Promise<Decoded> {
  const known = NOT_TEXT.find(([magic]) => bytes.toString('hex', 0, 4).startsWith(magic))?.[1];
  const decoded = known ? { text: '' } : await decode(bytes);
  const end = decoded.text.indexOf('\0');
  if (known || (end >= 0 && /[^\0]/.test(decoded.text.slice(end))))
    throw new SetupError(`${path} is ${known ?? 'not text'}. Unpack it, or save it as CSV or plain text.`);
  // Replacing millions of line ends at once would take many times the text's own memory.
  const pieces = (end < 0 ? decoded.text : decoded.text.slice(0, end)).match(/.{1,50000}(?:(?<=\r)\r*\n?)?/gs) ?? [];
  const text = pieces.map(tidied).join('');
  return { ...decoded, text };
}

export const readTextFile = async (path: string, limitMb: number): Promise<string> =>
  (await decodeText(await readUserFile(path, limitMb), path)).text;
