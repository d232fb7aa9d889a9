// A content owner's round: its reports, and which channels it manages.

import { distinctBy } from '../../common/lists.ts';
import {
  DEFAULT_NETWORK_TYPES,
  isFinancial,
  isNetworkType,
  networkTypeOf,
  REVENUE_NETWORK_TYPES,
} from '../../resources/network-reports.ts';
import { allows } from '../../resources/scopes.ts';
import { type Job, splitReportTypeId } from '../../schema/report.ts';
import { type Network, readNetwork, updateNetwork } from '../../warehouse/network/members.ts';
import { skip } from '../../youtube/errors.ts';
import { refreshMembers } from '../channels/managed.ts';
import { gapOf, reader } from '../paging/reader.ts';
import { type Offered, workFor } from './jobs.ts';
import { type OfNetwork, reportingOf } from './shelf.ts';

const typeOf = (reportTypeId: string) => splitReportTypeId(reportTypeId).type;

/** The types that were chosen, and every financial report that YouTube makes unasked. */
function wantedOf(network: Network, hasRevenue: boolean, offered: Offered, jobs: Job[]): OfNetwork[] {
  const unasked = [
    ...jobs.flatMap(({ reportTypeId, systemManaged }) => (systemManaged ? typeOf(reportTypeId) : [])),
    ...offered.flatMap(({ id, systemManaged }) => (systemManaged ? typeOf(id) : [])),
  ];
  const sets: Record<string, string[]> = {
    default: [...DEFAULT_NETWORK_TYPES, ...REVENUE_NETWORK_TYPES],
    all: offered.map(({ id }) => typeOf(id)).filter((type) => isNetworkType(type) && !unasked.includes(type)),
  };
  const chosen = (network.report_types ?? ['default']).flatMap((name) => sets[name] ?? name);
  const kinds = [...chosen, ...unasked.filter(isFinancial)]
    .filter((type) => hasRevenue || !(isFinancial(type) || type.endsWith('ad_rates')))
    .map((type) => ({
      contentOwner: network.content_owner,
      type: networkTypeOf(type),
      isFinancial: unasked.includes(type) && isFinancial(type),
      listedBefore: network.jobs_listed_at?.toISOString() ?? null,
    }));
  return distinctBy(kinds, ({ type }) => type);
}

export const networkJobs = reader<{ contentOwner: string; offered?: Offered }>({
  kind: 'networkJobs',
  resource: 'reports',
  isOptional: true,
  async read(cursor, reading) {
    const { db, context } = reading;
    const { contentOwner, offered } = cursor.state;
    const [reporting, network] = [await reportingOf(reading, contentOwner), await readNetwork(db, contentOwner)];
    const scopes = await (await context.owners.network(contentOwner)).scopes();
    if (!network || !allows(scopes, 'reports')) return {};
    if (!offered) return { next: { ...cursor, state: { contentOwner, offered: await reporting.reportTypes() } } };
    const jobs = await reporting.jobs();
    const { open, filled } = workFor(
      wantedOf(network, allows(scopes, 'revenue'), offered, jobs),
      offered,
      jobs,
      reading,
    );
    return {
      open,
      filled,
      write: (trx, now) => updateNetwork(trx, contentOwner, { jobs_listed_at: now, progress_at: now }),
    };
  },
});

export const networkChannels = reader<{ contentOwner: string }>({
  kind: 'networkChannels',
  resource: 'reports',
  isOptional: true,
  async read({ state: { contentOwner } }, { context, youtube }) {
    const listed = await refreshMembers(context, youtube, contentOwner);
    if (listed.length > 0) return {};
    throw skip(
      'noManagedChannels',
      `YouTube lists no channel for the content owner ${contentOwner}. None is taken to have left.`,
    );
  },
  // The reports do not depend on it, so they are not noted as skipped.
  giveUp: async (cursor, error) => ({ gap: gapOf(cursor, error) }),
});
