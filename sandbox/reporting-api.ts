import { type Grant, iso } from './call.ts';
import type { Job, Json } from './model.ts';
import { NETWORK_REPORTS, type Network } from './network.ts';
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
  networks: Network[];
}

export const OFFERED_TYPES = Object.keys(REPORTS);

/** Whose jobs a call is about, and the types that they may ask for. A download names no content owner. */
function holderOf({ url, grant, typeIds, networks }: ReportingCall) {
  const named = url.searchParams.get('onBehalfOfContentOwner');
  if (named && named !== grant.contentOwner) throw new Refusal(403, 'forbidden');
  if (!grant.contentOwner) return { holder: grant.channel, typeIds };
  if (!named && !url.pathname.includes('/media/')) throw new Refusal(403, 'forbidden');
  return {
    holder: find(networks, ({ id }) => id === grant.contentOwner, 'notFound'),
    typeIds: Object.keys(NETWORK_REPORTS),
  };
}

/** The Reporting API: JSON, or the lines of a CSV. It has no part in the Data API's quota. */
export function answerReporting(call: ReportingCall): Json | Iterable<string> {
  const { verb, url, body, now } = call;
  const { holder, typeIds } = holderOf(call);
  const [, , collection, id] = url.pathname.split('/');
  const renderJob = (job: Job) => ({
    id: job.id,
    reportTypeId: job.typeId,
    createTime: iso(job.createdAt),
    ...(job.expiresAt && { expireTime: iso(job.expiresAt) }),
    ...(job.isSystemManaged && { systemManaged: true }),
  });
  if (collection === 'reportTypes') return { reportTypes: typeIds.map((typeId) => ({ id: typeId })) };
  if (collection === 'media') return find(holder.reports, (report) => report.id === id, 'notFound').csv();
  if (verb === 'POST') {
    const { reportTypeId: typeId } = JSON.parse(body.toString()) as { reportTypeId: string };
    if (!typeIds.includes(typeId)) throw new Refusal(400, 'badRequest');
    if (holder.jobs.some((job) => job.typeId === typeId)) throw new Refusal(409, 'alreadyExists');
    const job = { id: `job-${typeId}`, typeId, createdAt: now };
    holder.jobs.push(job);
    return renderJob(job);
  }
  // An empty list is left out altogether.
  const listed = holder.jobs.filter(
    (job) => !job.isSystemManaged || url.searchParams.get('includeSystemManaged') === 'true',
  );
  if (!id) return listed.length > 0 ? { jobs: listed.map(renderJob) } : {};

  const { typeId } = find(holder.jobs, (job) => job.id === id, 'notFound');
  if (verb === 'DELETE') {
    holder.jobs = holder.jobs.filter((job) => job.id !== id);
    holder.reports = holder.reports.filter((report) => report.typeId !== typeId);
    return {};
  }
  const all = holder.reports.filter((report) => report.typeId === typeId);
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
