import { shuffled } from '../../common/lists.ts';
import type { Resource } from '../../resources/index.ts';
import { readChannel } from '../../warehouse/pipeline/channels.ts';
import { ForgottenAuthors } from '../../warehouse/pipeline/forgotten-authors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { readResources } from '../../warehouse/pipeline/resources.ts';
import { Wallet } from '../../warehouse/pipeline/wallet.ts';
import type { Payer } from '../../youtube/client.ts';
import { hasRemedy, QuotaSpent } from '../../youtube/errors.ts';
import { bucketOf, IDS_PER_CALL, methodOf } from '../../youtube/methods.ts';
import { TooSoon } from '../../youtube/pace.ts';
import type { Context } from '../context.ts';
import { sampleAnalytics } from './analytics.ts';
import { Audit, type Difference, type Fault, type Sampler } from './audit.ts';
import { upperBound } from './bound.ts';
import { COMMENT_SAMPLERS } from './comments.ts';
import {
  sampleBroadcasts,
  sampleChannel,
  sampleHeldComments,
  sampleMembers,
  samplePlaylists,
  sampleSections,
  sampleStreams,
  sampleSuperChats,
} from './listings.ts';
import { sampleReports } from './reports.ts';
import { VIDEO_SAMPLERS } from './videos.ts';

/** Each resource's samplers, or why it has none. */
const SAMPLERS: Record<Resource, Sampler[] | string> = {
  videos: VIDEO_SAMPLERS,
  comments: COMMENT_SAMPLERS,
  channel: [sampleChannel],
  playlists: [samplePlaylists],
  sections: [sampleSections],
  members: [sampleMembers],
  super_chats: [sampleSuperChats],
  analytics: [sampleAnalytics],
  broadcasts: [sampleBroadcasts],
  streams: [sampleStreams],
  held_comments: [sampleHeldComments],
  reports: [sampleReports],
  captions: 'each video would cost 50 units',
};

/** With fewer units than this, a channel's sample would say too little to be worth them. */
const LEAST_SHARE = 10;

export interface Verdict extends Record<Fault, number> {
  resource: Resource;
  checked: number;
  /** How many of the differences are older than the last sync. */
  old: number;
  /** Every sample ran to its end. */
  is_complete: boolean;
  /** The largest share of rows that may have an old difference, with 95% confidence. Null if none was checked. */
  upper_bound: number | null;
  /** Why it could not be checked, or not to the end. */
  skip_reason: string | null;
}

export interface Verification {
  channel_id: string;
  units: number;
  resources: Verdict[];
  /** The resources that were not compared at all. */
  not_checked: { resource: Resource | 'live_chat'; reason: string }[];
  differences: Difference[];
  /** When there will be quota again, if the day's ran out. */
  resume_at: Date | null;
}

class UnitsSpent extends Error {}

/** Pays from the ledger, retries too, and no more than `units` of the shared bucket. */
function limited(wallet: Wallet, units: number): Payer {
  const payer = wallet.payer(TIER.fresh);
  return {
    refused: payer.refused,
    async reserve(method) {
      if (bucketOf(method) === 'shared' && wallet.spent + methodOf(method).cost > units) throw new UnitsSpent();
      await payer.reserve(method);
    },
  };
}

function verdictOf(audit: Audit, hasEnded: boolean, skip_reason: string | null): Verdict {
  const { resource, checked, differences, isSampleOnly } = audit;
  const is_complete = hasEnded && !isSampleOnly && skip_reason === null;
  const count = (fault: Fault) => differences.filter((each) => each.fault === fault).length;
  const old = differences.filter(({ is_old }) => is_old).length;
  const upper_bound = checked === 0 ? null : is_complete ? old / checked : upperBound(old, checked);
  const faults = { missing: count('missing'), stale: count('stale'), wrongly_marked: count('wrongly_marked') };
  return { resource, checked, ...faults, old, is_complete, upper_bound, skip_reason };
}

/** Refusals that say there is nothing to list. */
const EMPTY = ['channelNotFound', 'playlistNotFound', 'channelMembershipsNotEnabled', 'liveStreamingNotEnabled'];

/** The samplers make a call each, round after round, until all have ended or the units have. */
async function verifyChannel(context: Context, channelId: string, units: number): Promise<Verification> {
  const { db } = context.warehouse;
  const wallet = new Wallet(db, context.now, channelId);
  const reading = { context, db, channelId, youtube: context.owners.youtube(channelId, limited(wallet, units)) };
  const [states, forgotten] = [await readResources(db, channelId), await ForgottenAuthors.load(db)];
  const channel = await readChannel(db, channelId);
  const [audits, queue]: [Audit[], { audit: Audit; sampling: AsyncGenerator<void> }[]] = [[], []];
  const not_checked: Verification['not_checked'] = [];
  for (const [resource, samplers] of Object.entries(SAMPLERS) as [Resource, Sampler[] | string][]) {
    const syncedAt = states.find((state) => state.resource === resource)?.synced_at;
    if (channel?.skipped.includes(resource)) not_checked.push({ resource, reason: 'it is left out with --skip' });
    else if (!syncedAt) not_checked.push({ resource, reason: 'no sync has loaded it' });
    else if (typeof samplers === 'string') not_checked.push({ resource, reason: samplers });
    else {
      const audit = new Audit(resource, reading, syncedAt, forgotten, (units + 1) * 2 * IDS_PER_CALL);
      audits.push(audit);
      queue.push(...samplers.map((sampler) => ({ audit, sampling: sampler(audit) })));
    }
  }
  not_checked.push({ resource: 'live_chat', reason: 'YouTube gives no past chat' });
  const refusals = new Map<Audit, string>();
  let resume_at: Date | null = null;
  try {
    for (let next = queue[0]; next; next = queue[0]) {
      const { audit, sampling } = next;
      const step = await sampling.next().catch((error) => {
        // The limits of the Analytics and the Reporting API are their own, and stop no other sample.
        const isOwnLimit =
          ['analytics', 'reports'].includes(audit.resource) &&
          (error instanceof TooSoon || error instanceof QuotaSpent);
        if (isOwnLimit) refusals.set(audit, error.message);
        else if (!hasRemedy(error, 'skip')) throw error;
        else if (!EMPTY.includes(error.reason) || audit.checked > 0) refusals.set(audit, error.message);
      });
      queue.shift();
      if (step && !step.done) queue.push(next);
    }
  } catch (error) {
    if (error instanceof QuotaSpent) resume_at = error.resumeAt;
    else if (!(error instanceof UnitsSpent)) throw error;
  } finally {
    await wallet.close();
  }
  const hasEnded = (audit: Audit) => !queue.some((next) => next.audit === audit);
  const resources = audits.map((audit) => verdictOf(audit, hasEnded(audit), refusals.get(audit) ?? null));
  const differences = audits.flatMap((audit) => audit.differences);
  return { channel_id: channelId, units: wallet.spent, resources, not_checked, differences, resume_at };
}

/** Shares the units among the channels. If they do not reach all, chance decides, so that repeated runs do. */
export async function verifyChannels(context: Context, channelIds: string[], units: number): Promise<Verification[]> {
  const verified: Verification[] = [];
  let left = units;
  for (const channelId of shuffled(channelIds)) {
    if (verified.length > 0 && (left < LEAST_SHARE || verified.at(-1)?.resume_at)) break;
    const share = Math.max(Math.floor(left / (channelIds.length - verified.length)), Math.min(left, LEAST_SHARE));
    const verification = await verifyChannel(context, channelId, share);
    verified.push(verification);
    left -= verification.units;
  }
  return verified;
}
