// What `auth login` and `auth invite` both work out from their options.

import { SetupError } from '../../common/errors.ts';
import { signInClient } from '../../inputs/client-file.ts';
import { earlierNetworkSignIn, earlierSignIn } from '../../owner/sign-in/renew.ts';
import type { Feature } from '../../resources/scopes.ts';
import { channelIdOf } from '../../runtime/choose-channels.ts';
import { openContext } from '../../runtime/context.ts';
import type { Scope } from '../../runtime/scope.ts';
import { openSession } from '../../runtime/session.ts';
import { NEW_SECRET } from '../../youtube/oauth-errors.ts';
import { parseChannelReference } from '../../youtube/references.ts';

export interface AskingOptions {
  channel?: string;
  client?: string;
  features?: Feature[];
  revenue?: boolean;
  contentOwner?: string;
  renew?: boolean;
  implicit?: boolean;
}

async function earlierOf(scope: Scope, { channel, contentOwner }: AskingOptions) {
  if (!channel && !contentOwner)
    throw new SetupError(
      '--renew needs the channel, such as `tubewell auth login "@handle" --renew`, or --content-owner.',
    );
  const session = await openSession(scope);
  const ofChannel = channel ? await earlierSignIn(session, await channelIdOf(session.db, channel)) : undefined;
  const network = contentOwner ?? ofChannel?.contentOwner;
  return { session, ...(network ? await earlierNetworkSignIn(session, network) : ofChannel) };
}

export async function askingOf(scope: Scope, options: AskingOptions) {
  const earlier = options.renew ? await earlierOf(scope, options) : undefined;
  const asked = options.features ?? earlier?.features ?? ['read', 'reports'];
  // Revenue is one metric among the analytics, which its scope alone may not open.
  const hasRevenue = options.revenue || asked.includes('revenue');
  const features = [...new Set<Feature>(hasRevenue ? [...asked, 'reports', 'revenue'] : asked)];
  const channel = options.channel === undefined ? undefined : parseChannelReference(options.channel);
  const { YOUTUBE_CLIENT_ID: clientId, YOUTUBE_CLIENT_SECRET: clientSecret } = scope.config;
  const client = (!options.client && earlier?.client) || (await signInClient(options.client, clientId, clientSecret));
  if (!client.clientSecret && !options.implicit)
    throw new SetupError(
      `${options.client ?? 'The OAuth client'} has no secret, so the owner would consent for nothing. ${NEW_SECRET} Then give that file with --client, or set YOUTUBE_CLIENT_SECRET.`,
    );
  const session = earlier?.session ?? (await openSession(scope));
  const request = { client, features, channel, contentOwner: options.contentOwner ?? earlier?.contentOwner };
  return { session, context: await openContext(session), request };
}
