import type { OwnerResource } from '../../common/resources.ts';
import type { Effect } from '../../warehouse/changes.ts';
import { noteGrantStands } from '../../warehouse/credentials/grants.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { startResources } from '../../warehouse/pipeline/resources.ts';
import { allows, type Feature } from '../../youtube/methods.ts';
import { NO_OWNER } from '../owners.ts';
import { captions } from './captions.ts';
import { broadcasts, openLive, streams } from './live.ts';
import { openMembers } from './members.ts';
import { gapOf, noting, type Reading, reader } from './reader.ts';
import { reportJobs } from './reports.ts';
import { superChats } from './super-chats.ts';

interface OwnerState {
  resources: OwnerResource[];
  rereads: boolean;
}

/** What each owner resource needs of the grant, and how its sync begins. */
const OPENERS: Record<
  OwnerResource,
  { feature: Feature; open(reading: Reading, rereads: boolean): Promise<Cursor[]> }
> = {
  members: { feature: 'members', open: openMembers },
  super_chats: { feature: 'read', open: async () => [superChats.cursor(TIER.fresh, {})] },
  broadcasts: { feature: 'read', open: openLive(broadcasts) },
  streams: { feature: 'read', open: openLive(streams) },
  captions: { feature: 'captions', open: async (_reading, rereads) => [captions.cursor(TIER.backfill, { rereads })] },
  reports: { feature: 'reports', open: async () => [reportJobs.cursor(TIER.fresh, {})] },
};

/** These answer for the account that signed in, whichever channel is meant, and so would be stored under the wrong one. */
const ONLY_OWN: OwnerResource[] = ['members', 'super_chats', 'reports'];
const NOT_FOR_PARTNERS =
  'Google gives this only to the channel itself: run `tubewell auth login` without --content-owner.';

export const CAPTIONS_OFF = 'Off, since it costs 50 units a video: run `tubewell channels set --captions tracks`.';

const starting =
  (channelId: string, resources: OwnerResource[]): Effect =>
  (trx, now) =>
    startResources(trx, channelId, resources, now);

const skipping = (channelId: string, resources: OwnerResource[], skip_reason: string): Effect[] =>
  resources.map((resource) => noting(channelId, resource, { skip_reason, next_poll_at: null }));

/** Finds the channel's grant, and begins each owner resource that it covers. The others are skipped, with the reason. */
export const owner = reader<OwnerState>({
  kind: 'owner',
  resource: 'channel',
  rank: -1,
  async read({ state: { resources, rereads } }, reading) {
    const { channelId, channel, context, youtube } = reading;
    const grant = await context.owners.find(channelId, youtube.payer);
    const effects = [starting(channelId, resources)];
    if (!grant) return { effects: [...effects, ...skipping(channelId, resources, NO_OWNER)] };

    const scopes = await grant.scopes();
    const open: Cursor[] = [];
    for (const resource of resources) {
      const { feature } = OPENERS[resource];
      if (resource === 'captions' && channel.captions === 'off')
        effects.push(...skipping(channelId, [resource], CAPTIONS_OFF));
      else if (grant.contentOwner && ONLY_OWN.includes(resource))
        effects.push(...skipping(channelId, [resource], NOT_FOR_PARTNERS));
      else if (allows(scopes, feature)) open.push(...(await OPENERS[resource].open(reading, rereads)));
      else
        effects.push(
          ...skipping(channelId, [resource], `Not granted: run \`tubewell auth login --features ${feature}\`.`),
        );
    }
    return { open, effects: [...effects, (trx) => noteGrantStands(trx, channelId)] };
  },
  giveUp: async (cursor, error, { channelId }) => ({
    gap: gapOf(cursor, error),
    effects: [
      starting(channelId, cursor.state.resources),
      ...skipping(channelId, cursor.state.resources, error.message),
    ],
  }),
});
