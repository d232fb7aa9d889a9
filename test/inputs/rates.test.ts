import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { parseRates, readRatesText } from '../../inputs/rates/index.ts';

const ratesIn = (text, choice) => [...parseRates(text, { to: 'USD', ...choice })];
const worthIn = (text, choice) =>
  Object.fromEntries(ratesIn(text, choice).map(({ currency, rate }) => [currency, Number(rate)]));

test.each([
  'currency,rate,date\nEUR,1.08,2026-03-31',
  'Kurse 2026\n\nDatum;Währung;Kurs\n2026-03-31;eur;1,08',
  'EUR\tUSD\t2026/3/31\t1.08',
  'To,From,Rate,Date\nUSD,EUR,1.08,2026-03-31',
  'EUR,"1,08",2026-03-31 00:00:00',
  'EUR;1,08;31.03.2026',
  'EUR,1.08,3/31/2026',
  'EUR,1.08,31 Mar 2026',
  'Currency,USD per unit,Date\nEUR,1.08,2026-03-31',
  'Currency,Q1 USD rate,Date\nEUR,1.08,2026-03-31',
  'Currency,Dec 31 USD value,Date\nEUR,1.08,2026-03-31',
  'Currency,Rate to base currency (USD),Date\nEUR,1.08,2026-03-31',
  'Exchange rates for USD reporting\nEUR,$1.08,2026-03-31',
  'Pair,Rate,Date\nEUR/USD,1.08,2026-03-31',
  'All rates to date\nCurrency,Rate (USD),Date\nEUR,1.08,2026-03-31',
  'Currency,USD,Date\nEUR,1.08,2026-03-31\nEUR,1.080,2026-03-31',
])('%j', (text) =>
  expect(ratesIn(text)).toEqual([{ currency: 'EUR', to_currency: 'USD', rate: '1.08', valid_from: '2026-03-31' }]),
);

test('a date with full stops has its day first', () =>
  expect(ratesIn('EUR;1,08;01.03.2026')[0].valid_from).toBe('2026-03-01'));

test.each([
  ['USD\t1,450\nJPY\t9.52', { to: 'KRW' }, { USD: 1450, JPY: 9.52 }],
  ['USD;1.450\nJPY;9,52', { to: 'KRW' }, { USD: 1450, JPY: 9.52 }],
  ['USD;1,450\nJPY;9,52', { to: 'KRW' }, { USD: 1.45, JPY: 9.52 }],
  ['GBP,1.275', {}, { GBP: 1.275 }],
  ['Currency,Units per USD\nJPY,200', {}, { JPY: 0.005 }],
  ['currency,units_per_usd\nJPY,200', {}, { JPY: 0.005 }],
  ['Currency,1 USD =\nJPY,200', {}, { JPY: 0.005 }],
  ['Exchange rates per US dollar\nCode,Rate\nJPY,200', {}, { JPY: 0.005 }],
  ['Währung;Kurs je Euro\nUSD;1,25\nJPY;200', {}, { EUR: 1.25, JPY: 0.00625 }],
  ['Currency,Value in EUR\nUSD,0.8\nJPY,0.005', {}, { EUR: 1.25, JPY: 0.00625 }],
  ['Code,Name,Units per USD,USD per unit\nJPY,Yen,200,0.005', {}, { JPY: 0.005 }],
  ['# Units per USD\nGBP,0.8', {}, { GBP: 1.25 }],
  ['Currency,Units per U.S. dollar\nGBP,0.8', {}, { GBP: 1.25 }],
  ['Currency,$1 buys\nGBP,0.8', {}, { GBP: 1.25 }],
  ['From,To,Rate\nUSD,GBP,0.8', { per: 'USD' }, { GBP: 1.25 }],
  ['date,base,currency,rate\n2026-03,EUR,USD,1.25\n2026-03,EUR,JPY,200', { per: 'EUR' }, { EUR: 1.25, JPY: 0.00625 }],
  ['JPY,200', { per: 'USD' }, { JPY: 0.005 }],
  ['Day,GBP,JPY\n2026-01-02,1.25,0.005', { in: 'USD' }, { GBP: 1.25, JPY: 0.005 }],
])('%j with %j', (text, choice, worth) => expect(worthIn(text, choice)).toEqual(worth));

