import { SetupError } from '../../common/errors.ts';
import { counted } from '../../common/words.ts';
import { isCurrency, parseRates } from '../../inputs/rates-file.ts';
import { readTextFile } from '../../inputs/text-file.ts';
import { openSession } from '../../runtime/session.ts';
import { loadRates } from '../../warehouse/reporting/exchange-rates.ts';
import type { Handler } from '../run.ts';

export const load: Handler<{ file: string; to: string; replace?: boolean }> = async (scope, options) => {
  const to = options.to.toUpperCase();
  if (!isCurrency(to)) throw new SetupError(`--to needs an ISO 4217 currency code, such as USD, not "${options.to}".`);
  const rates = parseRates(await readTextFile(options.file, 20), to);
  const missing = await loadRates((await openSession(scope)).db, rates, to, options.replace ?? false);
  const examples = rates.slice(0, 1).map(({ currency, rate }) => `, such as 1 ${currency} = ${rate} ${to}`);
  return {
    value: { loaded: rates.length, to_currency: to, missing },
    lines: [
      `Loaded ${counted(rates.length, 'rate')}${examples.join('')}.`,
      ...(missing.length > 0 ? [`Some Super Chats still have no rate: ${missing.join(', ')}.`] : []),
    ],
  };
};
