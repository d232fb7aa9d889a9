import { SetupError } from '../common/errors.ts';
import type { Rate } from '../warehouse/reporting/exchange-rates.ts';
import { csvRows } from './csv-file.ts';
import { type DateReader, dateReader } from './spreadsheet-dates.ts';

const CURRENCIES = new Set(Intl.supportedValuesOf('currency'));
const NUMBER = /^\d*[.,]?\d+(e[-+]?\d{1,2})?$/i;
/** A rate with no date holds from before YouTube. */
const ALWAYS = '2000-01-01';

export const isCurrency = (text: string): boolean => CURRENCIES.has(text.toUpperCase());

const hasCurrency = (cells: string[]) => cells.some((cell) => isCurrency(cell.replaceAll('"', '')));
const isDateLike = (cell: string) => /\d/.test(cell) && !NUMBER.test(cell);

function rateIn(cells: string[], to: string, isCommaSeparated: boolean, dateIn: DateReader): Rate | string {
  const [currency = '', target = to, ...others] = cells.filter(isCurrency).map((cell) => cell.toUpperCase());
  const numbers = cells.filter((cell) => NUMBER.test(cell));
  const dates = cells.filter(isDateLike);
  const [number = ''] = numbers;
  const valid_from = dates[0] === undefined ? ALWAYS : dateIn(dates[0]);
  if (!currency) return 'has no ISO 4217 currency code';
  if (target !== to || others.length > 0) return `converts to ${target}, not to ${to}`;
  if (numbers.length !== 1 || !(Number(number.replace(',', '.')) > 0))
    return 'needs exactly one rate, a number above 0';
  if (isCommaSeparated && /^[1-9]\d{0,2},\d{3}$/.test(number))
    return `has ${number}, where the comma may mean thousands or decimals`;
  if (!valid_from || dates.length > 1)
    return `has "${dates.at(-1)}", which is not a date, or could be two. Write it as 2026-03-31`;
  return { currency, valid_from, to_currency: to, rate: number.replace(',', '.') };
}

/** Reads rates by how their cells look, so the language and order of the columns do not matter. One bad row refuses the file. */
export function parseRates(text: string, to: string): Rate[] {
  const dataLine =
    text.split('\n').findLast((line) => /\d/.test(line) && line.split(/[^A-Za-z]+/).some(isCurrency)) ?? '';
  const delimiter = ['\t', ';', '|', ','].find((each) => dataLine.includes(each)) ?? ' ';
  const rows = [...csvRows(text.normalize('NFKC'), delimiter, (lines) => lines.filter(hasCurrency).length > 1)].filter(
    ({ cells }) => !/^(#(\s|$|[^\d])|sep=)/.test(cells[0] ?? ''),
  );
  const first = rows.findIndex(
    ({ cells }) =>
      cells.some((cell) => NUMBER.test(cell)) || (hasCurrency(cells) && cells.some((cell) => /\d/.test(cell))),
  );
  if (first < 0)
    throw new SetupError(
      'The file has no rates. Each row needs a currency code and a rate, such as: EUR,1.08,2026-03-31',
    );

  const dateIn = dateReader(rows.slice(first).flatMap(({ cells }) => cells.filter(isDateLike)));
  const rates = new Map<string, Rate>();
  for (const { line, cells } of rows.slice(first)) {
    const rate = rateIn(cells, to, delimiter === ',', dateIn);
    if (typeof rate === 'string') throw new SetupError(`Line ${line} ${rate}. Nothing was loaded.`);
    const key = `${rate.currency} ${rate.valid_from}`;
    if (Number(rates.get(key)?.rate ?? rate.rate) !== Number(rate.rate))
      throw new SetupError(`Line ${line} gives ${rate.currency} a second rate for one day. Nothing was loaded.`);
    rates.set(key, rate);
  }
  return [...rates.values()];
}
