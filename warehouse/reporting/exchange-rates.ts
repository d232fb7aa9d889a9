import { sql } from 'kysely';
import { SetupError } from '../../common/errors.ts';
import { type Db, rowsOf } from '../database.ts';
import type { PipelineTables } from '../pipeline/tables.ts';
import { recordset } from '../youtube/upsert.ts';

export type Rate = PipelineTables['reporting.exchange_rates'];

/** Loads rates, and returns the currencies of Super Chats that still lack one. */
export function loadRates(db: Db, rates: Rate[], to: string, replace: boolean): Promise<string[]> {
  return db.transaction().execute(async (trx) => {
    await sql`lock table reporting.exchange_rates in exclusive mode`.execute(trx);
    if (replace) await trx.deleteFrom('reporting.exchange_rates').execute();
    const other = await trx
      .selectFrom('reporting.exchange_rates')
      .select('to_currency')
      .where('to_currency', '<>', to)
      .limit(1)
      .executeTakeFirst();
    if (other)
      throw new SetupError(
        `The rates loaded before convert to ${other.to_currency}. Add --replace to change to ${to}.`,
      );
    await sql`
      insert into reporting.exchange_rates select * from ${recordset('reporting.exchange_rates', JSON.stringify(rates))}
      on conflict (currency, valid_from) do update set rate = excluded.rate
    `.execute(trx);
    const missing = await rowsOf(
      trx,
      sql<{
        currency: string;
      }>`select distinct currency from reporting.super_chats where converted_amount is null order by 1`,
    );
    return missing.map(({ currency }) => currency);
  });
}
