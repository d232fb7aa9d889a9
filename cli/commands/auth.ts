import { SetupError } from '../../common/errors.ts';
import { distinctBy } from '../../common/lists.ts';
import { counted, moment } from '../../common/words.ts';
import { signIn } from '../../owner/sign-in/sign-in.ts';
import { REVOKE_BY_HAND, type SignedOut, signOut, signOutNetwork } from '../../owner/sign-in/sign-out.ts';
import { featuresOf } from '../../resources/scopes.ts';
import { channelIdOf } from '../../runtime/choose-channels.ts';
import { openSession, type Session } from '../../runtime/session.ts';
import { networkGrantEnds } from '../../warehouse/credentials/content-owners.ts';
import { listGrants } from '../../warehouse/credentials/grants.ts';
import { openInvitations } from '../../warehouse/credentials/invitations.ts';
import { listNetworks } from '../../warehouse/network/members.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';
import { balanceOf } from '../../warehouse/pipeline/ledger.ts';
import { QuotaSpent } from '../../youtube/errors.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import type { Handler } from '../run.ts';
import { type AskingOptions, askingOf } from '../sign-in/asking.ts';
import { finishSignIn, type Registering } from '../sign-in/outcome.ts';
import { table } from '../table.ts';

export const login: Handler<AskingOptions & Registering & { port?: number; browser: boolean }> = async (
  scope,
  options,
) => {
  const { session, context, request } = await askingOf(scope, options);
  if (request.client.answeredAt)
    throw new SetupError(
      `That grant's client returns only to ${request.client.answeredAt}. Use invite in place of login, or give a Desktop client with --client.`,
    );
  // Learning the channel costs a unit, and without one the owner would consent for nothing.
  if ((await balanceOf(session.db, 'shared', context.now())).left === 0)
    throw new QuotaSpent(quotaDay(context.now()).resetsAt);
  const show = (url: string) => {
    scope.say('Open this address in a browser on this machine, and pick the channel:');
    scope.say(url);
    if (options.browser) import('open').then(({ default: open }) => open(url)).catch(() => {});
  };
  return finishSignIn(
    context,
    await signIn(session, context, { ...options, ...request, show }),
    request.features,
    options,
  );
};

const signedInNetworks = async ({ db }: Session) =>
  (await listNetworks(db)).filter(({ is_signed_out }) => !is_signed_out);

export const list: Handler<object> = async (scope) => {
  const session = await openSession(scope);
  const { db } = session;
  const titles = new Map((await listChannels(db)).map((channel) => [channel.channel_id, channel.title]));
  const value = (await listGrants(db)).map(({ sealed: _sealed, ...grant }) => ({
    ...grant,
    title: titles.get(grant.channel_id) ?? null,
    features: featuresOf(grant.scopes),
  }));
  const stateOf = ({ dead_reason, expires_at }: (typeof value)[number]) =>
    dead_reason ??
    (!expires_at ? 'stands' : `${expires_at > new Date() ? 'until' : 'expired at'} ${moment(expires_at)}`);
  const sharers = (contentOwner: string) => value.filter(({ content_owner }) => content_owner === contentOwner).length;
  // A content owner's channels share one grant, and so one line.
  const rows = distinctBy(value, ({ content_owner, channel_id }) => content_owner ?? channel_id).map((grant) => [
    grant.content_owner ?? grant.channel_id,
    grant.content_owner ? `a content owner, for ${counted(sharers(grant.content_owner), 'channel')}` : grant.title,
    grant.features.join(','),
    moment(grant.granted_at),
    stateOf(grant),
  ]);
  const unused = (await signedInNetworks(session)).filter(({ content_owner }) => sharers(content_owner) === 0);
  const ends = await networkGrantEnds(db);
  const endOf = (contentOwner: string) =>
    ends.has(contentOwner) ? ` until ${moment(ends.get(contentOwner) ?? null)}` : '';
  const waiting = (await openInvitations(db, new Date())).length;
  return {
    value,
    lines: [
      ...(rows.length > 0 ? table(['channel', 'title', 'features', 'granted', 'state'], rows) : []),
      ...(rows.length + unused.length === 0 ? ['No grant is stored. `tubewell auth login` adds one.'] : []),
      ...unused.map(({ content_owner, grant_ended_at }) =>
        grant_ended_at
          ? `The grant of the content owner ${content_owner} has ended. Run \`tubewell auth login --content-owner=${content_owner} --renew\`.`
          : `The content owner ${content_owner} is signed in${endOf(content_owner)}, and no channel is read with its grant.`,
      ),
      ...(waiting > 0
        ? [`Not answered yet: ${counted(waiting, 'invitation')}. \`tubewell auth invitations\` lists them.`]
        : []),
      ...(scope.config.YOUTUBE_REFRESH_TOKEN ? ['YOUTUBE_REFRESH_TOKEN is set too. `tubewell doctor` checks it.'] : []),
    ],
  };
};

async function signOutTheOnly(session: Session): Promise<SignedOut> {
  const own = (await listGrants(session.db)).filter(({ content_owner }) => !content_owner);
  const networks = await signedInNetworks(session);
  if (own.length + networks.length > 1)
    throw new SetupError(
      'There are several grants. Name the channel, or give --content-owner: `tubewell auth list` shows them.',
    );
  if (own[0]) return signOut(session, own[0].channel_id);
  if (networks[0]) return signOutNetwork(session, networks[0].content_owner);
  throw new SetupError('No grant is stored, so there is nothing to revoke.');
}

export const logout: Handler<{ channel?: string; contentOwner?: string }> = async (scope, options) => {
  if (options.channel && options.contentOwner)
    throw new SetupError('Name a channel or give --content-owner, and not both.');
  const session = await openSession(scope);
  const { channelIds, contentOwner, isRevoked } = await (options.contentOwner
    ? signOutNetwork(session, options.contentOwner)
    : options.channel
      ? signOut(session, await channelIdOf(session.db, options.channel))
      : signOutTheOnly(session));
  const whose = contentOwner
    ? `the content owner ${contentOwner} and its ${counted(channelIds.length, 'channel')}`
    : channelIds.join(', ');
  return {
    value: { channel_ids: channelIds, revoked: isRevoked },
    lines: [
      isRevoked
        ? `Revoked the grant for ${whose}.`
        : `Deleted the grant, but could not revoke it, as it was sealed under another key. ${REVOKE_BY_HAND}`,
      "YouTube's rules ask that its data be deleted within 7 days: see `tubewell retention`.",
      ...(contentOwner ? ['That includes the financial reports, which Google gives only for two months.'] : []),
    ],
  };
};
