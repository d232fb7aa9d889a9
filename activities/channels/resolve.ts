import { messageOf, SetupError } from '../../common/errors.ts';
import { distinctBy } from '../../common/lists.ts';
import { CHANNEL_PARTS, type ChannelRow, channelSchema } from '../../schema/channel.ts';
import { parseItems } from '../../schema/page.ts';
import { videoSchema } from '../../schema/video.ts';
import { isOutage } from '../../warehouse/outage.ts';
import { TIER } from '../../warehouse/pipeline/ledger.ts';
import { Wallet } from '../../warehouse/pipeline/wallet.ts';
import type { Params, YouTube } from '../../youtube/client.ts';
import { hasRemedy, QuotaSpent } from '../../youtube/errors.ts';
import { inLookups } from '../../youtube/methods.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import type { Context } from '../context.ts';

/** Lends the API to a command or a one-off job, paid for from the ledger like everything else. */
export async function withYouTube<Result>(
  context: Context,
  channelId: string | undefined,
  work: (youtube: YouTube) => Promise<Result>,
): Promise<Result> {
  const wallet = new Wallet(context.warehouse.db, context.now, channelId);
  try {
    return await work(context.owners.youtube(channelId, wallet.payer(TIER.fresh)));
  } finally {
    await wallet.close();
  }
}

export async function fetchChannels(youtube: YouTube, filter: Params, asOwner = false): Promise<ChannelRow[]> {
  const page = await youtube.list('channels.list', { part: CHANNEL_PARTS, maxResults: 50, ...filter }, { asOwner });
  const { rows, rejected } = parseItems(channelSchema, page.items);
  if (rejected[0] && rows.length === 0)
    throw new Error(`YouTube's answer for the channel cannot be read (${rejected[0].reason}).`);
  return rows;
}

async function fetchOne(youtube: YouTube, { kind, value }: ChannelReference): Promise<ChannelRow | undefined> {
  if (kind !== 'video')
    return (await fetchChannels(youtube, kind === 'handle' ? { forHandle: `@${value}` } : { forUsername: value }))[0];
  const { items } = await youtube.list('videos.list', { part: 'snippet', id: value });
  const channelId = parseItems(videoSchema, items).rows[0]?.channel_id;
  return channelId ? (await fetchChannels(youtube, { id: channelId }))[0] : undefined;
}

const NAMED = { id: 'the id ', handle: 'the handle @', username: 'the user name ', video: 'the video ' };

export interface Resolution {
  channels: ChannelRow[];
  /** Which reference named each of them. */
  found: { reference: ChannelReference; channelId: string }[];
  problems: { reference: ChannelReference; error: Error }[];
  /** Those for which no unit was left. */
  waiting: ChannelReference[];
  resumeAt: Date | undefined;
}

/** Looks channels up: ids 50 for a unit, others a unit each, repeats once. One that fails does not stop the rest. */
export function resolveChannels(context: Context, given: ChannelReference[]): Promise<Resolution> {
  const references = distinctBy(given, referenceKey);
  return withYouTube(context, undefined, async (youtube) => {
    const resolution: Resolution = { channels: [], found: [], problems: [], waiting: [], resumeAt: undefined };
    const byId = inLookups(references.filter(({ kind }) => kind === 'id'));
    const groups = [...byId, ...references.filter(({ kind }) => kind !== 'id').map((reference) => [reference])];

    const resolve = async (group: ChannelReference[]) => {
      try {
        const found = byId.includes(group)
          ? await fetchChannels(youtube, { id: group.map(({ value }) => value).join(',') })
          : [];
        for (const reference of group) {
          const channel =
            reference.kind === 'id'
              ? found.find((row) => row.channel_id === reference.value)
              : await fetchOne(youtube, reference);
          const unknown = `No channel has ${NAMED[reference.kind]}${reference.value}. Check it, or paste the address of the channel or of one of its videos.`;
          if (channel) {
            resolution.channels.push(channel);
            resolution.found.push({ reference, channelId: channel.channel_id });
          } else resolution.problems.push({ reference, error: new SetupError(unknown) });
        }
      } catch (error) {
        if (hasRemedy(error, 'person') || isOutage(error)) throw error;
        if (error instanceof QuotaSpent) {
          resolution.waiting.push(...group);
          resolution.resumeAt = error.resumeAt;
          return;
        }
        const Kind = hasRemedy(error, 'skip') ? SetupError : Error;
        resolution.problems.push(
          ...group.map((reference) => ({ reference, error: new Kind(`${reference.value}: ${messageOf(error)}`) })),
        );
      }
    };
    // The first goes alone, so that a bad key costs one call.
    for (const group of groups.splice(0, 1)) await resolve(group);
    while (groups.length > 0) await Promise.all(groups.splice(0, 8).map(resolve));
    return resolution;
  });
}
