import type * as z from 'zod';
import { networkTypeOf } from '../../resources/network-reports.ts';
import { DEFAULT_REPORT_TYPES } from '../../resources/report-types.ts';
import { type Job, type reportTypeSchema, splitReportTypeId } from '../../schema/report.ts';
import { noteReportJobs } from '../../warehouse/analytics/reports.ts';
import { readChannel } from '../../warehouse/pipeline/channels.ts';
import { keyOf } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { hasReason } from '../../youtube/errors.ts';
import { type PageResult, type Reading, reader } from '../paging/reader.ts';
import { reportList } from './files.ts';
import { type Kind, reportingOf } from './shelf.ts';

export type Offered = z.output<typeof reportTypeSchema>[];

const versionOf = (reportTypeId: string) => splitReportTypeId(reportTypeId).version;

function isOfKind(reportTypeId: string, kind: Kind): boolean {
  const { type } = splitReportTypeId(reportTypeId);
  return (kind.contentOwner && !/^(channel|playlist)_/.test(type) ? networkTypeOf(type) : type) === kind.type;
}

function latestOffered(offered: Offered, kind: Kind): string | undefined {
  const versions = offered.filter(({ id, systemManaged }) => isOfKind(id, kind) && !systemManaged);
  return versions.toSorted((a, b) => versionOf(b.id) - versionOf(a.id))[0]?.id;
}

const hasExpired = ({ expireTime }: Job, now: Date) => Boolean(expireTime && new Date(expireTime) <= now);

/** Notes a channel's own jobs, and lists the reports of these kinds. An expired job makes no more, but may still hold some. */
function takeUp(kinds: Kind[], jobs: Job[], { channelId: channel_id, context }: Reading) {
  const ofKind = (kind: Kind) => jobs.filter((job) => isOfKind(job.reportTypeId, kind));
  const listOf = (kind: Kind) => {
    const versions = ofKind(kind).map((job) => ({
      id: job.id,
      version: versionOf(job.reportTypeId),
      isExpired: hasExpired(job, context.now()),
    }));
    return reportList.cursor(TIER.fresh, { ...kind, jobs: versions }, kind.type);
  };
  const own = kinds.filter(({ contentOwner }) => !contentOwner);
  const living = own.flatMap(ofKind).filter((job) => !hasExpired(job, context.now()));
  const rows = living.map((job) => ({
    channel_id,
    job_id: job.id,
    report_type_id: job.reportTypeId,
    created_at: new Date(job.createTime ?? context.now()),
  }));
  const expired = jobs.filter((job) => hasExpired(job, context.now())).map(({ id }) => id);
  return {
    write: (trx) => noteReportJobs(trx, channel_id, rows, expired),
    open: kinds.filter((kind) => ofKind(kind).length > 0).map(listOf),
  } satisfies PageResult;
}

/** Makes a job for the type id in its subject. An expired one is deleted only if Google will not have both. */
export const newReportJob = reader<Kind & { expiredIds: string[]; isBlocked?: boolean }>({
  kind: 'newReportJob',
  resource: 'reports',
  isOptional: true,
  async read(cursor, reading) {
    const { expiredIds, isBlocked, ...kind } = cursor.state;
    const [expired, ...others] = expiredIds;
    const reporting = await reportingOf(reading, kind.contentOwner);
    if (isBlocked && expired) {
      await reporting
        .deleteJob(expired)
        .catch((error) => hasReason(error, 'notFound', 'NOT_FOUND') || Promise.reject(error));
      return { next: { ...cursor, state: { ...kind, expiredIds: others } } };
    }
    try {
      return takeUp([kind], [await reporting.createJob(cursor.subject)], reading);
    } catch (error) {
      if (!hasReason(error, 'alreadyExists', 'ALREADY_EXISTS')) throw error;
      if (expired) return { next: { ...cursor, state: { ...kind, expiredIds, isBlocked: true } } };
      // Another program made it meanwhile, or an attempt whose answer was lost.
      return takeUp([kind], await reporting.jobs(), reading);
    }
  },
});

/** Lists the reports of the wanted kinds, and makes a job for each that has no living one. Reports reach back only 30 days from that. */
export function workFor(wanted: Kind[], offered: Offered, jobs: Job[], reading: Reading) {
  const lacking = wanted.flatMap((kind) => {
    const typeId = latestOffered(offered, kind);
    const own = jobs.filter(({ reportTypeId }) => reportTypeId === typeId);
    const isLacking = typeId && own.every((job) => !job.systemManaged && hasExpired(job, reading.context.now()));
    return isLacking ? newReportJob.cursor(TIER.fresh, { ...kind, expiredIds: own.map(({ id }) => id) }, typeId) : [];
  });
  const needless = offered.filter(({ id }) => !lacking.some(({ subject }) => subject === id));
  const { write, open } = takeUp(wanted, jobs, reading);
  const filled = needless.map(({ id }) => keyOf({ kind: newReportJob.kind, subject: id }));
  return { write, open: [...open, ...lacking], filled };
}

/** Finds the work for a channel's own reports. */
export const reportJobs = reader<{ offered?: Offered }>({
  kind: 'reportJobs',
  resource: 'reports',
  isOptional: true,
  async read(cursor, reading) {
    const reporting = await reportingOf(reading);
    const { offered } = cursor.state;
    if (!offered) return { next: { ...cursor, state: { offered: await reporting.reportTypes() } } };
    const types = (await readChannel(reading.db, reading.channelId))?.report_types ?? DEFAULT_REPORT_TYPES;
    return workFor(
      types.map((type) => ({ type })),
      offered,
      await reporting.jobs(),
      reading,
    );
  },
});
