// Lists of videos and playlists. An address can stand anywhere, but any word of 11 letters looks like a video's id.

import { messageOf, SetupError } from '../common/errors.ts';
import { counted } from '../common/words.ts';
import { type Followable, isAddress, parseFollowable } from '../youtube/references.ts';
import { isZip } from './archive.ts';
import { tableRowsOf } from './channel-list/sheet-rows.ts';
import { type CsvRow, csvRows } from './csv-file.ts';
import { decodeText, readUserFile } from './text-file.ts';
import { sheetsOf } from './workbook.ts';

const LIMIT_MB = 20;
const MOST_VIDEOS = 100_000;
/** Studio's own export heads its ids Content. A column of videos goes before one of playlists. */
const ID_HEADINGS = [
  /^((youtube|yt)[ _-]?)?video[ _-]?ids?$/i,
  /^content$/i,
  /^((youtube|yt)[ _-]?)?playlist[ _-]?ids?$/i,
];
const ADDRESS_HEADING = /^((youtube|yt|video)[ _-]?)*(url|link|address)s?$/i;
const ADDRESS = /(https?:\/\/)?[\w.-]{0,30}youtu[^\s[\]()"<>,;|*`]*/gi;
/** A channel's address often stands beside a video's. */
const OF_CHANNEL = /\.com\/(@|channel\/|c\/|user\/)/i;
/** A word in small letters or in capitals, perhaps with a capital first. Few ids are one. */
const WORD = /^([A-Z]?[a-z]+([_-][A-Z]?[a-z]+)*|[A-Z_-]+|\d+)$/;

const isBareId = (text: string) => /^[\w-]{11,}$/.test(text) && !WORD.test(text);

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

const addressesIn = (cells: string[]) =>
  cells
    .flatMap((cell) => cell.replaceAll('&amp;', '&').match(ADDRESS) ?? [])
    .map((word) => word.replace(/[.!:]$/, ''))
    .filter(isAddress);

/** The columns that a row of headings names as the videos', the best first. */
function columnsIn(cells: string[]): { place: number; hasIds: boolean }[] {
  if (addressesIn(cells).length > 0) return [];
  const [videoIds, content, playlistIds] = ID_HEADINGS.map((heading) => cells.findIndex((cell) => heading.test(cell)));
  const addresses = cells.flatMap((cell, place) => (ADDRESS_HEADING.test(cell) ? { place, hasIds: false } : []));
  const isStudios = cells.some((cell) => /^video title$/i.test(cell));
  const ids = [videoIds, isStudios ? content : -1].flatMap((place = -1) => (place >= 0 ? { place, hasIds: true } : []));
  const ofVideos = [...ids, ...addresses];
  return ofVideos.length > 0 || playlistIds === undefined || playlistIds < 0
    ? ofVideos
    : [{ place: playlistIds, hasIds: true }];
}

/** What a row names. Under headings only their columns count, since a description may link to other videos. */
function namedIn(cells: string[], columns: ReturnType<typeof columnsIn>): string[] {
  const filled = cells.filter(Boolean);
  for (const { place, hasIds } of columns) {
    const cell = cells[place] ?? '';
    const addresses = addressesIn([cell]);
    if (addresses.length > 0) return addresses;
    if (cell && cell !== 'Total' && (hasIds || isBareId(cell))) return [cell];
  }
  if (columns.length > 0) return [];
  const alone = filled.length === 1 ? (filled[0] ?? '').replace(/\s+#.*/s, '') : '';
  return isBareId(alone) ? [alone] : addressesIn(filled);
}

export function listInRows(rows: CsvRow[]): VideoList & { skipped: number } {
  const list: VideoList = { wanted: [], problems: [] };
  let [columns, skipped] = [columnsIn([]), 0];
  for (const { line, cells } of rows) {
    const headed = columnsIn(cells);
    if (headed.length > 0) columns = headed;
    // #NAME? is what a spreadsheet makes of an id that starts with a dash.
    const isComment = cells.filter(Boolean).length === 1 && /^#(?!\d|NAME\?)/.test(cells[0] ?? '');
    if (headed.length > 0 || isComment) continue;
    const named = namedIn(cells, columns);
    const others = named.filter((text) => !OF_CHANNEL.test(text));
    const { wanted, problems } = readFollowables(others.length > 0 ? others : named);
    list.wanted.push(...wanted);
    list.problems.push(...problems.map((problem) => `Line ${line}: ${problem}`));
    if (named.length === 0) skipped += 1;
  }
  return { ...list, skipped };
}

async function sheetsIn(path: string): Promise<CsvRow[][]> {
  const bytes = await readUserFile(path, LIMIT_MB);
  if (isZip(bytes))
    return sheetsOf(bytes, path)
      .filter(({ isHidden }) => !isHidden)
      .map(tableRowsOf);
  const text = (await decodeText(bytes, path)).text.replaceAll('&amp;', '&');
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
