// Messages here give a line's number and a variable's name, and never a value, which may be a secret.

import { parse } from 'dotenv';
import { distance } from 'fastest-levenshtein';
import { SetupError } from '../common/errors.ts';
import { decodeText, readUserFile } from './text-file.ts';

const SETTING = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:\s)\s*(.*)$/;
const OURS = /^(YOUTUBE|TUBEWELL)_/i;

/** These have their variables filled in later. */
const IS_PATH = /_(HOME|PATH)$/;

/** Two characters of UTF-16, or its mark. */
const WIDE = /\xff\xfe|[^\0]\0[^\0]\0/g;

/** Windows PowerShell's `>>` adds UTF-16 to a file of any encoding, and other programs add UTF-8 to its files. */
export function withoutWideLines(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  const parts: Buffer[] = [];
  for (let start = 0; start < text.length; ) {
    WIDE.lastIndex = start;
    const wideAt = WIDE.exec(text)?.index ?? text.length;
    parts.push(bytes.subarray(start, wideAt));
    if (wideAt === text.length) break;
    if (wideAt > start && text[wideAt - 1] !== '\n') parts.push(Buffer.from('\n'));
    for (start = wideAt + 2; start < text.length && !text.startsWith('\n\0', start - 2); ) start += 2;
    parts.push(Buffer.from(bytes.toString('utf16le', wideAt, start).replace('\uFEFF', '')));
  }
  return Buffer.concat(parts);
}

/** Whether the bytes begin with the mark of UTF-32 or of big-endian UTF-16, which no shell appends. */
const isOtherWide = (bytes: Buffer) => /^(fffe0000|00|feff)/.test(bytes.toString('hex', 0, 4));

/** A `.env` file's bytes, with any wide characters turned into UTF-8. */
export async function readEnvBytes(path: string): Promise<Buffer> {
  const bytes = await readUserFile(path, 1);
  return isOtherWide(bytes) ? Buffer.from((await decodeText(bytes, path)).text) : withoutWideLines(bytes);
}

export const readEnvText = async (path: string): Promise<string> =>
  (await decodeText(await readEnvBytes(path), path)).text;

/** How many lines the setting that begins them has, or 0 if its quote is never closed. */
function lengthOf([first = '', ...rest]: string[], names: string[]): number {
  const [, , value = ''] = first.match(SETTING) ?? [];
  const [quote] = value.match(/^["'`]/) ?? [];
  if (!quote || value.slice(1).includes(quote)) return 1;
  const last = rest.findIndex((line) => line.includes(quote));
  const swallows = rest.slice(0, last + 1).some((line) => names.includes(line.match(SETTING)?.[1] ?? ''));
  return last < 0 || swallows ? 0 : last + 2;
}

/**
 * The settings of a `.env` file. dotenv reads each by itself, since it passes over in silence what it does not
 * understand. Such a line is an error if it is about one of `names`, and otherwise may be for another program.
 */
export function parseEnvFile(text: string, names: string[], warn: (line: string) => void): Record<string, string> {
  const settings: Record<string, string> = {};
  const lines = text.replace(/[\u200b\u2060]/g, '').split('\n');
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    if (/^\s*(#|$)/.test(line)) continue;
    const place = `Line ${index + 1} of .env`;
    const length = SETTING.test(line) ? lengthOf(lines.slice(index), names) : 0;
    const [name, value] = Object.entries(parse(lines.slice(index, index + length).join('\n')))[0] ?? [];
    if (name === undefined || value === undefined) {
      const meant = line.match(/\w+/g)?.find((word) => names.includes(word) || /^TEMPORAL_[A-Z_]+$/.test(word));
      const cause = SETTING.test(line) ? 'has a quote that is never closed' : 'is not of the form NAME=value';
      if (meant) throw new SetupError(`${place} ${cause}. Write it as ${meant}=value, or put # before it.`);
      warn(`${place} ${cause}, so it is passed over.`);
      continue;
    }
    index += length - 1;
    // The text has no carriage return, so one here was \r in a Windows path.
    const kept = value.replaceAll('\r', '\\r');
    if (names.includes(name)) {
      if (kept.includes('\n'))
        throw new SetupError(
          `${place} gives ${name} a line break, as \\n between double quotes does. Use single quotes.`,
        );
      if (/^[^"'`#]*[^\s"'`#]#/.test(line.match(SETTING)?.[2] ?? ''))
        warn(`${place} has a #, which ends the value of ${name}. If it is part of the value, put that in quotes.`);
      if (/\$\{\w+|\$(env:)?[A-Z][A-Z_]{2,}\b/.test(kept) && !IS_PATH.test(name))
        warn(`${place} names another variable in ${name}. That is not filled in: write out its value.`);
      if (settings[name] && settings[name] !== kept)
        warn(`${place} sets ${name} again, and replaces the earlier value.`);
    }
    settings[name] = kept;
  }
  return settings;
}

/** The one of `names` that a variable which is not among them was probably meant to be. */
function meantName(given: string, names: string[]): string | undefined {
  if (names.includes(given)) return undefined;
  const upper = given.toUpperCase().replace(/[-.]/g, '_');
  const [nearest = ''] = names.toSorted((a, b) => distance(upper, a) - distance(upper, b));
  if (distance(upper, nearest) <= 2) return nearest;
  const words = upper.replace(OURS, '').split('_');
  const having = names.filter(
    (name) => OURS.test(upper) && words.every((word) => name.replace(OURS, '').split('_').includes(word)),
  );
  return having.find((name) => name.startsWith(upper.slice(0, 7))) ?? having[0];
}

/** Of the environment's variables, only those that begin as ours do are looked at. */
export function warnOfNearNames(
  inFile: string[],
  inEnvironment: string[],
  names: string[],
  warn: (line: string) => void,
) {
  for (const given of new Set([...inFile, ...inEnvironment.filter((name) => OURS.test(name))])) {
    const meant = meantName(given, names);
    if (meant) warn(`${given} is not a setting of Tubewell's, so it has no effect. Did you mean ${meant}?`);
  }
}
