// What a file's headings say of its rates: which currency they are measured against, and which way round.

const CURRENCIES = new Set(Intl.supportedValuesOf('currency'));

export const isCurrency = (text: string): boolean => text.length === 3 && CURRENCIES.has(text.toUpperCase());

/** Rates that are `isInverse` give a currency's units for one of `base`. The others give what one of its units is worth in `base`. */
export interface Measure {
  base: string;
  isInverse: boolean;
}

const NAMES: [pattern: RegExp, code: string][] = [
  [/€ ?1\b/g, '1 EUR'],
  [/(\bUS)?\$ ?1\b/gi, '1 USD'],
  [/€|\beuros?\b/gi, 'EUR'],
  [/\bUS\$|\bU\.?S\.? dollars?\b/gi, 'USD'],
];
const PER = '(?:per|pro|je|par|por|/)';
const ONE = '(?:1|one|an?|einen|un)';
/** Each has the code of the base, and they are tried in this order. */
const PHRASES: [pattern: RegExp, isInverse: boolean][] = [
  [new RegExp(` (?:${PER}(?: ${ONE})?|(?:for|für|pour) ${ONE}) ¤(\\w{3})`), true],
  [/^ (?:# )?(?:(?:1|one)|(?:base|basis)(?: currency)?) ¤(\w{3})| ¤(\w{3}) (?:=|buys) (?!¤)/, true],
  [
    /¤(\w{3}) (?:per|pro|je|par|por) (?!¤)| (?:in|to|en|into)(?: \w+ currency)? ¤(\w{3})|¤(\w{3}) (?:value|equivalent|worth)/,
    false,
  ],
];

/** A code counts in small letters only if it is no English word, as "all" and "try" are. */
const marked = (heading: string) =>
  ` ${NAMES.reduce((text, [pattern, code]) => text.replace(pattern, ` ${code} `), heading)} `
    .replace(/[_:()]/g, ' ')
    .replace(/[/=]/g, ' $& ')
    .replace(/\b[a-z]{3}\b/gi, (word) =>
      isCurrency(word) && (word === word.toUpperCase() || !/^(all|try|top|cup|mad|pen|gel|bob)$/i.test(word))
        ? `¤${word}`
        : word,
    )
    .replace(/\s+/g, ' ')
    .toLowerCase();

/** "Units per USD" and "USD per unit" each give a measure. A heading that only names a currency gives none. */
export function measureIn(heading: string): Measure | undefined {
  const text = marked(heading.slice(0, 200));
  for (const [pattern, isInverse] of PHRASES) {
    const code = text.match(pattern)?.slice(1).find(Boolean);
    if (code) return { base: code.toUpperCase(), isInverse };
  }
  return undefined;
}

export const currenciesIn = (heading: string): string[] =>
  [...marked(heading.slice(0, 200)).matchAll(/¤(\w{3})/g)].map(([, code = '']) => code.toUpperCase());

/** A heading such as "Inverse rate" or "Rate against USD" hints that the rates are the other way round. */
export const saysInverse = (heading: string): boolean =>
  /\b(vs|versus|against)\b|\b(usd|eur|gbp)( ?\/| to )|inver[st]|reciprocal|kehrwert|(per|pro|je) (dollar|pound|\$|£)/i.test(
    heading,
  );
