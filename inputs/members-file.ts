import { parse } from 'csv-parse/sync';
import { codeOf, SetupError } from '../common/errors.ts';
import { groupBy } from '../common/lists.ts';
import { PACIFIC } from '../youtube/quota-day.ts';
import type { CsvRow } from './csv-file.ts';
import { timeReader } from './spreadsheet-dates.ts';

/** A row of Studio's list of members. */
export interface ExportedMember {
  channelId: string | null;
  name: string | null;
  level: string;
  levelMonths: number | null;
  totalMonths: number | null;
  /** What they last did, in Studio's language, and when. */
  event: string;
  eventAt: Date | null;
}

/** The name, the link, the level, the months at it and in all, the last event, and its time. Any after those are left. */
const COLUMNS = 7;
/** In the languages whose headings are known, the columns may also have been moved. */
const HEADINGS = [
  /^(member|miembro|membros?)$/i,
  /^(link|enlace|vínculo) /i,
  /^(current level|nivel actual|nível atual)$/i,
  / (level|nivel|nível) \(/i,
  / (member|miembro|assinante) \(/i,
  /^(last update|última actualización|última atualização)$/i,
  /^(last update timestamp|marca de tiempo de la última actualización|carimbo de data\/hora da última atualização)$/i,
];
const LINK =
  /^(?:=HYPERLINK\(")?(?:https?:\/\/)?(?:\w+\.)?youtube\.com\/(?:channel\/(UC[\w-]{22})|@[^\s/,;"]+)\/?(?:["?#].*)?$|^(UC[\w-]{22})$/i;
/** Memberships began in 2017. */
const MOST_MONTHS = 200;
const HAS_OFFSET = /:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)$/;

const WHERE_FROM = 'In YouTube Studio, open Earn, Memberships, See your members, and download the list.';
const refusal = (cause: string, cure = WHERE_FROM) => new SetupError(`${cause} Nothing was imported. ${cure}`);
const cutShort = (sign: string) => refusal(`The file seems cut short: ${sign}.`, 'Download it again.');
const otherKind = () =>
  refusal(`This is not Studio's list of members, which has ${COLUMNS} columns or more, with the link second.`);
const altered = (cause: string) => refusal(cause, "A spreadsheet may have changed it: import Studio's own file.");

/** Every row counts, even one that begins with #, since a row that is missed is a member who left. */
function rowsOf(text: string, delimiter: string): CsvRow[] | 'unclosed' {
  try {
    const options = {
      delimiter,
      record_delimiter: '\n',
      relax_quotes: true,
      relax_column_count: true,
      ltrim: true,
      info: true,
    };
    const records = parse(text, options) as unknown as { record: string[]; info: { lines: number } }[];
    const rows = records.map(({ record, info }) => ({ line: info.lines, cells: record.map((cell) => cell.trim()) }));
    return rows.filter(({ cells }) => cells.some(Boolean));
  } catch (error) {
    return codeOf(error) === 'CSV_QUOTE_NOT_CLOSED' ? 'unclosed' : [];
  }
}

/** The rows by the file's one separator, and which column has the links. The separator is the one that sets links apart. */
function tableOf(text: string): { rows: CsvRow[]; linkAt: number } {
  let wrapped: CsvRow[] | undefined;
  let isUnclosed = false;
  for (const delimiter of [',', ';', '\t', '|']) {
    const rows = rowsOf(text, delimiter);
    isUnclosed ||= rows === 'unclosed';
    if (rows === 'unclosed') continue;
    const places = rows.flatMap(({ cells }) => cells.flatMap((cell, place) => (LINK.test(cell) ? place : [])));
    const [commonest] = [...groupBy(places, (place) => place)].sort(([, a], [, b]) => b.length - a.length);
    if (commonest) return { rows, linkAt: commonest[0] };
    if (delimiter === ';') wrapped = rows;
  }
  if (isUnclosed && /youtube\.com\//.test(text)) throw cutShort('a quote is never closed');
  // A spreadsheet that expects semicolons takes each line for one cell, and saves it in quotes.
  const unwrapped = wrapped?.map(({ cells }) => cells.join(';').replace(/;+$/, '')).join('\n');
  if (unwrapped && /^".*youtube\.com\/.*";*$/m.test(text) && unwrapped.length < text.trim().length)
    return tableOf(unwrapped);
  throw refusal(
    text.trim().includes('\n')
      ? "This is not Studio's list of members: no row links to a member's channel."
      : 'The file lists no members.',
  );
}

/** The rows with their cells in Studio's order. */
function inOrder(rows: CsvRow[], linkAt: number): CsvRow[] {
  const placesIn = ({ cells }: CsvRow) => HEADINGS.map((heading) => cells.findIndex((cell) => heading.test(cell)));
  const named = rows
    .slice(0, 20)
    .map(placesIn)
    .find((places) => !places.includes(-1));
  if (!named && linkAt === 0) throw otherKind();
  return rows.map(({ line, cells }) => ({
    line,
    cells: named ? named.flatMap((place) => cells[place] ?? []) : cells.slice(linkAt - 1),
  }));
}

function monthsIn(cell: string, line: number): number | null {
  const months = Number(cell.replace(',', '.'));
  if (!(months >= 0 && months <= MOST_MONTHS))
    throw altered(`Line ${line} has "${cell.slice(0, 40)}" where Studio gives a number of months.`);
  return cell ? months : null;
}

/** A member who is listed twice in the same way is kept once. In two ways, the file is not one export. */
function withoutRepeats(members: (ExportedMember & { line: number })[]): ExportedMember[] {
  return [...groupBy(members, (member) => member.channelId ?? member.line).values()].flatMap(([first, ...others]) => {
    const other = others.find(({ level, totalMonths }) => level !== first?.level || totalMonths !== first.totalMonths);
    if (other)
      throw refusal(
        `Lines ${first?.line} and ${other.line} say different things of one member.`,
        'Import each export by itself, the oldest first.',
      );
    return first ?? [];
  });
}

/** Reads Studio's list of members by the places of its columns, so its language does not matter. One bad row refuses it. */
export function parseMembers(text: string): ExportedMember[] {
  const { rows: all, linkAt } = tableOf(text);
  const rows = inOrder(all, linkAt);
  const isMember = ({ cells }: CsvRow) => LINK.test(cells[1] ?? '') || /\d{4}/.test(cells[6] ?? '');
  const first = rows.findIndex(isMember);
  const header = rows[first - 1]?.cells;
  if ((header ?? rows[first]?.cells ?? []).length < COLUMNS) throw otherKind();
  if (!header) throw cutShort('it has no row of headings');

  const body = rows.slice(first).filter(({ cells }) => cells.join() !== header.join());
  const short = body.find(({ cells }) => cells.length < COLUMNS);
  if (short) throw cutShort(`line ${short.line} lacks some of a member's ${COLUMNS} columns`);
  // What has no link, level or time is a line of totals.
  const listed = body.filter((row) => isMember(row) || row.cells[1] || row.cells[2]);
  const times = listed.map(({ cells }) => cells[6] ?? '');
  if (times.length > 1 && times.every((time, index) => HAS_OFFSET.test(time) === index < times.length - 1))
    throw cutShort(`the time on line ${listed.at(-1)?.line} is not whole`);
  if (!times.some((time) => /\d/.test(time)))
    throw refusal(
      `This is not Studio's list of members, whose column ${COLUMNS} has times, or its columns have been moved.`,
    );

  const timeIn = timeReader(times.filter(Boolean), PACIFIC);
  const members = listed.map(
    ({ line, cells: [name = '', link = '', level = '', atLevel = '', inAll = '', event = '', time = ''] }) => {
      const [isLink, inAddress, bare] = link.match(LINK) ?? [];
      if (/\n.*youtube\.com\//s.test(name)) throw altered(`A stray quote before line ${line} joins several rows.`);
      if (link && !isLink)
        throw altered(`Line ${line} has "${link.slice(0, 80)}" where Studio gives a link to the member.`);
      const [levelMonths = null, totalMonths = null] = [atLevel, inAll].map((cell) => monthsIn(cell, line));
      const eventAt = time ? timeIn(time) : null;
      if (eventAt === undefined)
        throw altered(`Line ${line} has "${time.slice(0, 40)}", which is not a time, or could be two.`);
      // A spreadsheet runs a name such as =me or @me, and saves the error.
      const isError = /^#(NAME|VALUE|REF|ERROR)[?!]$/.test(name);
      return {
        line,
        channelId: inAddress ?? bare ?? null,
        name: isError ? null : name || null,
        level: level.normalize('NFC'),
        levelMonths,
        totalMonths,
        event,
        eventAt,
      };
    },
  );
  return withoutRepeats(members);
}
