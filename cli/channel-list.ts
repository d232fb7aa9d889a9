import { messageOf, SetupError } from '../common/errors.ts';
import { readTextFile } from '../runtime/text-file.ts';
import { type ChannelReference, looksLikeReference, parseChannelReference } from '../youtube/references.ts';
import { csvRows } from './csv-file.ts';

const LIMIT_MB = 20;
const MOST_CHANNELS = 100_000;

export interface ChannelList {
  references: ChannelReference[];
  /** What was meant as a channel and cannot be resolved. */
  problems: string[];
  /** Lines that name no channel, such as titles. */
  skippedLines: number[];
}

export function readReferences(texts: string[]): Pick<ChannelList, 'references' | 'problems'> {
  const references: ChannelReference[] = [];
  const problems: string[] = [];
  for (const text of texts) {
    try {
      references.push(parseChannelReference(text));
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  return { references, problems };
}

/** A cell of its own is the surest sign. Failing that, a reference may stand among words, as in `1. Name (@handle)`. */
function candidatesIn(cells: string[], handleColumn: number): string[] {
  const whole = cells.filter((cell, index) => looksLikeReference(cell) || (cell && index === handleColumn));
  if (whole.length > 0) return whole;
  const words = cells.flatMap((cell) =>
    cell.includes('\n') ? [] : cell.replace(/\s#.*/, '').split(/[\s[\]()"=]+(?<!\?v=)/),
  );
  return words.filter(
    (word) => looksLikeReference(word) && (word.includes('/c/') || readReferences([word]).references.length > 0),
  );
}

/** Finds the channels in a list by how they look, so the language and order of its columns do not matter. */
export function parseChannelList(text: string): ChannelList {
  const rows = csvRows(text, [',', ';', '\t', '|', '，', '、']);
  const list: ChannelList = { references: [], problems: [], skippedLines: [] };
  let handleColumn = -1;
  for (const { line, cells } of rows) {
    const { references, problems } = readReferences(candidatesIn(cells, handleColumn));
    // In a table a row is one channel, and beside its id a title that looks like a handle is only a title.
    const ids = rows.length > 1 ? references.filter(({ kind }) => kind === 'id') : [];
    list.references.push(...(ids.length > 0 ? ids : references));
    if (references.length > 0 && rows.length > 1) continue;
    list.problems.push(...problems.map((problem) => `Line ${line}: ${problem}`));
    if (references.length + problems.length > 0) continue;
    list.skippedLines.push(line);
    if (handleColumn < 0) handleColumn = cells.findIndex((cell) => /^(channel[ _])?handles?$/i.test(cell));
  }
  return list;
}

export async function readChannelList(path: string): Promise<ChannelList> {
  const list = parseChannelList(await readTextFile(path, LIMIT_MB));
  if (list.references.length + list.problems.length === 0) {
    throw new SetupError(
      `${path} names no channel. List ids (UC…), handles with their @, or addresses, one to a line or in a column.`,
    );
  }
  if (
    list.references.length > 2 * MOST_CHANNELS ||
    new Set(list.references.map(({ value }) => value)).size > MOST_CHANNELS
  ) {
    throw new SetupError(`${path} lists more than the limit of 100,000 channels. Split it.`);
  }
  return list;
}
