// Columns that share a type, for declaring tables. pg gives dates, `bigint` and `numeric` as text too.
import type { Generated } from 'kysely';

export type Text<Name extends string> = Record<Name, string>;
export type MaybeText<Name extends string> = Record<Name, string | null>;
export type MaybeTime<Name extends string> = Record<Name, Date | null>;
// These two have a default.
export type Counter<Name extends string> = Record<Name, Generated<number>>;
export type Flag<Name extends string> = Record<Name, Generated<boolean>>;
/** `channel_id`, with other text. */
export type OfChannel<Name extends string = never> = Text<'channel_id' | Name>;
