// A content owner's reports. Google adds and renames them, so they are told by their names and not by a list.

import { sha256 } from '../common/hash.ts';
import { DEFAULT_REPORT_TYPES } from './report-types.ts';

/** A report type without its version, which is also the name of its table in `analytics`. */
export type NetworkType = `${string}content_owner_${string}`;

export const isNetworkType = (name: string): name is NetworkType => /^([a-z_]+_)?content_owner_[a-z0-9_]+$/.test(name);

const LONGEST_NAME = 55;

/** Postgres cuts names at 63 letters, and a table's indexes add to its name. */
export function networkTypeOf(type: string): NetworkType {
  const plain = type.toLowerCase().replace(/[^a-z0-9]+/g, '_');
  const name: NetworkType = isNetworkType(plain) ? plain : `content_owner_${plain}`;
  return name.length > LONGEST_NAME
    ? (`${name.slice(0, LONGEST_NAME - 7)}_${sha256(name).slice(0, 6)}` as NetworkType)
    : name;
}

/** Those that feed the same views as a channel's own. */
export const DEFAULT_NETWORK_TYPES = DEFAULT_REPORT_TYPES.map((type) => networkTypeOf(type.replace(/^channel_/, '')));

/** On by default too, if the grant covers revenue. */
export const REVENUE_NETWORK_TYPES = ['content_owner_estimated_revenue', 'content_owner_ad_rates'] as const;

/** Whether a report that YouTube makes unasked is about money. The others list videos, assets and claims, and can be had again. */
export const isFinancial = (type: string): boolean =>
  /revenue|payment|adjustment|transaction|royalt|paid_features|(^|_)tax|_summary/.test(type);

/** The tables that every warehouse has, since views read them. */
export const STANDING_NETWORK_TYPES: NetworkType[] = [
  ...DEFAULT_NETWORK_TYPES,
  ...REVENUE_NETWORK_TYPES,
  'content_owner_payments_summary',
  'content_owner_ad_revenue_raw',
  'content_owner_ad_adjustment_revenue_raw',
];
