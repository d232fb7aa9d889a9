import type { OwnerResource, Resource } from '../../common/resources.ts';
import { noteGrantStands } from '../../warehouse/credentials/grants.ts';
import type { Db } from '../../warehouse/database.ts';
import { dropCursors } from '../../warehouse/pipeline/cursors.ts';
import { fillGaps, type Gap } from '../../warehouse/pipeline/gaps.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { hasRemedy } from '../../youtube/errors.ts';
import { allows, type Feature } from '../../youtube/methods.ts';
import { NO_OWNER } from '../channels/owners.ts';
import type { TimeBox } from './time-box.ts';

/** What each owner resource needs of the grant. */
const FEATURES: Partial<Record<Resource, Feature>> = {
  members: 'members',
  super_chats: 'read',
  broadcasts: 'read',
  streams: 'read',
  captions: 'captions',
  reports: 'reports',
  held_comments: 'comments',
  analytics: 'reports',
} satisfies Record<OwnerResource, Feature>;

/** These answer for the account that signed in, whichever channel is meant, and so would be stored under the wrong one. */
const ONLY_OWN: Resource[] = ['members', 'super_chats', 'reports', 'held_comments', 'analytics'];
const NOT_FOR_PARTNERS =
  'Google gives this only to the channel itself: run `tubewell auth login` without --content-owner.';

/** A grant that cannot be used is one gap, however many resources it keeps out. */
export const grantGaps = (subjects: Iterable<string>) => [...subjects].filter((subject) => /^owner\b/.test(subject));

async function obstacleTo(box: TimeBox, feature: Feature): Promise<string | undefined> {
  const { context, db, channelId, channel, wallet, briefing } = box;
  const grant = await context.owners.find(channelId, wallet.payer(TIER.fresh, 'channel'));
  const scopes = await grant?.scopes();
  await fillGaps(db, channelId, grantGaps(briefing.gapSubjects), context.now());
  if (!grant || !scopes) return NO_OWNER;
  if (channel.grant_ended_at) await noteGrantStands(db, channelId);
  if (grant.contentOwner && ONLY_OWN.includes(channel.resource)) return NOT_FOR_PARTNERS;
  return allows(scopes, feature) ? undefined : `Not granted: run \`tubewell auth login --features ${feature}\`.`;
}

/** Whether the resource may be read. An owner's resource that the grant does not cover is skipped, with the reason. */
export async function isGranted(box: TimeBox): Promise<boolean> {
  const { resource } = box.channel;
  const feature = FEATURES[resource];
  let gap: Gap | undefined;
  const skip_reason =
    feature &&
    (await obstacleTo(box, feature).catch((error) => {
      if (!hasRemedy(error, 'skip')) throw error;
      gap = { resource: 'channel', subject: 'owner', reason: error.reason, detail: error.message };
      return error.message;
    }));
  if (!skip_reason) return true;
  const write = (trx: Db) => dropCursors(trx, box.channelId, { resource });
  await box.finish({ gap, write, note: { skip_reason, next_poll_at: null } });
  return false;
}
