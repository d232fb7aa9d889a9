import { randomInt } from 'node:crypto';
import { resolveChannels } from '../../activities/channels/resolve.ts';
import type { Context } from '../../activities/context.ts';
import { SetupError } from '../../common/errors.ts';
import { plus } from '../../common/time.ts';
import type { SignInClient } from '../../inputs/client-file.ts';
import type { Feature } from '../../resources/scopes.ts';
import { oauthEndpoints } from '../../runtime/context.ts';
import type { Session } from '../../runtime/session.ts';
import { LOOPBACK } from '../../servers/processes.ts';
import { pruneInvitations, storeInvitation } from '../../warehouse/credentials/invitations.ts';
import { channelsByReference } from '../../warehouse/pipeline/channels.ts';
import { hasReason } from '../../youtube/errors.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import { type Asking, beginAsking, type Consent } from '../sign-in/consent.ts';
import { type Expected, scopesFor, standingScopes } from '../sign-in/keep.ts';
import { newState } from '../sign-in/loopback.ts';

export interface InvitationRequest extends Expected {
  client: SignInClient;
  features: Feature[];
  /** The public address at which a worker takes the answer. */
  redirect?: string | undefined;
  lastsMs: number;
}

/** What is sealed in an invitation. */
export interface Secrets extends Expected {
  asking: Asking;
  /** Set if a worker takes the answer. */
  redirect?: string | undefined;
  /** The readings of the code that gave `consent`. */
  codes?: string[];
  /** A code works once. So what it gave is kept here until YouTube has said whose it is, which may take a second try. */
  consent?: Omit<Consent, 'endsAt'> & { endsAt?: string };
}

/** Nothing is likely to listen on these, so the owner's browser stops at the address, and no program gets the code. */
const UNUSED_PORTS = [49_152, 65_535] as const;

function redirectOf({ client, redirect }: InvitationRequest): string {
  if (redirect === undefined) {
    if (client.listedUris && !client.redirectUri)
      throw new SetupError(
        "That is a Web client, which returns only to an address that it lists. Give one with --redirect, or use a Desktop client and paste the owner's answer.",
      );
    return client.redirectUri ?? `http://${LOOPBACK}:${randomInt(...UNUSED_PORTS)}`;
  }
  const url = URL.parse(redirect);
  const isLoopback = url && ['localhost', LOOPBACK].includes(url.hostname);
  if (
    !url ||
    url.search ||
    url.hash ||
    url.username ||
    !(url.protocol === 'https:' || (isLoopback && url.protocol === 'http:'))
  )
    throw new SetupError(
      '--redirect takes a public https:// address with no ? or #, such as https://signin.example.com/youtube.',
    );
  if (client.listedUris?.length && !client.listedUris.includes(redirect))
    throw new SetupError(
      `The client lists ${client.listedUris.join(', ')}, and Google takes no other address. Give --redirect one of those, or add it to the client in Google's console and to its file.`,
    );
  return redirect;
}

/** A slip in the name should show now, and not after the owner has answered. With no key and no grant, nothing can look it up. */
async function channelOf(context: Context, reference: ChannelReference) {
  const known = (await channelsByReference(context.warehouse.db)).get(referenceKey(reference));
  if (known) return known;
  const found = await resolveChannels(context, [reference]).catch((error) =>
    hasReason(error, 'noCredentials') ? undefined : Promise.reject(error),
  );
  if (found?.problems[0]) throw found.problems[0].error;
  if (!found?.channels[0] && !['id', 'handle'].includes(reference.kind))
    throw new SetupError('That channel cannot be looked up now. Give its @handle or its id.');
  return found?.channels[0];
}

export const inviteeOf = ({ channel, contentOwner }: Expected): string =>
  contentOwner ?? `${channel?.kind === 'handle' ? '@' : ''}${channel?.value}`;

/** Makes a link that signs in an owner who is elsewhere. */
export async function invite(session: Session, context: Context, request: InvitationRequest) {
  const { db, vault, config } = session;
  const { client, contentOwner } = request;
  const redirectUri = redirectOf(request);
  const found = request.channel && (await channelOf(context, request.channel));
  const channel = found ? { kind: 'id' as const, value: found.channel_id } : request.channel;
  const scopes = scopesFor(
    request.features,
    contentOwner,
    await standingScopes(session, contentOwner, found?.channel_id),
  );
  const [state, now] = [newState(), context.now()];
  const { link, asking } = await beginAsking({ client, redirectUri, scopes }, oauthEndpoints(config), state);
  const about = {
    invitee: contentOwner ?? found?.handle ?? inviteeOf(request),
    channel_id: channel?.kind === 'id' ? channel.value : null,
    created_at: now,
    expires_at: plus(now, request.lastsMs),
  };
  await pruneInvitations(db, now);
  await storeInvitation(
    db,
    vault,
    state,
    { asking, channel, contentOwner, redirect: request.redirect } satisfies Secrets,
    about,
  );
  return { ...about, link, scopes, redirectUri, title: found?.title ?? null };
}
