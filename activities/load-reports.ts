import type { z } from 'zod';
import { HOUR, plus } from '../common/time.ts';
import { DEFAULT_REPORT_TYPES, type ReportType, type reportTypeSchema, splitReportTypeId } from '../schema/report.ts';
import { loadReport, MalformedReport, type ReportFile } from '../warehouse/analytics/report-loader.ts';
import { loadedDays, noteReportJobs } from '../warehouse/analytics/reports.ts';
import { readChannel } from '../warehouse/pipeline/channels.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import { hasReason, skip, YouTubeError } from '../youtube/errors.ts';
import { asNetworkError } from '../youtube/http.ts';
import { quotaDay } from '../youtube/quota-day.ts';
import { Reporting } from '../youtube/reporting.ts';
import { withRetries } from '../youtube/retry.ts';
import { loaderOf } from './paging/loader.ts';
import { type Reading, reader } from './paging/reader.ts';

async function reportingOf({ youtube }: Reading): Promise<Reporting> {
  // Any method that needs the owner finds them; no Data API call is made.
  return new Reporting(youtube.google, await youtube.findOwner('members.list'), youtube.signal);
}

type Download = Omit<ReportFile, 'channelId'> & { url: string };

const isNewer = (a: Pick<Download, 'version' | 'createdAt'>, b: Pick<Download, 'version' | 'createdAt'> | undefined) =>
  !b || a.version > b.version || (a.version === b.version && Date.parse(a.createdAt) > Date.parse(b.createdAt));

/** Downloads one day of one report type. If it fails, the next sync lists it again. */
const reportDownload = reader<Download>({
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
        throw error instanceof MalformedReport
          ? skip('malformedReport', `The report could not be read. ${error.message}`)
          : (broken ?? error);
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
const reportList = reader<{ type: ReportType; jobs: { id: string; version: number }[] }>({
  kind: 'reportList',
  resource: 'reports',
  isOptional: true,
  async read({ state: { type, jobs } }, reading) {
    const reporting = await reportingOf(reading);
    const loaded = await loadedDays(reading.db, reading.channelId, type);
    const newest = new Map<string, Download>();
    for (const { id, version } of jobs) {
      for (const { id: reportId, startTime, createTime: createdAt, downloadUrl: url } of await reporting.reports(id)) {
        // Some hours in, so that a start given as 07:00 or as 08:00 UTC names the same day all year.
        const { day } = quotaDay(plus(new Date(startTime), 12 * HOUR));
        const download = { type, version, day, reportId, createdAt, url };
        if (isNewer(download, newest.get(day) ?? loaded.get(day))) newest.set(day, download);
      }
    }
    return {
      open: [...newest].map(([day, download]) => reportDownload.cursor(TIER.fresh, download, `${type} ${day}`)),
    };
  },
});

const versionOf = (reportTypeId: string) => splitReportTypeId(reportTypeId).version;

function latestOffered(offered: z.output<typeof reportTypeSchema>[], type: ReportType): string | undefined {
  const versions = offered.filter(({ id, systemManaged }) => splitReportTypeId(id).type === type && !systemManaged);
  return versions.toSorted((a, b) => versionOf(b.id) - versionOf(a.id))[0]?.id;
}

/** Makes sure that each wanted report type has a job. Reports reach back only 30 days from a job's creation. */
const reportJobs = reader<object>({
  kind: 'reportJobs',
  resource: 'reports',
  isOptional: true,
  async read(_cursor, reading) {
    const { db, channelId: channel_id } = reading;
    const reporting = await reportingOf(reading);
    const wanted = (await readChannel(db, channel_id))?.report_types ?? DEFAULT_REPORT_TYPES;
    const offered = await reporting.reportTypes();
    let jobs = await reporting.jobs();
    const refused: string[] = [];
    for (const reportTypeId of wanted.flatMap((type) => latestOffered(offered, type) ?? [])) {
      if (jobs.some((job) => job.reportTypeId === reportTypeId)) continue;
      try {
        jobs.push(await reporting.createJob(reportTypeId));
      } catch (error) {
        if (!(error instanceof YouTubeError)) throw error;
        if (hasReason(error, 'alreadyExists', 'ALREADY_EXISTS')) jobs = await reporting.jobs();
        else refused.push(`${reportTypeId}: ${error.message}`);
      }
    }
    const ofType = (type: ReportType) => jobs.filter((job) => splitReportTypeId(job.reportTypeId).type === type);
    const rowAt = (now: Date) => (job: (typeof jobs)[number]) => ({
      channel_id,
      job_id: job.id,
      report_type_id: job.reportTypeId,
      created_at: new Date(job.createTime ?? now),
    });
    const listOf = (type: ReportType) => {
      const versions = ofType(type).map((job) => ({ id: job.id, version: versionOf(job.reportTypeId) }));
      return reportList.cursor(TIER.fresh, { type, jobs: versions }, type);
    };
    return {
      write: (trx, now) => noteReportJobs(trx, wanted.flatMap(ofType).map(rowAt(now))),
      open: wanted.filter((type) => ofType(type).length > 0).map(listOf),
      gap:
        refused.length > 0
          ? { resource: 'reports', subject: 'reportJobs', reason: 'jobRefused', detail: refused.join(' ') }
          : undefined,
    };
  },
});

export const loadReports = loaderOf(reportJobs, () => ({}), reportList, reportDownload);
