// The report's figures are drawn, not stored, so they may be floating-point numbers where pg would give strings.

import { type Expression, type ExpressionBuilder, type StringReference, sql } from 'kysely';

type Value = Expression<unknown>;

export const figure = (value: Value) => sql<number | null>`(${value})::float8`;

/** Selects several columns as figures, each under the name that it is given. */
export const figures = <Db, Table extends keyof Db, Name extends string>(
  { ref }: ExpressionBuilder<Db, Table>,
  columns: Record<Name, StringReference<Db, Table>>,
) => (Object.keys(columns) as Name[]).map((name) => figure(ref(columns[name])).as(name));

/** Four places are all that a page shows, and more would only make it larger. */
export const rounded = (value: Value) => figure(sql`round((${value})::numeric, 4)`);

export const total = (value: Value) => rounded(sql`sum(${value})`);

/** An average as two sums. A row whose value is unknown has no weight either. */
export const weightedSum = (value: Value, weight: Value) => total(sql`${value} * ${weight}`);
export const weightOf = (value: Value, weight: Value) =>
  figure(sql`sum(${weight}) filter (where ${value} is not null)`);

export const localDay = (time: Value) => sql<string>`(${time} at time zone (select reporting.time_zone()))::date`;
