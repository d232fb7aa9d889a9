import { type Grant, iso } from './call.ts';
import type { Json } from './model.ts';
import { find, Refusal } from './refusal.ts';
import { REPORTS } from './reports.ts';
import { startOf } from './watching.ts';

const REPORTS_PER_PAGE = 25;

export interface ReportingCall {
  verb: string;
  url: URL;
  body: Buffer;
  grant: Grant;
  now: number;
  typeIds: string[];
}

export const OFFERED_TYPES = Object.keys(REPORTS);

/** The Reporting API: JSON, or the lines of a CSV. It has no part in the Data API's quota. */
export function answerReporting({ verb, url, body, grant, now, typeIds }: ReportingCall): Json | Iterable<string> {
  const { channel } = grant;
  const [, , collection, id] = url.pathname.split('/');
  const renderJob = (job: (typeof channel.jobs)[number]) => ({
    id: job.id,
    reportTypeId: job.typeId,
    createTime: iso(job.createdAt),
    ...(job.expiresAt && { expireTime: iso(job.expiresAt) }),
  });
  if (collection === 'reportTypes') return { reportTypes: typeIds.map((typeId) => ({ id: typeId })) };
  if (collection === 'media') return find(channel.reports, (report) => report.id === id, 'notFound').csv();
  if (verb === 'POST') {
    const { reportTypeId: typeId } = JSON.parse(body.toString()) as { reportTypeId: string };
    if (!typeIds.includes(typeId)) throw new Refusal(400, 'badRequest');
    if (channel.jobs.some((job) => job.typeId === typeId)) throw new Refusal(409, 'alreadyExists');
    const job = { id: `job-${typeId}`, typeId, createdAt: now };
    channel.jobs.push(job);
    return renderJob(job);
  }
  // An empty list is left out altogether.
  if (!id) return channel.jobs.length > 0 ? { jobs: channel.jobs.map(renderJob) } : {};

  const { typeId } = find(channel.jobs, (job) => job.id === id, 'notFound');
  if (verb === 'DELETE') {
    channel.jobs = channel.jobs.filter((job) => job.id !== id);
    channel.reports = channel.reports.filter((report) => report.typeId !== typeId);
    return {};
  }
  const all = channel.reports.filter((report) => report.typeId === typeId);
  const from = Number(url.searchParams.get('pageToken'));
  const reports = all.slice(from, from + REPORTS_PER_PAGE).map((report) => ({
    id: report.id,
    startTime: iso(startOf(report.day)),
    createTime: iso(report.createdAt),
    downloadUrl: `${url.origin}/v1/media/${report.id}?alt=media`,
  }));
  return {
    ...(reports.length > 0 && { reports }),
    ...(from + REPORTS_PER_PAGE < all.length && { nextPageToken: String(from + REPORTS_PER_PAGE) }),
  };
}
