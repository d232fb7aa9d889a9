// Lays JSON out as a table, so that its keys count as headings do.

import { SetupError } from '../../common/errors.ts';
import type { CsvRow } from '../csv-file.ts';

/** Parsed, JSON takes many times its size in memory. */
const LIMIT_MB = 5;
const MOST_CELLS = 5_000_000;
const MOST_DEPTH = 20;

/** Values by their path of keys. */
type Item = Record<string, string>;

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A list within an object gives an item for each of its entries, and each has the object's other values too. */
function itemsOf(value: unknown, path: string[]): Item[] {
  if (path.length > MOST_DEPTH || value === null) return [];
  if (Array.isArray(value))
    return value.flat(MOST_DEPTH).flatMap((each) => (Array.isArray(each) ? [] : itemsOf(each, path)));
  if (typeof value !== 'object') return [{ [path.join('.') || 'value']: String(value).trim() }];
  const parts = Object.entries(value).map(([key, each]) => itemsOf(each, [...path, key]));
  const own: Item = Object.fromEntries(
    parts.flatMap((part) => (part.length === 1 ? Object.entries(part[0] ?? {}) : [])),
  );
  const listed = parts.filter((part) => part.length > 1).flat();
  if (listed.length * Object.keys(own).length > MOST_CELLS) throw tooLarge();
  return listed.length > 0 ? listed.map((item) => ({ ...own, ...item })) : [own];
}

const tooLarge = () => new SetupError('The file is too large to be read as JSON. Save its channels as CSV.');

/** The rows of JSON or JSON Lines, numbered from 1 beneath a row of headings. Undefined if the text is neither. */
export function jsonRows(given: string): CsvRow[] | undefined {
  // JSON that is copied from a chat or a program's settings comes with a fence or comments.
  const text = given.replace(/^[ \t]*(```|\/\/|#).*$/gm, '');
  if (!/^\s*(\[\s*["[{]|\{\s*")/.test(text)) return undefined;
  if (text.length > LIMIT_MB * 2 ** 20) throw tooLarge();
  const whole =
    parsed(text) ??
    text
      .split('\n')
      .filter((line) => line.trim())
      .map(parsed);
  if (Array.isArray(whole) && whole.includes(undefined))
    throw new SetupError('The file begins as JSON does, but is not valid JSON. Mend it, or save its channels as CSV.');
  // The keys of the outermost object may be names or sites, so they are cells and not headings.
  const items = Array.isArray(whole)
    ? itemsOf(whole, [])
    : Object.entries(whole).flatMap(([key, value]) => itemsOf(value, []).map((item): Item => ({ '': key, ...item })));
  const headings = [...new Set(items.flatMap(Object.keys))];
  if (headings.length * items.length > MOST_CELLS) throw tooLarge();
  return [headings, ...items.map((item) => headings.map((heading) => item[heading] ?? ''))].map((cells, line) => ({
    line,
    cells,
  }));
}
