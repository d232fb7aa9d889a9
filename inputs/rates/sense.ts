// No heading is sure, but some currencies are so far apart in worth that a rate shows by its size which way round it is.

import type { Rate } from '../../warehouse/reporting/exchange-rates.ts';

const LARGE = new Set(['USD', 'EUR', 'GBP', 'CHF', 'CAD', 'AUD', 'NZD', 'SGD']);
/** It has always taken ten or more of each to buy one of the large ones. */
const SMALL = new Set([
  'JPY',
  'KRW',
  'INR',
  'IDR',
  'VND',
  'HUF',
  'CLP',
  'COP',
  'NGN',
  'PKR',
  'PHP',
  'RUB',
  'THB',
  'TWD',
  'ISK',
]);
const TIMES = 10;

export const isUpsideDown = ({ currency, to_currency, rate }: Rate): boolean =>
  (SMALL.has(currency) && LARGE.has(to_currency) && Number(rate) >= TIMES) ||
  (LARGE.has(currency) && SMALL.has(to_currency) && Number(rate) <= 1 / TIMES);
