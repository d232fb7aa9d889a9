import { groupBy } from '../../common/lists.ts';
import { referenceKey } from '../../youtube/references.ts';
import type { CsvRow } from '../csv-file.ts';
import { amongWords, isCertain, isFormula, readReferences, SIGN, wholeCell } from './cells.ts';
import { numberedPlace, placeOf, placesHeaded } from './columns.ts';
import { type Heading, headingOf } from './headings.ts';

/** The headings are among a table's first rows, beneath any title. */
const MOST_ROWS_ABOVE = 20;
/** Of the columns that show any sign of a channel, so many are weighed. */
const MOST_COLUMNS = 500;

export interface Column {
  place: number;
  heading: Heading | undefined;
  /** Its references among the first rows. */
  texts: string[];
}

/** Where the channels are in a table. */
export interface Layout {
  width: number;
  header: CsvRow | undefined;
  /** The first is the channels' column. Any others stand in for it where it is empty. */
  columns: Column[];
  /** Another column that could as well be meant. */
  rival: Column | undefined;
  /** What --column said, if it chose the column. */
  chosen: string | undefined;
  /** The first rows, by which the layout was judged. */
  sample: CsvRow[];
  /** Whether some other column has handles, so that one in the wrong place cannot be trusted. */
  hasOtherHandles: boolean;
  /** Of the ways in which a file can be split, the one that is highest here is right. Earlier figures count first. */
  merit: number[];
}

export const byMerit = (a: { merit: number[] }, b: { merit: number[] }): number =>
  a.merit.map((figure, index) => (b.merit[index] ?? 0) - figure).find(Boolean) ?? 0;

export const filled = ({ cells }: CsvRow) => cells.filter(Boolean).length;

function headerOf(rows: CsvRow[]): CsvRow | undefined {
  const first = rows.findIndex(({ cells }) => cells.some((cell) => wholeCell(cell)));
  const above = rows.slice(0, Math.min(first < 0 ? Infinity : first, MOST_ROWS_ABOVE));
  const rated = above
    .filter(({ cells }) => amongWords(cells.join(' ').replace(/@(handle|name|username)\b/gi, '')).length === 0)
    .map((row) => {
      const headings = row.cells.map(headingOf);
      const says = [
        filled(row) > 1,
        headings.some((each) => each.isPlain),
        headings.some((each) => each.isPlain || each.namesYouTube || each.namesOtherSite),
      ];
      return { row, merit: [...says.map(Number), filled(row)] };
    });
  return rated.sort(byMerit)[0]?.row;
}

/** The references in a cell of the channels' column. Under a heading that says so, they may have words around them. */
export function referencesIn(cell: string, heading: Heading | undefined): string[] {
  const whole = wholeCell(cell, heading?.isHandles);
  if (whole || isFormula(cell)) return [whole ?? cell];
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
  const { references } = readReferences(texts);
  const count = references.length;
  const standing = [Number(count > 0 && sureness > 0), Number(heading?.isPlain ?? false)];
  const isBlank = body.every(({ cells }) => !cells[place]);
  return {
    place,
    heading,
    texts,
    references,
    count,
    sureness,
    isBlank,
    standing,
    merit: [...standing, count, sureness],
  };
}
type Rated = ReturnType<typeof rate>;

function shapeOf(rows: CsvRow[], header = headerOf(rows)) {
  const body = rows.filter(({ line }) => line > (header?.line ?? 0));
  const [commonest = []] = [...groupBy(body, ({ cells }) => cells.length).values()].sort((a, b) => b.length - a.length);
  const [usualWidth, headings] = [commonest[0]?.cells.length ?? 0, (header?.cells ?? []).map(headingOf)];
  const isPlain = headings.some((heading) => heading.isPlain);
  // A line above the table that does not fit it is a title, whatever its words.
  const fits =
    header &&
    (filled(header) > 1 ? isPlain || usualWidth > 1 : headings.length === usualWidth && (isPlain || usualWidth === 1));
  const width = fits ? headings.length : usualWidth;
  return { header, body, width, headings: fits ? headings.map((each) => (each.text ? each : undefined)) : [] };
}

/** Without headings, rows are notes if they are ragged, all channels, or have their one channel now here and now there. */
function areNotes(body: CsvRow[], width: number, columns: Rated[]): boolean {
  const channelsIn = ({ cells }: CsvRow) => cells.filter((cell) => wholeCell(cell)).length;
  return (
    body.filter(({ cells }) => cells.length === width).length <= body.length / 2 ||
    body.every((row) => channelsIn(row) === filled(row)) ||
    (columns.filter(({ count }) => count > 0).length > 1 && body.every((row) => channelsIn(row) <= 1))
  );
}

