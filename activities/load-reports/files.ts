import { HOUR, plus } from '../../common/time.ts';
import { MalformedReport, NotAReport } from '../../warehouse/analytics/report-lines.ts';
import { isLockedOut, whoHolds } from '../../warehouse/blockers.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { hasRemedy, skip, YouTubeError } from '../../youtube/errors.ts';
import { asNetworkError } from '../../youtube/http.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import { withRetries } from '../../youtube/retry.ts';
import { type Reading, reader } from '../paging/reader.ts';
import { type File, type Kind, reportingOf, shelfOf } from './shelf.ts';

/** Some hours in, so that a start given as 07:00 or as 08:00 UTC names the same day all year. */
export const dayOfReport = (startTime: string): string => quotaDay(plus(new Date(startTime), 12 * HOUR)).day;

type Download = Kind & File & { url: string };

const isNewer = (a: Pick<Download, 'version' | 'createdAt'>, b: Pick<Download, 'version' | 'createdAt'> | undefined) =>
  !b || a.version > b.version || (a.version === b.version && Date.parse(a.createdAt) > Date.parse(b.createdAt));

/** Google keeps the file for weeks, so the sync does not wait for an analyst. */
async function tableInUse({ db, context }: Reading, type: string): Promise<YouTubeError> {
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
    const { context, youtube } = reading;
    const [reporting, shelf] = [await reportingOf(reading, state.contentOwner), shelfOf(state, reading)];
    const attempt = async () => {
      // A crash may have come between the load and this cursor's commit.
      if (!isNewer(state, (await shelf.loaded()).get(state.day))) return 0;
      const csv = await reporting.download(state.url);
      let broken: unknown;
      csv.on('error', (error) => {
        broken = asNetworkError(error, new URL(state.url));
      });
      try {
        return await shelf.load(state, csv);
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
export const reportList = reader<Kind & { jobs: { id: string; version: number; isExpired?: boolean }[] }>({
  kind: 'reportList',
  resource: 'reports',
  isOptional: true,
  async read({ state: { jobs, ...kind } }, reading) {
    const [reporting, shelf] = [await reportingOf(reading, kind.contentOwner), shelfOf(kind, reading)];
    const loaded = await shelf.loaded();
    const newest = new Map<string, Download>();
    for (const { id, version, isExpired } of jobs) {
      const reports = await reporting
        .reports(id)
        .catch((error) => (isExpired && hasRemedy(error, 'skip') ? [] : Promise.reject(error)));
      for (const { id: reportId, startTime, createTime: createdAt, downloadUrl: url } of reports) {
        const day = dayOfReport(startTime);
        const download = { ...kind, version, day, reportId, createdAt, url };
        if (isNewer(download, newest.get(day) ?? loaded.get(day))) newest.set(day, download);
      }
    }
    const hasLivingJob = jobs.some(({ isExpired }) => !isExpired);
    // A living job that has never shown a file may not be making any.
    const makesFiles = loaded.size + newest.size > 0 || !hasLivingJob;
    return {
      gap: makesFiles ? await shelf.lost([...newest.keys()], hasLivingJob) : undefined,
      open: [...newest].map(([day, download]) => reportDownload.cursor(TIER.fresh, download, `${kind.type} ${day}`)),
    };
  },
});
