// The channels that a content owner manages.

import * as z from 'zod';
import { distinctBy } from '../../common/lists.ts';
import { CHANNEL_PARTS, type ChannelRow, channelSchema } from '../../schema/channel.ts';
import { time } from '../../schema/fields.ts';
import { type Page, parseItems } from '../../schema/page.ts';
import { withdrawFromLeavers } from '../../warehouse/credentials/content-owners.ts';
import { newcomersOf, noteListing, readNetwork, unforgotten } from '../../warehouse/network/members.ts';
import { listChannels, registerChannel } from '../../warehouse/pipeline/channels.ts';
import { YouTube } from '../../youtube/client.ts';
import { skip } from '../../youtube/errors.ts';
import type { Owner } from '../../youtube/owner.ts';
import type { Context } from '../context.ts';

/** 20,000 channels. */
const MAX_PAGES = 400;

const linked = z.object({ id: z.string(), contentOwnerDetails: z.object({ timeLinked: time }) });

export interface ListedMember {
  row: ChannelRow;
  linkedAt: Date | undefined;
}

/** The whole list, for a unit each 50. A list that is cut short would make channels seem to have left, so it is refused. */
export async function listManaged({ google, payer, signal }: YouTube, owner: Owner): Promise<ListedMember[]> {
  const youtube = new YouTube(google, payer, async () => owner, signal);
  const filter = { managedByMe: true, onBehalfOfContentOwner: owner.contentOwner };
  const members: ListedMember[] = [];
  const tokens = new Set<string>();
  for (let pageToken: string | undefined; tokens.size < MAX_PAGES; ) {
    const params = { part: `${CHANNEL_PARTS},contentOwnerDetails`, maxResults: 50, pageToken, ...filter };
    const page: Page = await youtube.list('channels.list', params, { asOwner: true });
    const times = new Map(
      page.items
        .flatMap((item) => linked.safeParse(item).data ?? [])
        .map((each) => [each.id, new Date(each.contentOwnerDetails.timeLinked)]),
    );
    members.push(
      ...parseItems(channelSchema, page.items).rows.map((row) => ({ row, linkedAt: times.get(row.channel_id) })),
    );
    pageToken = page.nextToken;
    if (!pageToken) return distinctBy(members, ({ row }) => row.channel_id);
    if (tokens.has(pageToken)) break;
    tokens.add(pageToken);
  }
  throw skip('tooManyPages', "YouTube's list of the content owner's channels does not end.");
}

/** Has these channels synced from now on, with the content owner's grant unless they have their own. */
export async function registerMembers({ warehouse: { db }, owners, now }: Context, rows: ChannelRow[]): Promise<void> {
  for (const row of rows) {
    await registerChannel(db, row, now());
    await owners.lendNetworkGrant(db, row.channel_id);
  }
}

/** Returns the channels that are now synced. One that was removed stays so, and `wantsNew` decides on those that are not known. */
export async function registerChosen(
  context: Context,
  managed: ChannelRow[],
  wantsNew: (fresh: ChannelRow[]) => Promise<boolean>,
) {
  const whole = (await listChannels(context.warehouse.db)).filter(({ is_partial }) => !is_partial);
  const isTracked = new Map(whole.map(({ channel_id, is_tracked }) => [channel_id, is_tracked]));
  const fresh = managed.filter(({ channel_id }) => !isTracked.has(channel_id));
  const isWanted = fresh.length > 0 && (await wantsNew(fresh));
  const synced = managed.filter(({ channel_id }) => isTracked.get(channel_id) ?? isWanted);
  await registerMembers(context, synced);
  return synced;
}

/** Notes who has joined and left, and returns the channels that have not been forgotten. An empty list changes nothing. */
export async function noteMembers(
  context: Context,
  contentOwner: string,
  listed: ListedMember[],
): Promise<ChannelRow[]> {
  const { db } = context.warehouse;
  if (listed.length === 0) return [];
  const kept = await unforgotten(
    db,
    listed.map(({ row, linkedAt }) => ({ ...row, row, linkedAt })),
  );
  await noteListing(db, contentOwner, kept, context.now());
  await withdrawFromLeavers(db, contentOwner, context.now());
  const rows = kept.map(({ row }) => row);
  if ((await readNetwork(db, contentOwner))?.registers_new) {
    const newcomers = new Set(await newcomersOf(db, contentOwner));
    await registerMembers(
      context,
      rows.filter(({ channel_id }) => newcomers.has(channel_id)),
    );
  }
  return rows;
}

export async function refreshMembers(context: Context, youtube: YouTube, contentOwner: string): Promise<ChannelRow[]> {
  return noteMembers(context, contentOwner, await listManaged(youtube, await context.owners.network(contentOwner)));
}
