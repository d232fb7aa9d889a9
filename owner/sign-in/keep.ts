// What follows a consent, however it was asked for: learning whose it is, and keeping it.

import { type ListedMember, listManaged, noteMembers } from '../../activities/channels/managed.ts';
import { fetchChannels, withYouTube } from '../../activities/channels/resolve.ts';
import type { Context } from '../../activities/context.ts';
import { SetupError } from '../../common/errors.ts';
import { allows, FEATURE_SCOPES, type Feature, SCOPES } from '../../resources/scopes.ts';
import { oauthEndpoints } from '../../runtime/context.ts';
import type { Session } from '../../runtime/session.ts';
import type { ChannelRow } from '../../schema/channel.ts';
import { readNetworkGrant, saveNetworkGrant } from '../../warehouse/credentials/content-owners.ts';
import { readGrant, saveGrant } from '../../warehouse/credentials/grants.ts';
import { registerChannel } from '../../warehouse/pipeline/channels.ts';
import { YouTube } from '../../youtube/client.ts';
import { Owner } from '../../youtube/owner.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import type { Consent } from './consent.ts';

/** Who is meant to sign in. With both, it is a content owner, for just that one of its channels. */
export interface Expected {
  channel?: ChannelReference | undefined;
  contentOwner?: string | undefined;
}

/** A consent that cannot be used. `forOwner` says so to the person who gave it, who knows nothing of Tubewell's commands. */
export class Unfit extends SetupError {
  constructor(
    message: string,
    readonly forOwner: string,
  ) {
    super(message);
  }
}

export interface Identified extends Consent, Pick<Expected, 'contentOwner'> {
  /** The channel that was picked at Google, or those that a content owner manages. */
  listed: ListedMember[];
  /** The one that was expected, if one was. */
  named: ChannelRow | undefined;
}

export interface SignedIn extends Pick<Identified, 'scopes' | 'endsAt' | 'contentOwner'> {
  /** A channel's own is registered already. A content owner's are not. */
  channels: ChannelRow[];
}

/** The scopes that were granted before, so that signing in again narrows nothing. A content owner's are not the channel's own. */
export async function standingScopes(
  { db, vault }: Session,
  contentOwner: string | undefined,
  channelId = '',
): Promise<string[]> {
  if (contentOwner) return (await readNetworkGrant(db, vault, contentOwner))?.scopes ?? [];
  const grant = await readGrant(db, channelId);
  return grant && !grant.content_owner ? grant.scopes : [];
}

export const scopesFor = (features: Feature[], contentOwner: string | undefined, standing: string[]): string[] => [
  ...new Set([
    SCOPES.readonly,
    ...features.map((feature) => FEATURE_SCOPES[feature]),
    ...(contentOwner ? [SCOPES.partner] : []),
    ...standing,
  ]),
];

const names = (wanted: ChannelReference, { channel_id, handle }: ChannelRow) =>
  channel_id === wanted.value ||
  referenceKey({ kind: 'handle', value: handle?.replace(/^@/, '') ?? '' }) === referenceKey(wanted);

/** Asks YouTube whose the consent is, and refuses it if that is not who was expected. */
export async function identify(
  session: Session,
  context: Context,
  consent: Consent,
  expected: Expected,
): Promise<Identified> {
  const { channel, contentOwner } = expected;
  if (!allows(consent.scopes, 'read'))
    throw new Unfit(
      'Viewing the YouTube account was not allowed, so the channel cannot be told. Sign in again and leave that box ticked.',
      'The box for viewing your YouTube account was not ticked, and nothing works without it.',
    );
  const owner = new Owner(consent.credential, oauthEndpoints(session.config), { contentOwner });
  const listed = await withYouTube(context, undefined, async (youtube) => {
    if (contentOwner) return listManaged(youtube, owner);
    const own = await fetchChannels(
      new YouTube(youtube.google, youtube.payer, async () => owner),
      { mine: true },
      true,
    );
    return own.map((row) => ({ row, linkedAt: undefined }));
  });
  const first = listed[0]?.row;
  if (!first)
    throw contentOwner
      ? new Unfit(
          `The account manages no channel for the content owner ${contentOwner}. Check that id, and the account.`,
          'That account manages no channel of the content owner.',
        )
      : new Unfit(
          "The account has no YouTube channel. Sign in again, and pick the channel's brand account.",
          'The account that you picked has no YouTube channel.',
        );
  const named = channel && listed.find(({ row }) => names(channel, row))?.row;
  if (channel && !named) {
    const whose = contentOwner ? `the content owner ${contentOwner}` : (first.title ?? first.channel_id);
    throw new Unfit(
      `The sign-in is for ${whose}, not ${channel.kind === 'handle' ? '@' : ''}${channel.value}, and was not kept. Sign in again and pick the right account.`,
      `You picked ${whose}, and the invitation was for another channel.`,
    );
  }
  return { ...consent, contentOwner, listed, named };
}

export async function keep({ db, vault }: Session, context: Context, identified: Identified): Promise<SignedIn> {
  const { credential, scopes, endsAt, contentOwner, listed, named } = identified;
  const grant = { credential, scopes, endsAt };
  if (contentOwner) {
    await saveNetworkGrant(db, vault, contentOwner, grant, context.now());
    // To name a channel undoes its having been forgotten.
    if (named) await registerChannel(db, named, context.now());
    const managed = await noteMembers(context, contentOwner, listed);
    return { scopes, endsAt, contentOwner, channels: named ? [named] : managed };
  }
  const channels = named ? [named] : listed.map(({ row }) => row);
  for (const channel of channels) {
    await registerChannel(db, channel, context.now());
    await saveGrant(db, vault, { ...grant, channelId: channel.channel_id }, context.now());
  }
  return { scopes, endsAt, channels };
}
