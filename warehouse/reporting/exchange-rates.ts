import { sql } from 'kysely';
import { SetupError } from '../../common/errors.ts';
import type { Db } from '../database.ts';
import { insertRows, valuesOf } from '../queries.ts';
import type { ReportingTables } from './tables.ts';

export type Rate = ReportingTables['reporting.exchange_rates'];

/** Loads rates, and returns the currencies of Super Chats that still lack one. */
export function loadRates(db: Db, rates: Rate[], to: string, replace: boolean): Promise<string[]> {
  return db.transaction().execute(async (trx) => {
    await sql`lock table reporting.exchange_rates in exclusive mode`.execute(trx);
    if (replace) await trx.deleteFrom('reporting.exchange_rates').execute();
    const others = trx.selectFrom('reporting.exchange_rates').select('to_currency').where('to_currency', '<>', to);
    const [other] = await valuesOf(others.limit(1));
    if (other) throw new SetupError(`The rates loaded before convert to ${other}. Add --replace to change to ${to}.`);
    await insertRows(trx, 'reporting.exchange_rates', rates, ['currency', 'valid_from'], ['rate']);
    const unconverted = trx.selectFrom('reporting.super_chats').where('converted_amount', 'is', null);
    return valuesOf(unconverted.select('currency').distinct().orderBy('currency'));
  });
}
