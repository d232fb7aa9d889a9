import { SetupError } from '../../common/errors.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import type { CsvRow } from '../csv-file.ts';
import type { Found } from './cells.ts';

export const MOST_CHANNELS = 100_000;
/** So many rows with no channel at a file's start show that it is the wrong one, however long it goes on. */
export const MOST_BLANK_ROWS = 10_000;

/** What the options say of a list. */
export interface ListChoice {
  column?: string | undefined;
  sheet?: string | undefined;
  labelColumn?: string | undefined;
}

export interface ChannelList extends Found {
  /** The columns that were read. A list of notes has none. */
  columns: string[];
  /** The first line of each reference, by its key. */
  lines: Map<string, number>;
  /** Rows that name no channel, without the title and the headings. */
  skippedLines: number[];
  /** The cells of the column of labels, if one was asked for. */
  labels: { reference: ChannelReference; label: string }[];
  /** It has a handle of which nothing in the rows says that it is YouTube's. */
  hasUnsureHandles: boolean;
}

export const namesAny = ({ references, problems }: ChannelList): boolean => references.length + problems.length > 0;

/** `foundIn` gives undefined for a row that is not part of the list. */
export function collect<Row extends CsvRow>(
  rows: Iterable<Row>,
  foundIn: (row: Row) => Found | undefined,
): ChannelList {
  const [references, lines] = [new Map<string, ChannelReference>(), new Map<string, number>()];
  const [problems, skippedLines]: [string[], number[]] = [[], []];
  for (const row of rows) {
    const found = foundIn(row);
    if (!found) continue;
    for (const reference of found.references) {
      const key = referenceKey(reference);
      references.set(key, reference);
      lines.set(key, lines.get(key) ?? row.line);
    }
    for (const problem of found.problems) problems.push(`Line ${row.line}: ${problem}`);
    if (found.references.length + found.problems.length === 0) skippedLines.push(row.line);
    if (references.size > MOST_CHANNELS)
      throw new SetupError('The file lists more than the limit of 100,000 channels. Split it.');
    if (references.size === 0 && skippedLines.length + problems.length >= MOST_BLANK_ROWS) break;
  }
  return {
    references: [...references.values()],
    problems,
    lines,
    skippedLines,
    columns: [],
    labels: [],
    hasUnsureHandles: false,
  };
}
