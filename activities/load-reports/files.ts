import { HOUR, plus } from '../../common/time.ts';
import type { ReportType } from '../../resources/report-types.ts';
import { loadReport, MalformedReport, NotAReport, type ReportFile } from '../../warehouse/analytics/report-loader.ts';
import { loadedDays } from '../../warehouse/analytics/reports.ts';
import { isLockedOut, whoHolds } from '../../warehouse/blockers.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { hasRemedy, skip, YouTubeError } from '../../youtube/errors.ts';
import { asNetworkError } from '../../youtube/http.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import { Reporting } from '../../youtube/reporting.ts';
import { withRetries } from '../../youtube/retry.ts';
import { type Reading, reader } from '../paging/reader.ts';
import { expiredDays } from './expired.ts';

export async function reportingOf({ youtube, context }: Reading): Promise<Reporting> {
  // Any method that needs the owner finds them; no Data API call is made.
  const owner = await youtube.findOwner('members.list');
  return new Reporting(youtube.google, owner, context.pacers.reporting, youtube.signal);
}

/** Some hours in, so that a start given as 07:00 or as 08:00 UTC names the same day all year. */
export const dayOfReport = (startTime: string): string => quotaDay(plus(new Date(startTime), 12 * HOUR)).day;

type Download = Omit<ReportFile, 'channelId'> & { url: string };

const isNewer = (a: Pick<Download, 'version' | 'createdAt'>, b: Pick<Download, 'version' | 'createdAt'> | undefined) =>
  !b || a.version > b.version || (a.version === b.version && Date.parse(a.createdAt) > Date.parse(b.createdAt));

/** Google keeps the file for weeks, so the sync does not wait for an analyst. */
async function tableInUse({ db, context }: Reading, type: ReportType): Promise<YouTubeError> {
  const table = `analytics.${type}`;
  const message =
    `A report has a new column for ${table}, which another session has locked, so a later sync loads it. ${await whoHolds(db, table)}`.trim();
  context.sayWaiting(message);
  return skip('tableInUse', message);
}

/** Downloads one day of one report type. If it fails, the next sync lists it again. */
export const reportDownload = reader<Download>({
  kind: 'reportDownload',
  resource: 'reports',
  rank: 2,
  isOptional: true,
  async read({ state }, reading) {
    const { context, db, channelId, youtube } = reading;
    const reporting = await reportingOf(reading);
    const attempt = async () => {
      // A crash may have come between the load and this cursor's commit.
      if (!isNewer(state, (await loadedDays(db, channelId, state.type)).get(state.day))) return 0;
      const csv = await reporting.download(state.url);
      let broken: unknown;
      csv.on('error', (error) => {
        broken = asNetworkError(error, new URL(state.url));
      });
      try {
        return await loadReport(context.warehouse.pool, { ...state, channelId }, csv, context.now());
      } catch (error) {
        if (isLockedOut(error)) throw await tableInUse(reading, state.type);
        if (!(error instanceof MalformedReport)) throw broken ?? error;
        const remedy = error instanceof NotAReport ? 'retry' : 'skip';
        throw new YouTubeError(remedy, 'malformedReport', `The report could not be read. ${error.message}`);
      } finally {
        csv.destroy();
      }
    };
    const streamedRows = await context.downloads.runExclusive(() =>
      withRetries(attempt, context.google.retryPauseMs, youtube.signal),
    );
    return { streamedRows };
  },
});

/** Finds, for each day, the newest report of the type in its subject, unless that one is loaded. */
export const reportList = reader<{ type: ReportType; jobs: { id: string; version: number; isExpired?: boolean }[] }>({
  kind: 'reportList',
  resource: 'reports',
  isOptional: true,
  async read({ state: { type, jobs } }, reading) {
    const reporting = await reportingOf(reading);
    const loaded = await loadedDays(reading.db, reading.channelId, type);
    const newest = new Map<string, Download>();
    for (const { id, version, isExpired } of jobs) {
      const reports = await reporting
        .reports(id)
        .catch((error) => (isExpired && hasRemedy(error, 'skip') ? [] : Promise.reject(error)));
      for (const { id: reportId, startTime, createTime: createdAt, downloadUrl: url } of reports) {
        const day = dayOfReport(startTime);
        const download = { type, version, day, reportId, createdAt, url };
        if (isNewer(download, newest.get(day) ?? loaded.get(day))) newest.set(day, download);
      }
    }
    const hasLivingJob = jobs.some(({ isExpired }) => !isExpired);
    // A living job that has never shown a file may not be making any.
    const makesFiles = loaded.size + newest.size > 0 || !hasLivingJob;
    return {
      gap: makesFiles ? await expiredDays(reading, type, [...newest.keys()], hasLivingJob) : undefined,
      open: [...newest].map(([day, download]) => reportDownload.cursor(TIER.fresh, download, `${type} ${day}`)),
    };
  },
});
