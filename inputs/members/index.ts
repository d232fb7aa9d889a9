import { groupBy } from '../../common/lists.ts';
import { PACIFIC } from '../../youtube/quota-day.ts';
import type { CsvRow } from '../csv-file.ts';
import { timeReader } from '../spreadsheet-dates.ts';
import { altered, COLUMNS, cutShort, inOrder, LINK, otherKind, refusal, tableOf, withoutWrapping } from './table.ts';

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

/** Enough to tell a file of another kind by, however large it is. */
const START_CHARACTERS = 200_000;
const HAS_OFFSET = /:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)$/;

/** Memberships began in 2017. */
export const mostMonthsBy = (now: Date): number => (now.getUTCFullYear() - 2017) * 12 + now.getUTCMonth() + 1;

/**
 * A spreadsheet that takes a point for thousands saves 16.3548 as 163.548. Studio gives six digits, so a true 105.123 looks the same.
 * That is believed only in a file with Studio's separator, or where another number shows that points were left alone.
 */
function monthsReader(cells: string[], isResaved: boolean, now: Date) {
  const mayBeThousands = isResaved && !cells.some((cell) => /^[1-9]\d?\.\d{4,}$/.test(cell));
  return (cell: string, line: number): number | null => {
    const months = Number(cell.replace(',', '.'));
    const isPossible = months >= 0 && months <= mostMonthsBy(now);
    if (isPossible && !(mayBeThousands && /^\d{3}\.\d{3}$/.test(cell))) return cell ? months : null;
    const isGrouped = /^\d{1,3}([.,]\d{3})+$|^\d{4,6}$/.test(cell);
    throw altered(
      `Line ${line} has "${cell.slice(0, 40)}" where Studio gives a number of months${isGrouped ? ', so its decimal point seems to have been taken for a mark of thousands' : ''}.`,
    );
  };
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

function membersIn(text: string, now: Date): ExportedMember[] {
  const { rows: all, linkAt, delimiter } = tableOf(withoutWrapping(text));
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
  const monthsIn = monthsReader(
    listed.flatMap(({ cells }) => cells.slice(3, 5)),
    delimiter !== ',',
    now,
  );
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

/** Reads Studio's list of members by the places of its columns, so its language does not matter. One bad row refuses it. */
export function parseMembers(text: string, now = new Date()): ExportedMember[] {
  if (text.length > START_CHARACTERS) {
    const start = text.slice(0, text.lastIndexOf('\n', START_CHARACTERS) + 1);
    if (!start) throw otherKind();
    membersIn(start, now);
  }
  return membersIn(text, now);
}
