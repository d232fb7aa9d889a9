import type * as z from 'zod';
import { DEFAULT_REPORT_TYPES, type ReportType } from '../../resources/report-types.ts';
import { type Job, type reportTypeSchema, splitReportTypeId } from '../../schema/report.ts';
import { noteReportJobs } from '../../warehouse/analytics/reports.ts';
import { readChannel } from '../../warehouse/pipeline/channels.ts';
import { keyOf } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { hasReason } from '../../youtube/errors.ts';
import { type PageResult, type Reading, reader } from '../paging/reader.ts';
import { reportingOf, reportList } from './files.ts';

const versionOf = (reportTypeId: string) => splitReportTypeId(reportTypeId).version;

function latestOffered(offered: z.output<typeof reportTypeSchema>[], type: ReportType): string | undefined {
  const versions = offered.filter(({ id, systemManaged }) => splitReportTypeId(id).type === type && !systemManaged);
  return versions.toSorted((a, b) => versionOf(b.id) - versionOf(a.id))[0]?.id;
}

const hasExpired = ({ expireTime }: Job, now: Date) => Boolean(expireTime && new Date(expireTime) <= now);

/** Notes the jobs of these types, and lists their reports. An expired job makes no more, but may still hold some. */
function takeUp(types: ReportType[], jobs: Job[], { channelId: channel_id, context }: Reading) {
  const ofType = (type: ReportType) => jobs.filter((job) => splitReportTypeId(job.reportTypeId).type === type);
  const listOf = (type: ReportType) => {
    const versions = ofType(type).map((job) => ({
      id: job.id,
      version: versionOf(job.reportTypeId),
      isExpired: hasExpired(job, context.now()),
    }));
    return reportList.cursor(TIER.fresh, { type, jobs: versions }, type);
  };
  const living = types.flatMap(ofType).filter((job) => !hasExpired(job, context.now()));
  const rows = living.map((job) => ({
    channel_id,
    job_id: job.id,
    report_type_id: job.reportTypeId,
    created_at: new Date(job.createTime ?? context.now()),
  }));
  const expired = jobs.filter((job) => hasExpired(job, context.now())).map(({ id }) => id);
  return {
    write: (trx) => noteReportJobs(trx, channel_id, rows, expired),
    open: types.filter((type) => ofType(type).length > 0).map(listOf),
  } satisfies PageResult;
}

/** Makes a job for the type id in its subject. An expired one is deleted only if Google will not have both. */
export const newReportJob = reader<{ type: ReportType; expiredIds: string[]; isBlocked?: boolean }>({
  kind: 'newReportJob',
  resource: 'reports',
  isOptional: true,
  async read(cursor, reading) {
    const { type, expiredIds, isBlocked } = cursor.state;
    const [expired, ...others] = expiredIds;
    const reporting = await reportingOf(reading);
    if (isBlocked && expired) {
      await reporting
        .deleteJob(expired)
        .catch((error) => hasReason(error, 'notFound', 'NOT_FOUND') || Promise.reject(error));
      return { next: { ...cursor, state: { type, expiredIds: others } } };
    }
    try {
      return takeUp([type], [await reporting.createJob(cursor.subject)], reading);
    } catch (error) {
      if (!hasReason(error, 'alreadyExists', 'ALREADY_EXISTS')) throw error;
      if (expired) return { next: { ...cursor, state: { type, expiredIds, isBlocked: true } } };
      // Another program made it meanwhile, or an attempt whose answer was lost.
      return takeUp([type], await reporting.jobs(), reading);
    }
  },
});

/** Finds which wanted types have a living job. Reports reach back only 30 days from a job's creation. */
export const reportJobs = reader<{ offered?: z.output<typeof reportTypeSchema>[] }>({
  kind: 'reportJobs',
  resource: 'reports',
  isOptional: true,
  async read(cursor, reading) {
    const reporting = await reportingOf(reading);
    const { offered } = cursor.state;
    if (!offered) return { next: { ...cursor, state: { offered: await reporting.reportTypes() } } };

    const wanted = (await readChannel(reading.db, reading.channelId))?.report_types ?? DEFAULT_REPORT_TYPES;
    const jobs = await reporting.jobs();
    const lacking = wanted.flatMap((type) => {
      const typeId = latestOffered(offered, type);
      const own = jobs.filter(({ reportTypeId }) => reportTypeId === typeId);
      const isLacking = typeId && own.every((job) => hasExpired(job, reading.context.now()));
      return isLacking ? newReportJob.cursor(TIER.fresh, { type, expiredIds: own.map(({ id }) => id) }, typeId) : [];
    });
    const needless = offered.filter(({ id }) => !lacking.some(({ subject }) => subject === id));
    const { write, open } = takeUp(wanted, jobs, reading);
    const filled = needless.map(({ id }) => keyOf({ kind: newReportJob.kind, subject: id }));
    return { write, open: [...open, ...lacking], filled };
  },
});
