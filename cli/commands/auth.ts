import { SetupError } from '../../common/errors.ts';
import { moment } from '../../common/words.ts';
import { signInClient } from '../../inputs/client-file.ts';
import { earlierSignIn } from '../../owner/sign-in/renew.ts';
import { signIn } from '../../owner/sign-in/sign-in.ts';
import { REVOKE_BY_HAND, signOut } from '../../owner/sign-in/sign-out.ts';
import { reportTypesOff } from '../../resources/report-types.ts';
import { type Feature, featuresOf } from '../../resources/scopes.ts';
import { channelIdOf } from '../../runtime/choose-channels.ts';
import { openContext } from '../../runtime/context.ts';
import { reportsOffNotice } from '../../runtime/report-words.ts';
import type { Scope } from '../../runtime/scope.ts';
import { openSession } from '../../runtime/session.ts';
import { listGrants } from '../../warehouse/credentials/grants.ts';
import { listChannels, readChannel } from '../../warehouse/pipeline/channels.ts';
import { balanceOf } from '../../warehouse/pipeline/ledger.ts';
import { QuotaSpent } from '../../youtube/errors.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import { parseChannelReference } from '../../youtube/references.ts';
import type { Handler } from '../run.ts';
import { table } from '../table.ts';

interface LoginOptions {
  channel?: string;
  client?: string;
  features?: Feature[];
  revenue?: boolean;
  implicit?: boolean;
  contentOwner?: string;
  port?: number;
  browser: boolean;
  renew?: boolean;
}

const NO_REPORTS =
  'All daily reports are off, and reach back only 30 days once they are on. To turn them on, sign in with --features reports.';

async function earlierOf(scope: Scope, channel: string | undefined) {
  if (!channel) throw new SetupError('--renew needs the channel, such as `tubewell auth login @handle --renew`.');
  const session = await openSession(scope);
  return { session, ...(await earlierSignIn(session, await channelIdOf(session.db, channel))) };
}

export const login: Handler<LoginOptions> = async (scope, options) => {
  const earlier = options.renew ? await earlierOf(scope, options.channel) : undefined;
  const asked = options.features ?? earlier?.features ?? ['read', 'reports'];
  // Revenue is one metric among the analytics, which its scope alone may not open.
  const hasRevenue = options.revenue || asked.includes('revenue');
  const features = [...new Set<Feature>(hasRevenue ? [...asked, 'reports', 'revenue'] : asked)];
  const channel = options.channel === undefined ? undefined : parseChannelReference(options.channel);
  const { YOUTUBE_CLIENT_ID: clientId, YOUTUBE_CLIENT_SECRET: clientSecret } = scope.config;
  const client = (!options.client && earlier?.client) || (await signInClient(options.client, clientId, clientSecret));
  const contentOwner = options.contentOwner ?? earlier?.contentOwner;
  const session = earlier?.session ?? (await openSession(scope));
  const context = await openContext(session);
  // Learning the channel costs a unit, and without one the owner would consent for nothing.
  if ((await balanceOf(session.db, 'shared', context.now())).left === 0)
    throw new QuotaSpent(quotaDay(context.now()).resetsAt);
  const show = (url: string) => {
    scope.say('Open this address in a browser on this machine, and pick the channel:');
    scope.say(url);
    if (options.browser) import('open').then(({ default: open }) => open(url)).catch(() => {});
  };
  const { channels, scopes } = await signIn(session, context, {
    ...options,
    ...(contentOwner && { contentOwner }),
    client,
    features,
    channel,
    show,
  });
  const granted = featuresOf(scopes);
  const declined = features.filter((feature) => !granted.includes(feature));
  // The daily reports of a channel cannot be asked for on its behalf.
  const hasReports = granted.includes('reports') && !contentOwner;
  const value = await Promise.all(
    channels.map(async ({ channel_id, title }) => {
      const reports_off = hasReports ? reportTypesOff((await readChannel(session.db, channel_id))?.report_types) : null;
      return { channel_id, title, features: granted, scopes, reports_off };
    }),
  );
  return {
    value,
    lines: [
      ...channels.map(
        ({ title, channel_id }) => `Signed in for ${title ?? 'the channel'} (${channel_id}): ${granted.join(', ')}.`,
      ),
      ...(declined.length > 0 ? [`Not granted: ${declined.join(', ')}.`] : []),
      ...value.flatMap(({ channel_id, reports_off }) => (reports_off ? reportsOffNotice(channel_id, reports_off) : [])),
      ...(hasReports || contentOwner ? [] : [NO_REPORTS]),
      options.implicit
        ? 'The token lasts an hour, so run `tubewell sync` now.'
        : "Run `tubewell sync` now. It loads the channel's past, and starts the daily reports, which reach back only 30 days.",
      ...(options.implicit ? [] : ['If the OAuth app is in Testing, Google ends this grant after 7 days.']),
    ],
  };
};

export const list: Handler<object> = async (scope) => {
  const { db } = await openSession(scope);
  const titles = new Map((await listChannels(db)).map((channel) => [channel.channel_id, channel.title]));
  const value = (await listGrants(db)).map(({ sealed: _sealed, ...grant }) => ({
    ...grant,
    title: titles.get(grant.channel_id) ?? null,
    features: featuresOf(grant.scopes),
  }));
  const stateOf = ({ dead_reason, expires_at }: (typeof value)[number]) =>
    dead_reason ??
    (!expires_at ? 'stands' : `${expires_at > new Date() ? 'until' : 'expired at'} ${moment(expires_at)}`);
  const rows = value.map((grant) => [
    grant.channel_id,
    grant.title,
    grant.features.join(','),
    moment(grant.granted_at),
    stateOf(grant),
  ]);
  return {
    value,
    lines: [
      ...(rows.length > 0
        ? table(['channel', 'title', 'features', 'granted', 'state'], rows)
        : ['No grant is stored. `tubewell auth login` adds one.']),
      ...(scope.config.YOUTUBE_REFRESH_TOKEN ? ['YOUTUBE_REFRESH_TOKEN is set too. `tubewell doctor` checks it.'] : []),
    ],
  };
};

export const logout: Handler<{ channel?: string }> = async (scope, { channel }) => {
  const session = await openSession(scope);
  const grants = await listGrants(session.db);
  if (grants.length === 0) throw new SetupError('No grant is stored, so there is nothing to revoke.');
  if (!channel && grants.length > 1)
    throw new SetupError('There are several grants. Name the channel: `tubewell auth list` shows them.');
  const channelId = channel ? await channelIdOf(session.db, channel) : (grants[0]?.channel_id ?? '');
  const { channelIds, isRevoked } = await signOut(session, channelId);
  return {
    value: { channel_ids: channelIds, revoked: isRevoked },
    lines: [
      isRevoked
        ? `Revoked the grant for ${channelIds.join(', ')}.`
        : `Deleted the grant, but could not revoke it, as it was sealed under another key. ${REVOKE_BY_HAND}`,
      "YouTube's rules ask that its data be deleted within 7 days: see `tubewell retention`.",
    ],
  };
};
