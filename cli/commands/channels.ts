import { admitChannels, checkCredentials } from '../../activities/channels/admit.ts';
import { borrowedGrant } from '../../activities/channels/borrowed-grant.ts';
import { unitsToList } from '../../activities/load-captions.ts';
import { SetupError } from '../../common/errors.ts';
import { counted, figure, moment, nameOf } from '../../common/words.ts';
import { RESOURCES, type Resource } from '../../resources/index.ts';
import { ALL_REPORT_TYPES, DEFAULT_REPORT_TYPES, isReportType, type ReportType } from '../../resources/report-types.ts';
import {
  type ChannelOptions,
  type Choice,
  labelledChannels,
  NO_CHANNELS,
  namedChannels,
  registeredChannels,
  wholeChannels,
  withLabelled,
} from '../../runtime/choose-channels.ts';
import { openContext } from '../../runtime/context.ts';
import { gainLines } from '../../runtime/label-words.ts';
import { outlasting } from '../../runtime/outage.ts';
import { openSession } from '../../runtime/session.ts';
import { splitReportTypeId } from '../../schema/report.ts';
import type { Db } from '../../warehouse/database.ts';
import {
  type ListedChannel,
  listChannels,
  type RegisteredChannel,
  updateChannels,
} from '../../warehouse/pipeline/channels.ts';
import { removeChannel } from '../../warehouse/pipeline/followed.ts';
import { readSettings } from '../../warehouse/pipeline/settings.ts';
import { setSkipped } from '../../warehouse/pipeline/skips.ts';
import { unflaggedVideos } from '../../warehouse/youtube/captions.ts';
import { methodOf } from '../../youtube/methods.ts';
import { overBudget } from '../cost-lines.ts';
import { showUnderstood } from '../dry-run.ts';
import { EXIT, exitCodeOf, type Handler, type Result } from '../run.ts';
import { table } from '../table.ts';
import { type Consent, confirm } from '../terminal.ts';

function listing(channels: ListedChannel[]): Result {
  const rows = channels.map((each) => [
    each.channel_id,
    each.handle,
    each.title,
    each.is_tracked ? (each.is_partial ? 'single videos' : 'yes') : 'no',
    each.captions !== 'off' && each.caption_videos === 'all' ? `${each.captions}, of all videos` : each.captions,
    each.live_chat,
    each.report_types ? each.report_types.join(',') || 'none' : 'default',
    each.skipped.join(','),
  ]);
  const head = ['id', 'handle', 'title', 'synced', 'captions', 'live chat', 'reports', 'skipped'];
  return { value: channels, lines: rows.length > 0 ? table(head, rows) : [NO_CHANNELS] };
}

export const list: Handler<Pick<Choice, 'label'>> = async (scope, { label }) => {
  const { db } = await openSession(scope);
  return listing(label ? await labelledChannels(db, label, () => true) : await listChannels(db));
};

type Skip = { skip?: (Resource | 'none')[] };

function skippedIn({ skip }: Skip): Resource[] | undefined {
  if (skip?.includes('none') && skip.length > 1) throw new SetupError('--skip takes either resources or none.');
  return skip && RESOURCES.filter((resource) => skip.includes(resource));
}

export const add: Handler<ChannelOptions & Skip> = async (scope, options) => {
  const skipped = skippedIn(options);
  if (options.dryRun) return showUnderstood(scope, options);
  const named = await namedChannels(scope, options);
  const session = await openSession(scope);
  const context = await openContext(session);
  await checkCredentials(context);
  const references = await withLabelled(session.db, named, options, ({ is_partial }) => !is_partial);
  const { channelIds, problems, waiting, resumeAt, labelled } = await outlasting(scope, () =>
    admitChannels(context, references, { labels: named.labels }),
  );
  if (skipped) for (const channelId of channelIds) await setSkipped(session.db, channelId, skipped, new Date());
  const grant = await borrowedGrant(context, channelIds);
  for (const line of [...gainLines(labelled), grant, await overBudget(session.db)]) if (line) scope.say(line);
  const errors = [...named.problems, ...problems.map(({ error }) => error)];
  for (const { message } of errors) scope.say(message);
  if (resumeAt)
    scope.say(
      `${counted(waiting.length, 'channel')} will be looked up by the first sync after ${moment(resumeAt)}.${skipped ? ' --skip is not kept for them, so run this again then.' : ''}`,
    );
  const added =
    channelIds.length > 0
      ? listing(await registeredChannels(session.db, { channels: channelIds }))
      : { value: [], lines: [] };
  return { ...added, exitCode: errors.map(exitCodeOf)[0] ?? (resumeAt ? EXIT.paused : EXIT.done) };
};

