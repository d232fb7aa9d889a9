import { sql } from 'kysely';
import { SetupError } from '../../common/errors.ts';
import type { Db } from '../database.ts';
import { insertRows, rehearsable, valuesOf } from '../queries.ts';
import type { ReportingTables } from './tables.ts';

export type Rate = ReportingTables['reporting.exchange_rates'];

const RATES_A_STATEMENT = 10_000;

/** Loads all the rates or none. `missing` has the currencies of Super Chats that still lack one. */
export function loadRates(db: Db, rates: Iterable<Rate>, to: string, { replace = false, dryRun = false } = {}) {
  return rehearsable(db, !dryRun, async (trx) => {
    await sql`lock table reporting.exchange_rates in exclusive mode`.execute(trx);
    if (replace) await trx.deleteFrom('reporting.exchange_rates').execute();
    const others = trx.selectFrom('reporting.exchange_rates').select('to_currency').where('to_currency', '<>', to);
    const [other] = await valuesOf(others.limit(1));
    if (other) throw new SetupError(`The rates loaded before convert to ${other}. Add --replace to change to ${to}.`);
    const [batch, newest] = [[] as Rate[], new Map<string, Rate>()];
    const store = () =>
      insertRows(trx, 'reporting.exchange_rates', batch.splice(0), ['currency', 'valid_from'], ['rate']);
    let loaded = 0;
    for (const rate of rates) {
      loaded += 1;
      if (rate.valid_from > (newest.get(rate.currency)?.valid_from ?? '')) newest.set(rate.currency, rate);
      if (batch.push(rate) === RATES_A_STATEMENT) await store();
    }
    await store();
    const unconverted = trx.selectFrom('reporting.super_chats').where('converted_amount', 'is', null);
    const missing = await valuesOf(unconverted.select('currency').distinct().orderBy('currency'));
    return { loaded, newest: [...newest.values()], missing };
  });
}
