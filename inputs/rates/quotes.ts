// The two layouts of a file of rates: a row for each rate, or a column for each currency.

import { SetupError } from '../../common/errors.ts';
import type { CsvRow } from '../csv-file.ts';
import { currenciesIn, isCurrency, type Measure, measureIn, saysInverse } from './headings.ts';
import { isNumber } from './numbers.ts';

/** A rate as the file writes it. */
export interface Quote {
  line: number;
  currency: string;
  number: string;
  date: string | undefined;
}

export interface Reading {
  /** The last line of the titles and headings. */
  headLine: number;
  /** Undefined if the file does not say. */
  measure: Measure | undefined;
  /** Why the file's own words leave the measure open. */
  doubt: string | undefined;
  /** A currency that its headings name. */
  named?: string | undefined;
  quotesIn(row: CsvRow): Quote[];
}

export const badLine = (line: number, what: string): SetupError =>
  new SetupError(`Line ${line} ${what}. Nothing was loaded.`);

export const hasCurrency = (cells: string[]): boolean => cells.some((cell) => isCurrency(cell.replaceAll('"', '')));
const isDateLike = (cell: string) => /\d/.test(cell) && !isNumber(cell);
const NO_RATE = /^(|n\/?a|-+|#n\/a|nan)$/i;

function saidBy(headings: string[]): Pick<Reading, 'measure' | 'doubt'> {
  const [measure, ...others] = headings.flatMap((heading) => measureIn(heading) ?? []);
  if (others.some(({ base, isInverse }) => base !== measure?.base || isInverse !== measure.isInverse))
    return { measure: undefined, doubt: 'Its headings give the rates in two ways' };
  const inBulk = headings.find((heading) => /\b(per|for|pro|je|pour|por) 100+\b/i.test(heading));
  if (inBulk)
    throw new SetupError(`The rates are "${inBulk.slice(0, 60)}". Nothing was loaded. Give each for one unit.`);
  const inverse = headings.find(saysInverse);
  return {
    measure,
    doubt: !measure && inverse ? `"${inverse.slice(0, 60)}" does not say which way round they are` : undefined,
  };
}

/** The European Central Bank's two files have this layout, and never name the euro. */
function byColumns(above: CsvRow[], { line, cells: headings }: CsvRow, first: CsvRow): Reading {
  // A long history has currencies that are no more, such as CYP.
  const places = headings.flatMap((cell, place) => (isCurrency(cell) || /^(?!DAY)[A-Z]{3}$/.test(cell) ? place : []));
  const said = saidBy([...above.flatMap(({ cells }) => cells), ...headings]);
  // Other banks' files begin alike, but only its own have a last column that is empty, or these currencies next.
  const isCentralBanks = /^date,usd,jpy(?!.*,eur)(,(bgn|cyp|czk)\b|.*,$)/i.test(headings.join());
  const hasDates = first.cells.some((cell, place) => cell && !places.includes(place));
  const measure = said.measure ?? (isCentralBanks ? { base: 'EUR', isInverse: true } : undefined);
  return {
    headLine: line,
    measure,
    doubt: measure ? undefined : 'It has a column for each currency, and does not say against which currency they are',
    quotesIn({ line, cells }) {
      const [date, other] = cells.filter((cell, place) => !places.includes(place) && /\d/.test(cell));
      if (other || cells.slice(headings.length).some(Boolean) || cells.length <= (places.at(-1) ?? 0))
        throw badLine(line, 'does not fit the columns');
      if (hasDates && !date) throw badLine(line, 'has no date');
      return places.flatMap((place) => {
        const [number = '', currency = ''] = [cells[place], headings[place]?.toUpperCase()];
        if (NO_RATE.test(number)) return [];
        if (!isNumber(number)) throw badLine(line, `has "${number.slice(0, 40)}" for ${currency}, which is not a rate`);
        return { line, currency, number, date };
      });
    },
  };
}

function byRows(above: CsvRow[], first: CsvRow, to: string, per: string | undefined): Reading {
  const headings = above.at(-1)?.cells ?? [];
  // Some tables give each rate both ways round, and one of those is enough.
  const measured = headings.flatMap((heading, place) =>
    measureIn(heading) && isNumber(first.cells[place] ?? '') ? place : [],
  );
  const spareAt =
    measured.length === 2 ? measured.find((place) => measureIn(headings[place] ?? '')?.isInverse) : undefined;
  const said = saidBy([
    ...above.slice(0, -1).flatMap(({ cells }) => cells),
    ...headings.filter((_, place) => place !== spareAt),
  ]);
  const [named] = currenciesIn(headings[first.cells.findIndex(isNumber)] ?? '').filter((code) => code !== to);
  // "To" before "From", or "Quote" before "Base", turns a pair of codes round.
  const pair = first.cells.flatMap((cell, place) => (isCurrency(cell) ? (headings[place] ?? '') : []));
  const isTurned =
    pair.length === 2 && (/^(to|quote|target)/i.test(pair[0] ?? '') || /^(from|base|source)/i.test(pair[1] ?? ''));
  return {
    headLine: first.line - 1,
    measure: said.measure,
    named,
    doubt:
      said.doubt ??
      (named && !said.measure ? `Its heading names ${named}, and not which way round they are` : undefined),
    quotesIn({ line, cells: all }) {
      const cells = all.filter((_, place) => place !== spareAt);
      const given = cells.filter(isCurrency).map((cell) => cell.toUpperCase());
      const codes =
        given.length === 2 && given.includes(per ?? '') ? given.toSpliced(given.indexOf(per ?? ''), 1) : given;
      const [currency, target = to, ...others] = isTurned ? codes.reverse() : codes;
      const [numbers, dates] = [cells.filter(isNumber), cells.filter(isDateLike)];
      if (!currency) throw badLine(line, 'has no ISO 4217 currency code');
      if (target !== to || others.length > 0)
        throw badLine(
          line,
          `converts to ${target}, not to ${to}. If the rate is so many ${target} for one ${currency}, give --per ${currency}`,
        );
      if (numbers.length !== 1)
        throw badLine(
          line,
          `needs exactly one rate, a number above 0${numbers.length > 1 ? `, and has ${numbers.slice(0, 3).join(' and ')}. Keep one column of numbers, with the rate for one unit` : ''}`,
        );
      if (dates.length > 1)
        throw badLine(line, `has "${dates.at(-1)?.slice(0, 40)}", which is a second date or no rate`);
      return [{ line, currency, number: numbers[0] ?? '', date: dates[0] }];
    },
  };
}

/** Judges the layout by the first rows. Cells are told by how they look, so the language and order of the columns do not matter. */
export function readingOf(rows: CsvRow[], comments: string[], to: string, per: string | undefined): Reading {
  const at = rows.findIndex(
    ({ cells }) =>
      cells.some(isNumber) || (hasCurrency(cells) && cells.some((cell) => /^\d/.test(cell) && !measureIn(cell))),
  );
  const [first, above] = [rows[at], [{ line: 0, cells: comments }, { line: 0, cells: [] }, ...rows.slice(0, at)]];
  if (!first)
    throw new SetupError(
      'The file has no rates. Each row needs a currency code and a rate, such as: EUR,1.08,2026-03-31',
    );
  const header = above.at(-1);
  return header && hasCurrency(header.cells) && !hasCurrency(first.cells)
    ? byColumns(above.slice(0, -1), header, first)
    : byRows(above, first, to, per);
}
