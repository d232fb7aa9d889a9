import { DEFAULT_REPORT_TYPES } from '../../resources/report-types.ts';
import { splitReportTypeId } from '../../schema/report.ts';
import { countLines, reportJobsOf } from '../../warehouse/analytics/reports.ts';
import { readGrant } from '../../warehouse/credentials/grants.ts';
import { readChannel } from '../../warehouse/pipeline/channels.ts';
import { dayOfReport } from '../load-reports/files.ts';
import { reportingOf } from '../load-reports/shelf.ts';
import type { Sampler } from './audit.ts';

/** Every day whose file Google still has: it must be loaded, with as many rows as the file had lines. It costs no units. */
export const sampleReports: Sampler = async function* (audit) {
  const { db, channelId } = audit.reading;
  // Jobs from a grant of its own are closed to its content owner.
  if ((await readGrant(db, channelId))?.content_owner) return;
  const wanted = (await readChannel(db, channelId))?.report_types ?? DEFAULT_REPORT_TYPES;
  for (const { job_id, report_type_id } of await reportJobsOf(db, channelId)) {
    const type = wanted.find((each) => each === splitReportTypeId(report_type_id).type);
    if (!type) continue;
    const offered = await (await reportingOf(audit.reading)).reports(job_id);
    const loaded = await countLines(db, channelId, type);
    const table = `analytics.${type}` as const;
    for (const { startTime, createTime } of offered) {
      const id = dayOfReport(startTime);
      const day = loaded.get(id);
      if (!day) audit.differ({ table, id, fault: 'missing', is_old: new Date(createTime) < audit.syncedAt });
      else if (day.rows === day.lines) audit.agree(table, id);
      else audit.differ({ table, id, fault: day.rows === 0 ? 'missing' : 'stale', is_old: true });
    }
    yield;
  }
};
