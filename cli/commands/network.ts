import { refreshMembers, registerMembers } from '../../activities/channels/managed.ts';
import { withYouTube } from '../../activities/channels/resolve.ts';
import { SetupError } from '../../common/errors.ts';
import { counted, figure, moment } from '../../common/words.ts';
import { isNetworkType } from '../../resources/network-reports.ts';
import { openContext } from '../../runtime/context.ts';
import { openSession } from '../../runtime/session.ts';
import type { ChannelRow } from '../../schema/channel.ts';
import { splitReportTypeId } from '../../schema/report.ts';
import type { Db } from '../../warehouse/database.ts';
import {
  listNetworks,
  loadedTypesOf,
  membersOf,
  type Network,
  updateNetwork,
} from '../../warehouse/network/members.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';
import type { Handler } from '../run.ts';
import { namesOf } from '../sign-in/outcome.ts';
import { tableOf } from '../table.ts';

type Chosen = { contentOwner?: string };

async function chosenNetworks(db: Db, { contentOwner }: Chosen): Promise<Network[]> {
  const all = (await listNetworks(db)).filter(({ is_signed_out }) => !is_signed_out);
  const chosen = all.filter(({ content_owner }) => content_owner === (contentOwner ?? content_owner));
  if (chosen.length > 0) return chosen;
  throw new SetupError(
    all.length > 0
      ? `${contentOwner} is not signed in. These are: ${all.map(({ content_owner }) => content_owner).join(', ')}.`
      : 'No content owner is signed in. `tubewell auth login --content-owner ID --revenue` signs one in.',
  );
}

async function describe(db: Db, network: Network) {
  const { content_owner, registers_new, report_types, channels_listed_at, jobs_listed_at, grant_ended_at } = network;
  const [channels, reports] = [await membersOf(db, content_owner), await loadedTypesOf(db, content_owner)];
  const lines = [
    `The content owner ${content_owner} manages ${counted(channels.filter(({ state }) => state !== 'left').length, 'channel')}${channels_listed_at ? `, as of ${moment(channels_listed_at)}` : ''}.`,
    ...(grant_ended_at
      ? [`Its grant has ended. Run \`tubewell auth login --content-owner=${content_owner} --renew\`.`]
      : []),
    `Channels that join are ${registers_new ? 'registered' : 'only pointed out'}. Its chosen reports are: ${(report_types ?? ['default']).join(', ') || 'none'}.`,
    '',
    ...tableOf(['channel', 'title', 'state', 'synced'], channels, (each) => [
      each.channel_id,
      each.title,
      each.state,
      each.is_registered ? 'yes' : 'no',
    ]),
    '',
    ...(reports.length > 0
      ? tableOf(['table', 'files', 'rows', 'from', 'to'], reports, (each) => [
          `analytics.${each.report_type}`,
          figure(each.files),
          figure(each.rows),
          each.first_day,
          each.last_day,
        ])
      : ['No report has come yet. The first come about two days after the first sync.']),
  ];
  const value = {
    content_owner,
    registers_new,
    report_types,
    channels_listed_at,
    reports_listed_at: jobs_listed_at,
    grant_ended_at,
    channels,
    reports,
  };
  return { value, lines };
}

export const list: Handler<Chosen> = async (scope, options) => {
  const { db } = await openSession(scope);
  const all = await Promise.all((await chosenNetworks(db, options)).map((network) => describe(db, network)));
  return {
    value: all.map(({ value }) => value),
    lines: all.flatMap(({ lines }, place) => (place > 0 ? ['', ...lines] : lines)),
  };
};

export const add: Handler<Chosen> = async (scope, options) => {
  const session = await openSession(scope);
  const context = await openContext(session);
  const networks = await chosenNetworks(session.db, options);
  // A channel that was removed stays so.
  const known = new Set(
    (await listChannels(session.db)).flatMap(({ channel_id, is_partial }) => (is_partial ? [] : channel_id)),
  );
  const added: ChannelRow[] = [];
  for (const { content_owner } of networks) {
    const managed = await withYouTube(context, undefined, (youtube) => refreshMembers(context, youtube, content_owner));
    added.push(...managed.filter(({ channel_id }) => !known.has(channel_id)));
  }
  await registerMembers(context, added);
  return {
    value: added.map(({ channel_id, title }) => ({ channel_id, title })),
    lines:
      added.length > 0
        ? [`Registered ${counted(added.length, 'channel')}: ${namesOf(added)}.`, '`tubewell sync` loads them.']
        : ['There is no new channel to register.'],
  };
};

function reportTypesIn(text: string): string[] | null {
  if (text === 'default') return null;
  const names = text.split(',').map((given) => {
    const { type } = splitReportTypeId(given.trim());
    if (['default', 'all', 'none'].includes(type) || isNetworkType(type)) return type;
    throw new SetupError(
      `"${given}" is not a content owner's report type. Give default, all, none, or Google's id of a type, such as content_owner_asset_basic.`,
    );
  });
  return [...new Set(names)].filter((name) => name !== 'none');
}

export const set: Handler<Chosen & { reports?: string; registerNew?: 'on' | 'off' }> = async (scope, options) => {
  const { reports, registerNew } = options;
  const values = {
    ...(reports !== undefined && { report_types: reportTypesIn(reports) }),
    ...(registerNew && { registers_new: registerNew === 'on' }),
  };
  const { db } = await openSession(scope);
  const ids = (await chosenNetworks(db, options)).map(({ content_owner }) => content_owner);
  for (const id of ids) await updateNetwork(db, id, values);
  return {
    value: { content_owners: ids, ...values },
    lines: [`Changed ${ids.join(', ')}. It counts from the next sync.`],
  };
};
