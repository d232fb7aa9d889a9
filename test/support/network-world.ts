import { registerMembers } from '../../activities/channels/managed.ts';
import { identify, keep } from '../../owner/sign-in/keep.ts';
import { createNetwork, publishNetworkReports } from '../../sandbox/network.ts';
import { CLIENT, SCOPE_PREFIX } from '../../sandbox/sandbox.ts';
import { openWorld } from './world.ts';

export const PARTNER_SCOPES = [
  'youtube.readonly',
  'youtubepartner',
  'yt-analytics.readonly',
  'yt-analytics-monetary.readonly',
];

/** Keeps a grant as a sign-in would, with no browser. */
export async function signInWith(world, channel, scopes, more = {}) {
  const { session, context, sandbox } = world;
  const credential = {
    clientId: CLIENT.id,
    clientSecret: CLIENT.secret,
    refreshToken: sandbox.grant(channel, scopes, more),
  };
  const consent = { credential, scopes: scopes.map((each) => SCOPE_PREFIX + each) };
  const { channels } = await keep(
    session,
    context,
    await identify(session, context, consent, { contentOwner: more.contentOwner }),
  );
  return { channels, grant: sandbox.grants.get(credential.refreshToken) };
}

/** A content owner that manages the first `managed` channels and has signed in. */
export async function openNetworkWorld({ channels = 3, managed = 2, scopes = PARTNER_SCOPES, ...options } = {}) {
  const world = await openWorld({
    channels: Array(channels).fill({ videos: 4, daysApart: 15, threads: 0, playlists: 3 }),
    ...options,
  });
  const { sandbox } = world;
  const members = sandbox.channels.slice(0, managed);
  const network = createNetwork('partner', members, world.now());
  sandbox.networks.push(network);
  const signIn = () => signInWith(world, world.channel, scopes, { contentOwner: 'partner' });
  const { channels: rows, grant } = await signIn();
  await registerMembers(world.context, rows);
  return Object.assign(world, {
    network,
    members,
    grant,
    signIn,
    syncAll: (request = {}, these = members) => Promise.all(these.map((each) => world.sync(request, each))),
    /** Publishes the files of these days only, since a month of each type would make a test slow. */
    publish(...days) {
      const before = new Set(network.reports);
      publishNetworkReports(network, sandbox.channels, world.now());
      network.reports = network.reports.filter((report) => before.has(report) || days.includes(report.day));
    },
    downloads: () =>
      sandbox.calls.filter(({ name }) => name.includes('media/')).map(({ name }) => name.split('media/')[1]),
  });
}
