// Lists of videos and playlists. An address can stand anywhere, but any word of 11 letters looks like a video's id.

import { messageOf, SetupError } from '../common/errors.ts';
import { counted } from '../common/words.ts';
import { type Followable, isAddress, parseFollowable } from '../youtube/references.ts';
import { ZIP } from './channel-list/index.ts';
import { type CsvRow, csvRows } from './csv-file.ts';
import { decodeText, readUserFile } from './text-file.ts';

const LIMIT_MB = 20;
const MOST_VIDEOS = 100_000;
const ID_HEADING = /^((youtube|yt)[ _-]?)?(video|playlist)[ _-]?ids?$/i;
const ADDRESS = /[\w:/.-]{0,30}youtu[^\s[\]()"<>,;|]*/gi;
/** A word in small letters or in capitals, perhaps with a capital first. Few ids are one. */
const WORD = /^([A-Z]?[a-z]+([_-][A-Z]?[a-z]+)*|[A-Z_-]+|\d+)$/;

export interface VideoList {
  wanted: Followable[];
  /** What was meant as a video or a playlist, and cannot be read. */
  problems: string[];
}

export function readFollowables(texts: string[]): VideoList {
  const list: VideoList = { wanted: [], problems: [] };
  for (const text of texts) {
    try {
      list.wanted.push(parseFollowable(text));
    } catch (error) {
      list.problems.push(messageOf(error));
    }
  }
  return list;
}

/** An id without its address counts only alone on its line, or in a column that is headed as one of ids. */
export function listInRows(rows: CsvRow[]): VideoList & { skipped: number } {
  const list: VideoList = { wanted: [], problems: [] };
  let [idColumn, skipped] = [-1, 0];
  for (const { line, cells } of rows) {
    const filled = cells.filter(Boolean);
    // In a column of ids, #NAME? is what a spreadsheet has made of one that starts with a dash.
    if (/^#(?!\d|NAME\?)/.test(filled[0] ?? '')) continue;
    const heading = cells.findIndex((cell) => ID_HEADING.test(cell));
    const addresses = filled
      .flatMap((cell) => cell.match(ADDRESS) ?? [])
      .map((word) => word.replace(/[.!:]$/, ''))
      .filter(isAddress);
    if (heading >= 0 && addresses.length === 0) {
      idColumn = heading;
      continue;
    }
    const alone = filled.length === 1 ? (filled[0] ?? '').replace(/\s+#.*/s, '') : '';
    const bare = cells[idColumn] || (/^[\w-]{11,}$/.test(alone) && !WORD.test(alone) && alone);
    const { wanted, problems } = readFollowables([...addresses, ...(bare && !isAddress(bare) ? [bare] : [])]);
    list.wanted.push(...wanted);
    // Beside a video, another address is most often its channel's.
    if (wanted.length === 0) list.problems.push(...problems.map((problem) => `Line ${line}: ${problem}`));
    if (wanted.length + problems.length === 0) skipped += 1;
  }
  return { ...list, skipped };
}

async function sheetsIn(path: string): Promise<CsvRow[][]> {
  const bytes = await readUserFile(path, LIMIT_MB);
  if (bytes.toString('hex', 0, 4) === ZIP)
    return (await (await import('./channel-list/workbook.ts')).sheetsOf(bytes, path)).map(({ rows }) => rows);
  const { text } = await decodeText(bytes, path);
  const start = text.slice(0, 10_000);
  const [separator = ','] = [',', ';', '\t'].sort((a, b) => start.split(b).length - start.split(a).length);
  return [[...csvRows(text, separator)]];
}

/** The videos and playlists of a text, CSV or .xlsx file, with a sentence that says how it was read. */
export async function readVideoList(path: string): Promise<VideoList & { account: string }> {
  const sheets = (await sheetsIn(path)).map(listInRows);
  const [wanted, problems] = [sheets.flatMap((each) => each.wanted), sheets.flatMap((each) => each.problems)];
  if (wanted.length + problems.length === 0)
    throw new SetupError(
      `Found no video or playlist in ${path}. List their addresses, or put their ids in a column headed "Video ID".`,
    );
  if (wanted.length > MOST_VIDEOS)
    throw new SetupError('The file lists more than the limit of 100,000 videos. Split it.');
  const count = (kind: Followable['kind']) =>
    counted(new Set(wanted.flatMap((each) => (each.kind === kind ? each.id : []))).size, kind);
  const skipped = counted(
    sheets.reduce((sum, each) => sum + each.skipped, 0),
    'row',
  );
  return {
    wanted,
    problems,
    account: `Read ${count('video')} and ${count('playlist')} from ${path}. ${skipped} named none.`,
  };
}