function reportTypesIn(text: string): ReportType[] | null {
  if (text === 'default') return null;
  const sets = new Map(Object.entries({ default: DEFAULT_REPORT_TYPES, all: ALL_REPORT_TYPES, none: [] }));
  const types = text.split(',').flatMap((given) => {
    const { type } = splitReportTypeId(given.trim());
    const named = isReportType(type) ? [type] : sets.get(type);
    if (!named)
      throw new SetupError(
        `"${given}" is not a report type. Choose from default, all, none, ${ALL_REPORT_TYPES.join(', ')}.`,
      );
    return named;
  });
  return [...new Set(types)];
}

/** Listing every video can take many days of quota, so the cost is agreed to first. */
async function captionsCost(db: Db, channels: ListedChannel[], captions: SetOptions['captions']): Promise<string[]> {
  const { daily_quota } = await readSettings(db);
  const lines = [];
  for (const channel of channels) {
    if ((captions ?? channel.captions) === 'off')
      throw new SetupError(`Captions are off for ${nameOf(channel)}. Add --captions tracks, or --captions text.`);
    const { length } = await unflaggedVideos(db, channel.channel_id);
    const [units, perTrack] = [unitsToList(length), methodOf('captions.download').cost];
    const text =
      (captions ?? channel.captions) === 'text' ? ` Their text costs about ${figure(length * perTrack)} more.` : '';
    lines.push(
      `${nameOf(channel)}: listing the captions of ${counted(length, 'more video')} costs ${counted(units, 'unit')}.${text}`,
    );
  }
  return [
    ...lines,
    `Each video that is synced later costs ${unitsToList(1)} units too. The daily budget is ${figure(daily_quota)}.`,
  ];
}

interface SetOptions extends ChannelOptions, Consent, Skip {
  captionVideos?: RegisteredChannel['caption_videos'];
  captions?: RegisteredChannel['captions'];
  liveChat?: RegisteredChannel['live_chat'];
  reports?: string;
}

export const set: Handler<SetOptions> = async (scope, options) => {
  const { captions, captionVideos, liveChat, reports } = options;
  const values = {
    ...(captions && { captions }),
    ...(captionVideos && { caption_videos: captionVideos }),
    ...(liveChat && { live_chat: liveChat }),
    ...(reports !== undefined && { report_types: reportTypesIn(reports) }),
  };
  const [skipped, hasValues] = [skippedIn(options), Object.keys(values).length > 0];
  const { db } = await openSession(scope);
  const chosen = await wholeChannels(db, options);
  if (captionVideos === 'all') await confirm(await captionsCost(db, chosen, captions), options);
  const ids = chosen.map((channel) => channel.channel_id);
  if (hasValues) await updateChannels(db, ids, values);
  if (skipped) for (const id of ids) await setSkipped(db, id, skipped, new Date());
  if (skipped?.length)
    scope.say(
      'Rows that are stored already stay. They are no longer refreshed, so `tubewell retention --delete` takes them after 30 days.',
    );
  return listing(await registeredChannels(db, { channels: ids }));
};

export const remove: Handler<Choice> = async (scope, choice) => {
  const { db } = await openSession(scope);
  const chosen = await registeredChannels(db, choice);
  const lines: string[] = [];
  for (const { channel_id, title } of chosen) {
    const hasFollowed = await removeChannel(db, channel_id, new Date());
    const followed = hasFollowed
      ? ', but for the videos that are followed singly. Remove it again to stop those too'
      : '';
    lines.push(
      `${title} is no longer synced${followed}. Its data stays until \`tubewell forget channel ${channel_id}\`.`,
    );
  }
  return {
    value: await registeredChannels(db, { channels: chosen.map(({ channel_id }) => channel_id) }),
    lines,
  };
};
