import { doubtDays } from '../../warehouse/analytics/reports.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import type { Loader } from '../paging/loader.ts';
import { reportDownload, reportList } from './files.ts';
import { newReportJob, reportJobs } from './jobs.ts';

export const loadReports: Loader = {
  async begin({ db, channelId, rereads }) {
    if (rereads) await doubtDays(db, channelId);
    return [reportJobs.cursor(TIER.fresh, {})];
  },
  async load(box) {
    // An expired job's last files are taken first, since replacing it may delete them.
    await box.read(reportJobs, reportList, reportDownload);
    await box.read(newReportJob, reportList, reportDownload);
    await box.finish();
  },
};
