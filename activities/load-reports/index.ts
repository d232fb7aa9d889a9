import { doubtDays } from '../../warehouse/analytics/reports.ts';
import { readGrant } from '../../warehouse/credentials/grants.ts';
import { networkOf } from '../../warehouse/network/members.ts';
import { claimRound } from '../../warehouse/network/rounds.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import type { Asked, Loader } from '../paging/loader.ts';
import { reportDownload, reportList } from './files.ts';
import { newReportJob, reportJobs } from './jobs.ts';
import { networkChannels, networkJobs } from './network.ts';

/** The round of the channel's content owner, if it falls to this sync. */
async function networkRound({ db, channelId, now }: Asked) {
  const contentOwner = await networkOf(db, channelId);
  if (!contentOwner || !(await claimRound(db, contentOwner, channelId, now))) return [];
  return [networkJobs, networkChannels].map((step) => step.cursor(TIER.fresh, { contentOwner }));
}

export const loadReports: Loader = {
  async begin(asked) {
    const { db, channelId, rereads } = asked;
    // A content owner's grant does not open a channel's own reports.
    const hasOwn = !(await readGrant(db, channelId))?.content_owner;
    if (hasOwn && rereads) await doubtDays(db, channelId);
    return [...(hasOwn ? [reportJobs.cursor(TIER.fresh, {})] : []), ...(await networkRound(asked))];
  },
  async load(box) {
    // An expired job's last files are taken first, since replacing it may delete them.
    await box.read(reportJobs, networkJobs, reportList, reportDownload);
    await box.read(newReportJob, reportList, reportDownload);
    // Only this costs units, so the files do not wait for quota.
    await box.read(networkChannels);
    await box.finish();
  },
};