const keysOf = ({ references }: Rated) => references.map(referenceKey);

const isEqualTo = (best: Rated, other: Rated) =>
  `${other.standing} ${other.sureness}` === `${best.standing} ${best.sureness}` && 2 * other.count >= best.count;

/** Nothing says that its handles are YouTube's. */
const isUnsure = ({ heading, texts }: Rated) => !heading?.isPlain && !heading?.namesYouTube && !texts.every(isCertain);

function rivalOf(best: Rated, others: Rated[]): Rated | undefined {
  const known = new Set(keysOf(best));
  const isAsGood = (other: Rated) =>
    isEqualTo(best, other) || (isUnsure(best) && other.count > 0 && other.sureness > 0);
  return others.find((other) => isAsGood(other) && keysOf(other).some((key) => !known.has(key)));
}

function ratedColumns(body: CsvRow[], width: number, headings: (Heading | undefined)[]): Rated[] {
  const signs = new Set(body.flatMap(({ cells }) => cells.flatMap((cell, place) => (SIGN.test(cell) ? place : []))));
  const says = (heading?: Heading) => heading?.isPlain || heading?.namesYouTube || heading?.namesOtherSite;
  return Array.from({ length: width }, (_, place) => place)
    .filter((place) => signs.has(place) || says(headings[place]))
    .slice(0, MOST_COLUMNS)
    .map((place) => rate(place, headings[place], body));
}

const fittingIn = (rows: CsvRow[], width: number) =>
  rows.filter(({ cells }) => width > 1 && cells.length === width).length;

export const headingsOf = (rows: CsvRow[]): string[] => headerOf(rows)?.cells ?? [];

/** The layout in which the column that --column names has the channels. Undefined if the rows have no such column. */
export function layoutWith(rows: CsvRow[], chosen: string): Layout | undefined {
  const headed = rows.find(({ cells }) => placesHeaded(cells, chosen).length > 0);
  const isNumber = /^\d+$/.test(chosen) && headed !== headerOf(rows);
  const { header, body, headings, ...shape } = shapeOf(rows, isNumber ? undefined : headed);
  const width = Math.max(shape.width, headed && !isNumber ? headed.cells.length : 0);
  if ((isNumber || !headed) && numberedPlace(chosen, width) === undefined) return undefined;
  const place = placeOf('--column', chosen, header?.cells ?? [], width);
  const heading = headingOf(header?.cells[place] ?? '');
  const column = rate(place, { ...heading, namesYouTube: true }, body);
  const others = ratedColumns(body, width, headings).filter((each) => each.place !== place);
  return {
    width,
    header,
    columns: [column],
    rival: undefined,
    chosen,
    sample: rows,
    hasOtherHandles: others.some(({ texts }) => texts.length > 0),
    merit: [column.count, fittingIn(rows, width)],
  };
}

/** Undefined if the rows are no table of channels. */
export function layoutOf(rows: CsvRow[]): Layout | undefined {
  const { header, body, width, headings } = shapeOf(rows);
  const all = ratedColumns(body, width, headings);
  const named = all.filter(
    ({ heading, texts, isBlank }) => heading?.namesYouTube && (heading.isPlain || isBlank || texts.length > 0),
  );
  const unnamed = all.filter(({ heading, texts }) => texts.length > 0 && !heading?.namesOtherSite);
  const [best, ...others] = (named.length > 0 ? named : unnamed).sort(byMerit);
  const isHeaded = width > 1 && headings.some((each) => each?.isPlain || each?.namesYouTube || each?.namesOtherSite);
  if (!isHeaded && !best?.heading?.isHandles && (width < 2 || areNotes(body, width, all))) return undefined;
  if (!best && !all.some(({ heading, texts }) => heading?.namesOtherSite && texts.length > 0)) return undefined;

  // A column of addresses can only be YouTube's, whatever another's heading says.
  const ofAddresses = unnamed.filter((each) => each !== best && !others.includes(each) && each.texts.every(isCertain));
  const standIns = [...others, ...ofAddresses].filter(({ heading, sureness }) => heading?.isPlain && sureness > 0);
  const columns = best ? [best, ...standIns] : [];
  const unread = all.filter((column) => !columns.includes(column));
  const fitting = fittingIn(rows, width);
  return {
    width,
    header,
    columns,
    chosen: undefined,
    sample: rows,
    rival: best && rivalOf(best, others),
    hasOtherHandles: unread.some(({ heading, texts }) => heading?.namesOtherSite || texts.length > 0),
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
