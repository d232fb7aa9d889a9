import { SetupError } from '../../common/errors.ts';
import { counted } from '../../common/words.ts';
import { isCurrency } from '../../inputs/rates/headings.ts';
import { parseRates, type RateChoice, readRatesText } from '../../inputs/rates/index.ts';
import { openSession } from '../../runtime/session.ts';
import { loadRates } from '../../warehouse/reporting/exchange-rates.ts';
import type { Handler } from '../run.ts';

function codeIn(flag: string, given: string): string {
  if (isCurrency(given)) return given.toUpperCase();
  throw new SetupError(`${flag} needs an ISO 4217 currency code, such as USD, not "${given}".`);
}

export const load: Handler<RateChoice & { file: string; replace?: boolean; dryRun?: boolean }> = async (
  scope,
  options,
) => {
  const to = codeIn('--to', options.to);
  const choice = { to, per: options.per && codeIn('--per', options.per), in: options.in && codeIn('--in', options.in) };
  const rates = parseRates(await readRatesText(options.file), choice);
  const { loaded, newest, missing } = await loadRates((await openSession(scope)).db, rates, to, options);
  const examples = newest.map(({ currency, rate }) => `1 ${currency} = ${rate} ${to}`);
  return {
    value: { loaded, to_currency: to, missing, newest, dry_run: Boolean(options.dryRun) },
    lines: [
      ...(options.dryRun
        ? [
            `Read ${counted(loaded, 'rate')}. The newest of each currency is:`,
            ...examples,
            'This was a dry run, so nothing was loaded.',
          ]
        : [`Loaded ${counted(loaded, 'rate')}${examples[0] ? `, such as ${examples[0]}` : ''}.`]),
      ...(missing.length > 0 ? [`Some Super Chats still have no rate: ${missing.join(', ')}.`] : []),
    ],
  };
};
