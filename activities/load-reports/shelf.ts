// Reports are a channel's own, or a content owner's. The same readers fetch both, and this is all that differs between them.

import type { Readable } from 'node:stream';
import type { NetworkType } from '../../resources/network-reports.ts';
import type { ReportType } from '../../resources/report-types.ts';
import { loadReport, type ReportFile } from '../../warehouse/analytics/report-loader.ts';
import { loadedDays } from '../../warehouse/analytics/reports.ts';
import { loadedFiles, loadNetworkFile } from '../../warehouse/network/files.ts';
import type { Gap } from '../../warehouse/pipeline/gaps.ts';
import { skip } from '../../youtube/errors.ts';
import { Reporting } from '../../youtube/reporting.ts';
import { NO_OWNER } from '../channels/owners.ts';
import type { Reading } from '../paging/reader.ts';
import { expiredDays, expiredFiles } from './expired.ts';

export interface OfNetwork {
  contentOwner: string;
  type: NetworkType;
  isFinancial: boolean;
  /** When its reports were last listed before this round. */
  listedBefore: string | null;
}

/** One type of report, and whose it is. */
export type Kind = { type: ReportType; contentOwner?: undefined } | OfNetwork;

export type File = Omit<ReportFile, 'channelId' | 'type'>;

interface Shelf {
  /** The file that each loaded day came from. */
  loaded(): Promise<Map<string, Pick<File, 'version' | 'createdAt'>>>;
  load(file: File, csv: Readable): Promise<number>;
  /** The gap for the files that came and went unseen. `offered` has the days of those that are still to be loaded. */
  lost(offered: string[], hasLivingJob: boolean): Promise<Gap | undefined>;
}

export async function reportingOf(
  { youtube, context, channelId }: Pick<Reading, 'youtube' | 'context' | 'channelId'>,
  contentOwner?: string,
): Promise<Reporting> {
  const owner = await (contentOwner
    ? context.owners.network(contentOwner)
    : context.owners.find(channelId, youtube.payer));
  if (!owner) throw skip('noGrant', NO_OWNER);
  return new Reporting(youtube.google, owner, context.pacers.reporting, youtube.signal);
}

export function shelfOf(kind: Kind, reading: Reading): Shelf {
  const { db, channelId, context } = reading;
  const { pool } = context.warehouse;
  if (kind.contentOwner === undefined)
    return {
      loaded: () => loadedDays(db, channelId, kind.type),
      load: (file, csv) => loadReport(pool, { ...file, type: kind.type, channelId }, csv, context.now()),
      lost: (offered, hasLivingJob) => expiredDays(reading, kind.type, offered, hasLivingJob),
    };
  const loaded = () => loadedFiles(db, kind.contentOwner, kind.type);
  return {
    loaded,
    load: (file, csv) => loadNetworkFile(pool, { ...file, ...kind }, csv, context.now()),
    lost: async (offered) => expiredFiles(kind, [...(await loaded()).keys()], offered, context.now()),
  };
}
