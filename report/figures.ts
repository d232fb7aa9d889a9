type Value = number | string | null | undefined;

const format =
  (options: Intl.NumberFormatOptions) =>
  (value: Value): string =>
    value === null || value === undefined ? '–' : new Intl.NumberFormat('en', options).format(Number(value));

export const whole = format({ maximumFractionDigits: 0 });
export const compact = format({ notation: 'compact', maximumSignificantDigits: 3 });
export const signed = format({ notation: 'compact', maximumSignificantDigits: 3, signDisplay: 'exceptZero' });
export const percent = format({ style: 'percent', maximumFractionDigits: 1 });
export const decimal = format({ maximumSignificantDigits: 3 });

/** With its code, since several currencies share a symbol. */
export const money = (amount: Value, currency: string): string =>
  `${format({ maximumFractionDigits: 2, minimumFractionDigits: Number(amount) % 1 ? 2 : 0 })(amount)}\u00a0${currency}`;

export const shortDay = (day: string): string =>
  new Date(`${day}T00:00Z`).toLocaleDateString('en-GB', { day: 'numeric', month: 'short', timeZone: 'UTC' });
