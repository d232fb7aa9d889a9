// Reads a file of exchange rates. It is gone through twice and never held as rows, so a large one needs little memory.

import { SetupError } from '../../common/errors.ts';
import type { Rate } from '../../warehouse/reporting/exchange-rates.ts';
import { isZip, unzipped } from '../archive.ts';
import { type CsvRow, csvRows, firstOf } from '../csv-file.ts';
import { dateReader } from '../spreadsheet-dates.ts';
import { decodeText, readUserFile } from '../text-file.ts';
import { isCurrency, type Measure } from './headings.ts';
import { isNumber, type Mark, markIn, plainNumber } from './numbers.ts';
import { badLine, hasCurrency, type Quote, type Reading, readingOf } from './quotes.ts';
import { isUpsideDown } from './sense.ts';

const LIMIT_MB = 20;
/** The first rate is among these. */
const FIRST_ROWS = 100;
/** A day's rates for a hundred years. */
const MOST_DATES = 40_000;
/** A rate with no date holds from before YouTube. */
const ALWAYS = '2000-01-01';

export interface RateChoice {
  to: string;
  /** The file gives each currency's units for one of this currency. */
  per?: string | undefined;
  /** The file gives what one unit of each currency is worth in this one. */
  in?: string | undefined;
}

/** The European Central Bank publishes each of its files as the only one in a zip archive. */
export async function readRatesText(path: string): Promise<string> {
  const bytes = await readUserFile(path, LIMIT_MB);
  const [only, other] =
    (isZip(bytes) && unzipped(bytes, path, /^[^/]*\.csv$/i, LIMIT_MB, 'Load the rates in parts.')?.values()) || [];
  return (await decodeText(only && !other ? only : bytes, path)).text;
}

/** Parts a pair such as EUR/USD, and takes the sign off an amount such as $1.08 if it is that of the wanted currency. */
function plainCells(cell: string, sign: string): string[] {
  const [, one = '', other = ''] = cell.match(/^([A-Z]{3})[/-]?([A-Z]{3})$/) ?? [];
  if (isCurrency(one) && isCurrency(other)) return [one, other];
  const bare = cell.includes(sign) ? cell.replace(sign, '').trim() : '';
  return [isNumber(bare) ? bare : cell];
}

const signOf = (currency: string) =>
  new Intl.NumberFormat('en', { style: 'currency', currency }).formatToParts(1).find(({ type }) => type === 'currency')
    ?.value ?? currency;

