import { withYouTube } from '../../activities/channels/resolve.ts';
import type { Context } from '../../activities/context.ts';
import { SetupError } from '../../common/errors.ts';
import type { SignInClient } from '../../inputs/client-file.ts';
import { allows, FEATURE_SCOPES, type Feature, SCOPES } from '../../resources/scopes.ts';
import { oauthEndpoints } from '../../runtime/context.ts';
import type { Session } from '../../runtime/session.ts';
import { CHANNEL_PARTS, type ChannelRow, channelSchema } from '../../schema/channel.ts';
import { type Page, parseItems } from '../../schema/page.ts';
import { readGrant, saveGrant } from '../../warehouse/credentials/grants.ts';
import { channelsByReference, registerChannel } from '../../warehouse/pipeline/channels.ts';
import { YouTube } from '../../youtube/client.ts';
import { Owner } from '../../youtube/owner.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import { askImplicitly, askWithCode, type Consent } from './consent.ts';
import { listenForRedirect } from './loopback.ts';

/** 10,000 managed channels. */
const MAX_PAGES = 200;

export interface SignInRequest {
  client: SignInClient;
  features: Feature[];
  channel?: ChannelReference | undefined;
  implicit?: boolean | undefined;
  contentOwner?: string | undefined;
  port?: number | undefined;
  show(url: string): void;
}

/** The channel that was picked at Google, or those that a content partner manages. */
function channelsOf(session: Session, context: Context, { credential, scopes }: Consent, contentOwner?: string) {
  if (!allows(scopes, 'read'))
    throw new SetupError(
      'Viewing the YouTube account was not allowed, so the channel cannot be told. Sign in again and leave that box ticked.',
    );
  const owner = new Owner(credential, oauthEndpoints(session.config));
  const filter = contentOwner ? { managedByMe: true, onBehalfOfContentOwner: contentOwner } : { mine: true };
  return withYouTube(context, undefined, async ({ google, payer }) => {
    const youtube = new YouTube(google, payer, async () => owner);
    const channels: ChannelRow[] = [];
    for (let pageToken: string | undefined, count = 0; count === 0 || (pageToken && count < MAX_PAGES); count++) {
      const params = { part: CHANNEL_PARTS, maxResults: 50, pageToken, ...filter };
      const page: Page = await youtube.list('channels.list', params, { asOwner: true });
      channels.push(...parseItems(channelSchema, page.items).rows);
      pageToken = page.nextToken === pageToken ? undefined : page.nextToken;
    }
    return channels;
  });
}

function choose(channels: ChannelRow[], wanted: ChannelReference | undefined): ChannelRow[] {
  const [first] = channels;
  if (!first)
    throw new SetupError("The account has no YouTube channel. Sign in again, and pick the channel's brand account.");
  if (!wanted) return channels;
  const isWanted = ({ channel_id, handle }: ChannelRow) =>
    channel_id === wanted.value ||
    referenceKey({ kind: 'handle', value: handle?.replace(/^@/, '') ?? '' }) === referenceKey(wanted);
  if (!channels.some(isWanted))
    throw new SetupError(
      `The sign-in is for ${first.title ?? first.channel_id}, not ${wanted.value}, and was not kept. Sign in again and pick the right account.`,
    );
  return channels.filter(isWanted);
}

/** Signs an owner in, registers their channel and keeps the grant. */
export async function signIn(session: Session, context: Context, request: SignInRequest) {
  const { db, scope, vault, config } = session;
  const { client, contentOwner, implicit, show } = request;
  const loopback = await listenForRedirect(scope, request.port, client.redirectUri);
  const standing = async (channelId = '') => {
    const grant = await readGrant(db, channelId);
    if (implicit && grant?.flow === 'code' && !grant.dead_reason)
      throw new SetupError(
        "The channel has a grant that lasts, which an hour's token would replace. Run `tubewell auth logout` first, or leave out --implicit.",
      );
    return grant?.scopes ?? [];
  };
  const ask = async (wanted: string[]) => {
    const asking = { client, loopback, show, endpoints: oauthEndpoints(config), scopes: [...new Set(wanted)] };
    const consent = await (implicit ? askImplicitly : askWithCode)(asking);
    return { ...consent, channels: choose(await channelsOf(session, context, consent, contentOwner), request.channel) };
  };

  const named = request.channel && (await channelsByReference(db)).get(referenceKey(request.channel));
  const wanted = [
    SCOPES.readonly,
    ...request.features.map((feature) => FEATURE_SCOPES[feature]),
    ...(contentOwner ? [SCOPES.partner] : []),
    ...(await standing(named?.channel_id)),
  ];
  let granted = await ask(wanted);
  // Google adds earlier scopes by itself only for Web clients, and whose they are is known only now.
  const dropped = (await standing(granted.channels[0]?.channel_id)).filter(
    (each) => !granted.scopes.includes(each) && !wanted.includes(each),
  );
  if (dropped.length > 0) {
    scope.say('This channel had granted more before. To keep that too, Google asks once more.');
    granted = await ask([...wanted, ...dropped]);
  }
  const { credential, scopes, channels } = granted;
  for (const channel of channels) {
    await registerChannel(db, channel, context.now());
    await saveGrant(db, vault, { channelId: channel.channel_id, credential, scopes, contentOwner }, context.now());
  }
  return { channels, scopes };
}
