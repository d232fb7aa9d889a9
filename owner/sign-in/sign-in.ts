import type { Context } from '../../activities/context.ts';
import { SetupError } from '../../common/errors.ts';
import type { SignInClient } from '../../inputs/client-file.ts';
import type { Feature } from '../../resources/scopes.ts';
import { oauthEndpoints } from '../../runtime/context.ts';
import type { Session } from '../../runtime/session.ts';
import { readNetworkGrant } from '../../warehouse/credentials/content-owners.ts';
import { readGrant } from '../../warehouse/credentials/grants.ts';
import { channelsByReference } from '../../warehouse/pipeline/channels.ts';
import { referenceKey } from '../../youtube/references.ts';
import { askImplicitly, askWithCode } from './consent.ts';
import { type Expected, identify, keep, type SignedIn, scopesFor, standingScopes } from './keep.ts';
import { listenForRedirect } from './loopback.ts';

export interface SignInRequest extends Expected {
  client: SignInClient;
  features: Feature[];
  implicit?: boolean | undefined;
  port?: number | undefined;
  show(url: string): void;
}

async function hasLastingGrant(
  { db, vault }: Session,
  contentOwner: string | undefined,
  channelId = '',
): Promise<boolean> {
  if (contentOwner) return 'refreshToken' in ((await readNetworkGrant(db, vault, contentOwner))?.credential ?? {});
  const grant = await readGrant(db, channelId);
  return grant?.flow === 'code' && !grant.dead_reason;
}

/** Signs an owner in with a browser on this machine, and keeps the grant. */
export async function signIn(session: Session, context: Context, request: SignInRequest): Promise<SignedIn> {
  const { db, scope, config } = session;
  const { client, contentOwner, implicit, show } = request;
  const loopback = await listenForRedirect(scope, request.port, client.redirectUri);
  const standing = async (channelId?: string) => {
    if (implicit && (await hasLastingGrant(session, contentOwner, channelId)))
      throw new SetupError(
        "The channel has a grant that lasts, which an hour's token would replace. Run `tubewell auth logout` first, or leave out --implicit.",
      );
    return standingScopes(session, contentOwner, channelId);
  };
  const ask = async (scopes: string[]) => {
    const asking = { client, loopback, show, endpoints: oauthEndpoints(config), scopes };
    return identify(session, context, await (implicit ? askImplicitly : askWithCode)(asking), request);
  };

  const named = request.channel && (await channelsByReference(db)).get(referenceKey(request.channel));
  const wanted = scopesFor(request.features, contentOwner, await standing(named?.channel_id));
  let granted = await ask(wanted);
  // Google adds earlier scopes by itself only for Web clients, and whose they are is known only now.
  const dropped = (await standing(granted.listed[0]?.row.channel_id)).filter(
    (each) => !granted.scopes.includes(each) && !wanted.includes(each),
  );
  if (dropped.length > 0) {
    scope.say('This channel had granted more before. To keep that too, Google asks once more.');
    granted = await ask([...wanted, ...dropped]);
  }
  return keep(session, context, granted);
}