/** The comments above the first row, which may say which way round the rates are. */
const commentsIn = (text: string): string[] =>
  text
    .slice(0, 5000)
    .match(/^(\s*#.*\n)+/)?.[0]
    .split('\n') ?? [];

function rowsIn(text: string, sign: string): () => Generator<CsvRow> {
  const lines = text.slice(0, 100_000).split('\n').slice(0, FIRST_ROWS);
  const coded = lines.filter((line) => line.split(/[^A-Za-z]+/).some(isCurrency));
  const telling = coded.findLast((line) => /\d/.test(line)) ?? coded.at(-1) ?? '';
  const delimiter = ['\t', ';', '|', ','].find((each) => telling.includes(each)) ?? ' ';
  return function* () {
    for (const row of csvRows(text, delimiter, (held) => held.filter(hasCurrency).length > 1))
      if (!/^(#(\s|$|[^\d])|sep=)/.test(row.cells[0] ?? ''))
        yield { ...row, cells: row.cells.flatMap((cell) => plainCells(cell, sign)) };
  };
}

function measureOf({ measure, doubt, named }: Reading, choice: RateChoice): Measure {
  if (choice.per ?? choice.in) return { base: choice.per ?? choice.in ?? '', isInverse: Boolean(choice.per) };
  if (!doubt) return measure ?? { base: choice.to, isInverse: false };
  throw new SetupError(
    `The file's rates could be read in two ways. ${doubt}. Nothing was loaded. ${whichWay(named ?? choice.to)}`,
  );
}

const whichWay = (code: string) =>
  `Give --per ${code} if each number is a currency's units for one ${code}, or --in ${code} if it is what one unit is worth in ${code}. Name another currency there if the file is measured against that.`;

/** What the user has said with an option is believed. */
function* checked(rates: Iterable<Rate>, { base }: Measure, choice: RateChoice): Generator<Rate> {
  for (const rate of rates) {
    if (!choice.per && !choice.in && isUpsideDown(rate))
      throw new SetupError(
        `The rates seem to be upside down: one ${rate.currency} would be worth ${rate.rate} ${choice.to}. Nothing was loaded. ${whichWay(base)}`,
      );
    yield rate;
  }
}

/** A month's rate holds from its first day. */
const dayOf = (date: string) => date.replace(/^\d{4}-\d\d$/, '$&-01');

/** What holds for the whole file: its decimal mark, and how its dates are written. */
function survey(quotes: Iterable<Quote>, hasSemicolons: boolean) {
  const [marked, dates] = [new Map<Mark, Quote>(), new Set<string>()];
  let unclear: Quote | undefined;
  for (const quote of quotes) {
    const mark = markIn(quote.number);
    if (mark && !marked.has(mark)) marked.set(mark, quote);
    // Where columns are parted by semicolons, a point is as likely to mean thousands.
    if (!mark && (quote.number.includes(',') || (hasSemicolons && quote.number.includes('.')))) unclear ??= quote;
    if (quote.date) dates.add(dayOf(quote.date));
    if (dates.size > MOST_DATES) throw badLine(quote.line, 'takes the file past the limit of 40,000 dates');
  }
  const [point, comma] = [marked.get('.'), marked.get(',')];
  if (point && comma)
    throw badLine(
      comma.line,
      `has ${comma.number} and line ${point.line} has ${point.number}, but a file has one decimal mark`,
    );
  if (unclear && !point && !comma)
    throw badLine(
      unclear.line,
      `has ${unclear.number}, where the mark may mean thousands or decimals. Write it with four decimals or with none`,
    );
  return { mark: (comma ? ',' : '.') as Mark, dateIn: dateReader([...dates]) };
}

/** As many digits as a crossed rate can have any claim to. */
const rounded = (rate: number) => String(Number(rate.toPrecision(12)));

/** The rates in `to`, by way of the file's own currency. A day on which `to` has no rate is left out. */
function* crossed(rates: () => Iterable<Rate>, { base, isInverse }: Measure, to: string): Generator<Rate> {
  const worth = ({ rate }: Rate) => (isInverse ? 1 / Number(rate) : Number(rate));
  const worthOfTarget = new Map<string, number>();
  if (base !== to) {
    for (const rate of rates()) if (rate.currency === to) worthOfTarget.set(rate.valid_from, worth(rate));
    if (worthOfTarget.size === 0)
      throw new SetupError(
        `The file's rates are against ${base}, and it has none for ${to}, so they cannot be crossed. Nothing was loaded. Give --to ${base}, or a currency that is in the file.`,
      );
  }
  for (const [valid_from, target] of worthOfTarget)
    yield { currency: base, valid_from, to_currency: to, rate: rounded(1 / target) };
  for (const rate of rates()) {
    const target = base === to ? 1 : worthOfTarget.get(rate.valid_from);
    if (target && rate.currency !== to && rate.currency !== base)
      yield { ...rate, rate: rounded(worth(rate) / target) };
  }
}

/** The rates of a file, to be gone through once. One bad row refuses the file, at the latest when it is reached. */
export function parseRates(given: string, choice: RateChoice): Iterable<Rate> {
  if (/^\s*[<{]|^\s*\[\s*\{/.test(given))
    throw new SetupError('The file is XML, JSON or a web page. Download the rates as CSV, which may be zipped.');
  const text = given.normalize('NFKC');
  const rows = rowsIn(text, signOf(choice.to));
  const reading = readingOf(firstOf(rows(), FIRST_ROWS), commentsIn(text), choice.to, choice.per);
  function* quotes() {
    for (const row of rows()) if (row.line > reading.headLine) yield* reading.quotesIn(row);
  }
  const { mark, dateIn } = survey(quotes(), /;/.test(text.slice(0, 10_000)));
  const measure = measureOf(reading, choice);

  function* rates(): Generator<Rate> {
    const seen = new Map<string, Map<string, number>>();
    for (const { line, currency, number, date } of quotes()) {
      const [rate, valid_from] = [plainNumber(number, mark), date === undefined ? ALWAYS : dateIn(dayOf(date))];
      if (!(Number(rate) > 0)) throw badLine(line, 'needs exactly one rate, a number above 0');
      if (currency === measure.base && Number(rate) !== 1)
        throw new SetupError(
          `Line ${line} gives ${currency} the rate ${number}, so the file is measured against another currency. Nothing was loaded. ${whichWay(currency === 'EUR' ? 'USD' : 'EUR')}`,
        );
      if (!valid_from)
        throw badLine(
          line,
          `has "${date?.slice(0, 40)}", which is not a date, or could be two. Write it as 2026-03-31`,
        );
      const days = seen.get(currency) ?? new Map<string, number>();
      const earlier = days.get(valid_from);
      if ((earlier ?? Number(rate)) !== Number(rate))
        throw badLine(line, `gives ${currency} a second rate for one day`);
      seen.set(currency, days.set(valid_from, Number(rate)));
      if (earlier === undefined) yield { currency, valid_from, to_currency: choice.to, rate };
    }
  }
  const isAsWanted = measure.base === choice.to && !measure.isInverse;
  return checked(isAsWanted ? rates() : crossed(rates, measure, choice.to), measure, choice);
}
