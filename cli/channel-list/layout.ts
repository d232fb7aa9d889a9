import { groupBy } from '../../common/lists.ts';
import type { CsvRow } from '../csv-file.ts';
import { amongWords, isCertain, readReferences, wholeCell } from './cells.ts';
import { type Heading, headingOf } from './headings.ts';

/** The headings are among a table's first rows, beneath any title. */
const MOST_ROWS_ABOVE = 20;
const MOST_COLUMNS = 500;

export interface Column {
  place: number;
  heading: Heading | undefined;
}

/** Where the channels are in a table. */
export interface Layout {
  width: number;
  header: CsvRow | undefined;
  /** The first is the channels' column. Any others stand in for it where it is empty. */
  columns: Column[];
  /** Another column that could as well be meant. */
  rival: Column | undefined;
  /** Whether some other column has handles, so that one in the wrong place cannot be trusted. */
  hasOtherHandles: boolean;
  /** Of the ways in which a file can be split, the one that is highest here is right. Earlier figures count first. */
  merit: number[];
}

export const byMerit = (a: { merit: number[] }, b: { merit: number[] }): number =>
  a.merit.map((figure, index) => (b.merit[index] ?? 0) - figure).find(Boolean) ?? 0;

const filled = ({ cells }: CsvRow) => cells.filter(Boolean).length;

function headerOf(rows: CsvRow[]): CsvRow | undefined {
  const first = rows.findIndex(({ cells }) => cells.some((cell) => wholeCell(cell)));
  const above = rows.slice(0, Math.min(first < 0 ? Infinity : first, MOST_ROWS_ABOVE));
  const rated = above
    .filter(({ cells }) => amongWords(cells.join(' ').replace(/@(handle|name|username)\b/gi, '')).length === 0)
    .map((row) => {
      const headings = row.cells.map(headingOf);
      const says = [
        filled(row) > 1,
        headings.some((each) => each.isPlain || each.namesYouTube || each.namesOtherSite),
        headings.some((each) => each.isPlain && each.namesYouTube),
      ];
      return { row, merit: [...says.map(Number), filled(row)] };
    });
  return rated.sort(byMerit)[0]?.row;
}

/** The references in a cell of the channels' column. Under a heading that says so, they may have words around them. */
export function referencesIn(cell: string, heading: Heading | undefined): string[] {
  const whole = wholeCell(cell, heading?.isHandles);
  if (whole) return [whole];
  return (heading?.namesYouTube || heading?.isPlain) && !cell.startsWith('#') ? amongWords(cell) : [];
}

/** From a channel's id, which is surest, down to a handle and then a video, which may be anyone's. */
function surenessOf(text: string): number {
  const [{ kind } = { kind: 'video' }] = readReferences([text]).references;
  return kind === 'video' ? 0 : !isCertain(text) ? 1 : text.includes('/') ? 2 : 3;
}

function rate(place: number, heading: Heading | undefined, body: CsvRow[]) {
  const texts = body.flatMap(({ cells }) => referencesIn(cells[place] ?? '', heading).slice(0, 1));
  const sureness = texts.map(surenessOf).sort()[texts.length >> 1] ?? 0;
  const count = readReferences(texts).references.length;
  const standing = [Number(count > 0 && sureness > 0), Number(heading?.isPlain ?? false)];
  return { place, heading, texts, count, sureness, standing, merit: [...standing, count, sureness] };
}

/** Undefined if the rows are no table with a column of channels. */
export function layoutOf(rows: CsvRow[]): Layout | undefined {
  const header = headerOf(rows);
  const body = rows.filter(({ line }) => line > (header?.line ?? 0));
  const widths = [...groupBy(body, ({ cells }) => cells.length)].sort(([, a], [, b]) => b.length - a.length);
  const width = header && filled(header) > 1 ? header.cells.length : (widths[0]?.[0] ?? 0);
  // One cell above several columns is a title, unless it is plainly a heading.
  const isTitle = (heading: Heading) =>
    header && filled(header) === 1 && width > 1 && !(heading.isPlain && header.cells.length === width);
  const headings = (header?.cells ?? []).map(headingOf).map((each) => (each.text && !isTitle(each) ? each : undefined));
  const all = Array.from({ length: Math.min(width, MOST_COLUMNS) }, (_, place) => rate(place, headings[place], body));
  const named = all.filter(({ heading, texts }) => heading?.namesYouTube && (heading.isPlain || texts.length > 0));
  const unnamed = all.filter(({ heading, texts }) => texts.length > 0 && !heading?.namesOtherSite);
  const [best, ...others] = (named.length > 0 ? named : unnamed).sort(byMerit);
  const isHeaded =
    width > 1 && all.some(({ heading }) => heading?.isPlain || heading?.namesYouTube || heading?.namesOtherSite);
  const isOnlyChannels = !isHeaded && body.every(({ cells }) => cells.every((cell) => !cell || wholeCell(cell)));
  if (!best?.heading?.isHandles && (width < 2 || isOnlyChannels)) return undefined;
  // Without headings, a table must also look like one.
  const isEven = body.filter(({ cells }) => cells.length === width).length > body.length / 2;
  if (!isHeaded && width > 1 && !isEven) return undefined;
  if (!best && !all.some(({ heading, texts }) => heading?.namesOtherSite && texts.length > 0)) return undefined;

  const standIns = others.filter(({ heading, sureness }) => heading?.isPlain && sureness > 0);
  const rival = others.find(
    ({ standing, sureness, count, texts }) =>
      best &&
      `${standing} ${sureness}` === `${best.standing} ${best.sureness}` &&
      2 * count >= best.count &&
      !texts.every((text) => best.texts.includes(text)),
  );
  const columns = best ? [best, ...standIns] : [];
  const fitting = rows.filter(({ cells }) => width > 1 && cells.length === width).length;
  return {
    width,
    header,
    columns,
    rival,
    hasOtherHandles: all.some(
      (column) => !columns.includes(column) && (column.heading?.namesOtherSite || column.texts.length > 0),
    ),
    merit: [Number(isHeaded && fitting > 1), best?.count ?? 0, fitting],
  };
}

/** Whether the rows are a table of something, with headings, even if no column of it has channels. */
export function isHeadedTable([first, ...body]: CsvRow[]): boolean {
  const fitting = body.filter(({ cells }) => cells.length === first?.cells.length);
  return (
    first !== undefined &&
    filled(first) > 1 &&
    amongWords(first.cells.join(' ')).length === 0 &&
    fitting.length > body.length * 0.8
  );
}
