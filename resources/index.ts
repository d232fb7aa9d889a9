// What the rest of the code derives from the declarations.

import type { Declaration, TableDeclaration } from './declaration.ts';
import { DECLARATIONS, LIVE_CHAT } from './declarations.ts';

export type Resource = keyof typeof DECLARATIONS;
export const RESOURCES = Object.keys(DECLARATIONS) as Resource[];
export const declarationOf = (resource: Resource): Declaration => DECLARATIONS[resource];
export const OWNER_RESOURCES = RESOURCES.filter((resource) => declarationOf(resource).access !== 'public');

type Claims = (typeof DECLARATIONS)[Resource]['tables'] | typeof LIVE_CHAT.tables;
type NamesIn<Each> = Each extends unknown ? keyof Each : never;
export type DataTable = NamesIn<Claims>;
/** Each table's declaration as it is written, so that the warehouse can hold it to the table's columns. */
export type Declared = { [Name in DataTable]: Extract<Claims, Record<Name, unknown>>[Name] };

export interface ClaimedTable extends TableDeclaration, Pick<Declaration, 'access'> {
  name: DataTable;
  resource: Resource | 'live_chat';
}

export const DATA_TABLES = Object.entries({ ...DECLARATIONS, live_chat: LIVE_CHAT }).flatMap(
  ([resource, { access, tables }]) =>
    Object.entries(tables).map(([name, table]) => ({ ...table, name, resource, access }) as ClaimedTable),
);

export const claimOf = (name: string) => DATA_TABLES.find((table) => table.name === name) as ClaimedTable;
