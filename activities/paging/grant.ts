import type { OwnerAccess } from '../../resources/declaration.ts';
import { declarationOf } from '../../resources/index.ts';
import { allows } from '../../resources/scopes.ts';
import { noteGrantStands } from '../../warehouse/credentials/grants.ts';
import type { Db } from '../../warehouse/database.ts';
import { dropCursors } from '../../warehouse/pipeline/cursors.ts';
import { fillGrantGaps, type Gap, OWNER_GAP } from '../../warehouse/pipeline/gaps.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { hasRemedy } from '../../youtube/errors.ts';
import { NO_OWNER } from '../channels/owners.ts';
import type { TimeBox } from './time-box.ts';

const NOT_FOR_PARTNERS =
  'Google gives this only to the channel itself: run `tubewell auth login` without --content-owner.';

async function obstacleTo(box: TimeBox, { feature, servesPartners }: OwnerAccess): Promise<string | undefined> {
  const { context, db, channelId, channel, wallet, briefing } = box;
  if (channel.resource === 'analytics' && (await context.owners.standInFor(channelId))) return undefined;
  const grant = await context.owners.find(channelId, wallet.payer(TIER.fresh, 'channel'));
  const scopes = await grant?.scopes();
  if ([...briefing.gapSubjects].some((subject) => subject.startsWith(OWNER_GAP)))
    await fillGrantGaps(db, channelId, context.now());
  if (!grant || !scopes) return NO_OWNER;
  if (channel.grant_ended_at) await noteGrantStands(db, channelId, context.now());
  if (grant.contentOwner && !servesPartners) return NOT_FOR_PARTNERS;
  return allows(scopes, feature) ? undefined : `Not granted: run \`tubewell auth login --features ${feature}\`.`;
}

/** Whether the resource may be read. An owner's resource that the grant does not cover is skipped, with the reason. */
export async function isGranted(box: TimeBox): Promise<boolean> {
  const { resource } = box.channel;
  const { access } = declarationOf(resource);
  if (access === 'public') return true;
  let gap: Gap | undefined;
  const skip_reason = await obstacleTo(box, access).catch((error) => {
    if (!hasRemedy(error, 'skip')) throw error;
    gap = { resource: 'channel', subject: OWNER_GAP, reason: error.reason, detail: error.message };
    return error.message;
  });
  if (!skip_reason) return true;
  const write = (trx: Db) => dropCursors(trx, box.channelId, { resource });
  await box.finish({ gap, write, note: { skip_reason, next_poll_at: null } });
  return false;
}