test('a file has the same rates however its numbers are written', () => {
  const locales = fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN');
  const property = fc.property(locales, fc.integer({ min: 1, max: 2e9 }), fc.nat(3), (locale, units, decimals) => {
    const [rate, written] = [
      units / 10 ** decimals,
      new Intl.NumberFormat(locale, { maximumFractionDigits: 4 }).format,
    ];
    expect(worthIn(`KWD\t${written(rate)}\nJPY\t${written(9.52)}`)).toEqual({ KWD: rate, JPY: 9.52 });
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

const DAILY = 'Date, USD, JPY, GBP, \n20 February 2026, 1.2500, 200.00, 0.80000, \n';
const HISTORY = 'Date,USD,JPY,CYP,GBP,\n2026-02-20,1.25,200,N/A,0.8,\n2007-12-31,1.2,N/A,0.6,0.75,\n';

test("the European Central Bank's files are read as they are published, and crossed to any currency in them", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tubewell-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'rates.zip'), zipSync({ 'eurofxref.csv': strToU8(DAILY) }));
  const daily = await readRatesText(join(folder, 'rates.zip'));
  expect(worthIn(daily)).toEqual({ EUR: 1.25, JPY: 0.00625, GBP: 1.5625 });
  expect(worthIn(daily, { to: 'EUR' })).toEqual({ USD: 0.8, JPY: 0.005, GBP: 1.25 });
  const days = (to) =>
    ratesIn(HISTORY, { to }).map(({ valid_from, currency, rate }) => `${valid_from} ${currency} ${rate}`);
  expect(days('USD').filter((each) => each < '2010')).toEqual([
    '2007-12-31 EUR 1.2',
    '2007-12-31 CYP 2',
    '2007-12-31 GBP 1.6',
  ]);
  expect(days('JPY')).toEqual(['2026-02-20 EUR 200', '2026-02-20 USD 160', '2026-02-20 GBP 250']);
  expect(() => days('KRW')).toThrow('it has none for KRW');
});

test.each([
  ['EUR,1.08,03/04/2026', 'could be two'],
  ['USD,EUR,0.92', 'converts to EUR'],
  ['EUR,1,08', 'exactly one rate'],
  ['EUR,0', 'above 0'],
  ['EUR,1.1\nJPY,', 'Line 2'],
  ['EUR,"1,234"', 'thousands or decimals'],
  ['EUR\t1,234', 'thousands or decimals'],
  ['EUR;1.234', 'thousands or decimals'],
  ['EUR;1,08\nJPY;0.007', 'one decimal mark'],
  ['EUR,1.1\nEUR,1.2', 'second rate'],
  ['EURO,1.1\nJPY,0.007', 'Line 1 has no ISO'],
  ['Currency,Inverse rate\nJPY,150', '--per USD'],
  ['Currency,Rate vs USD\nJPY,150', 'which way round'],
  ['Currency,USD per 100 units\nJPY,0.65', 'for one unit'],
  ['Date,USD,JPY\n2026-01-02,0.92,0.006', 'a column for each currency'],
  [`${HISTORY}Total,2.45,200,0.6,1.55,`, 'Line 4 has no date'],
  ['Currency,USD/XXX\nGBP,0.8', 'which way round'],
  ['Currency,Rate\nEUR,0.92\nJPY,150.2', /upside down: one JPY .* --per USD/],
  ['USD,1.08\nGBP,0.85', /gives USD the rate 1.08.*--per EUR/],
  ['Date,USD,JPY,CAD\n2026-01-02,1.27,190.1,1.72', 'a column for each currency'],
  ['GBP,1.27\nCHF,€1.05', 'Line 2'],
  ['Currency,Buy,Sell\nEUR,1.07,1.09', 'Keep one column'],
  ['Currency,Rate (EUR)\nJPY,150', 'names EUR'],
  ['Day,GBP,JPY\n2026-01-02,1.25,150', 'a column for each currency'],
  [HISTORY.replace(',0.75,', ''), 'Line 3 does not fit'],
  ['<?xml version="1.0"?><Cube currency="USD" rate="1.1"/>', 'as CSV'],
  ['nothing', 'no rates'],
])('%j is refused', (text, message) => expect(() => ratesIn(text)).toThrow(message));
