import { SetupError } from '../common/errors.ts';
import { labelKey } from '../common/labels.ts';
import { distinctBy } from '../common/lists.ts';
import { nameOf } from '../common/words.ts';
import { readReferences } from '../inputs/channel-list/cells.ts';
import type { ListChoice } from '../inputs/channel-list/list.ts';
import type { Db } from '../warehouse/database.ts';
import { channelsByReference, type ListedChannel, listChannels } from '../warehouse/pipeline/channels.ts';
import { channelsLabelled, type Label, type ListedLabel, listLabels } from '../warehouse/pipeline/labels.ts';
import { type ChannelReference, parseChannelReference, referenceKey } from '../youtube/references.ts';
import type { Scope } from './scope.ts';

/** Channels by id or handle, and those of some labels. */
export interface Choice {
  channels: readonly string[];
  label?: readonly string[] | undefined;
}

export interface ChannelOptions extends Choice, ListChoice {
  file?: string | undefined;
  dryRun?: boolean | undefined;
}

export interface NamedChannels {
  references: ChannelReference[];
  problems: Error[];
  /** What the list's column of labels says. */
  labels: ListedLabel[];
  /** The line of each reference that is in the list, by its key. */
  lines?: Map<string, number> | undefined;
}

export const ALL_CHANNELS: Choice = { channels: [] };

export const choosesAny = ({ channels, label = [] }: Choice): boolean => channels.length + label.length > 0;

export const NO_CHANNELS =
  'No channel is registered yet. `tubewell init` sets one up, and so does `tubewell sync "@handle"`.';

export const NAME_A_CHANNEL = 'Name a channel, give a list with --file, or choose channels with --label.';

export const NOTHING_FOLLOWED = 'No single video is followed. `tubewell videos add` follows videos and playlists.';

/** The channels that a command was given. One that cannot be read is reported, and does not stop the others. */
export async function namedChannels(scope: Scope, options: ChannelOptions): Promise<NamedChannels> {
  const { channels, file, column, sheet, labelColumn } = options;
  for (const [flag, value] of Object.entries({ '--label-column': labelColumn, '--column': column, '--sheet': sheet }))
    if (value !== undefined && file === undefined)
      throw new SetupError(`${flag} names a part of a list, so give that list with --file.`);
  const given = readReferences(
    channels.flatMap((text) => (/^@.*,/.test(text) ? text.split(',').filter(Boolean) : text)),
  );
  const listed =
    file === undefined
      ? undefined
      : await (await import('../inputs/channel-list/index.ts')).readChannelList(file, options);
  const references = [...given.references, ...(listed?.references ?? [])];
  const problems = [...given.problems, ...(listed?.problems ?? [])];
  if (listed) scope.say(listed.account);
  if (references.length === 0 && problems.length > 0) throw new SetupError(problems.slice(0, 5).join(' '));
  return {
    references,
    problems: problems.map((problem) => new SetupError(problem)),
    labels: listed?.labels ?? [],
    lines: listed?.lines,
  };
}

export async function knownLabels(db: Db, names: readonly string[]): Promise<Label[]> {
  const labels = await listLabels(db);
  return names.map((name) => {
    const found = labels.find(({ label }) => labelKey(label) === labelKey(name));
    if (found) return found;
    throw new SetupError(
      `There is no label "${name}". \`tubewell label list\` shows the labels, and \`tubewell label add "${name}" "@handle"\` makes it.`,
    );
  });
}

type Test = (channel: ListedChannel) => boolean;

const isTracked: Test = ({ is_tracked }) => is_tracked;
export const isSyncedWhole: Test = ({ is_tracked, is_partial }) => is_tracked && !is_partial;

function whyNone({ channels, waiting }: Label): string {
  if (channels > 0) return 'Its channels were removed, or only single videos of them are followed';
  return waiting > 0
    ? 'Its channels are still to be looked up, by the next `tubewell sync` that has quota'
    : 'Only videos have it';
}

/** The channels of these labels that pass a test. A label that has none is an error, since no channel would mean all of them. */
export async function labelledChannels(
  db: Db,
  names: readonly string[] = [],
  isWanted = isTracked,
): Promise<ListedChannel[]> {
  if (names.length === 0) return [];
  const candidates = (await listChannels(db)).filter(isWanted);
  const chosen = new Set<ListedChannel>();
  for (const known of await knownLabels(db, names)) {
    const { label } = known;
    const ids = new Set(await channelsLabelled(db, [label]));
    const found = candidates.filter(({ channel_id }) => ids.has(channel_id));
    if (found.length === 0)
      throw new SetupError(
        `The label "${label}" chooses no channel. ${whyNone(known)}. \`tubewell label add "${label}" "@handle"\` gives it to a channel.`,
      );
    for (const channel of found) chosen.add(channel);
  }
  return [...chosen];
}

/** Adds the labels' channels to those that were named. */
export async function withLabelled(
  db: Db,
  named: NamedChannels,
  { label }: Choice,
  isWanted = isSyncedWhole,
): Promise<ChannelReference[]> {
  const labelled = await labelledChannels(db, label, isWanted);
  return [...named.references, ...labelled.map(({ channel_id }) => ({ kind: 'id' as const, value: channel_id }))];
}

/** Registered channels by id or handle, with no call to YouTube. With none named, all that are tracked. */
export async function registeredChannels(db: Db, choice: Choice, isWanted = isTracked): Promise<ListedChannel[]> {
  if (!choosesAny(choice)) return (await listChannels(db)).filter(isWanted);
  const known = await channelsByReference(db);
  const find = (name: string) => {
    const channel = known.get(referenceKey(parseChannelReference(name)));
    if (!channel)
      throw new SetupError(
        `${name} is not a registered channel's id or handle. \`tubewell channels\` lists them, and \`tubewell channels add "${name}"\` adds it.`,
      );
    return channel;
  };
  const chosen = [...choice.channels.map(find), ...(await labelledChannels(db, choice.label, isWanted))];
  return distinctBy(chosen, ({ channel_id }) => channel_id);
}

function refusePartial(channels: ListedChannel[]): ListedChannel[] {
  const partial = channels.find(({ is_partial }) => is_partial);
  if (!partial) return channels;
  throw new SetupError(
    `Only single videos of ${nameOf(partial)} are stored, and this is for whole channels. \`tubewell videos list\` shows those videos, and \`tubewell sync ${partial.channel_id}\` loads the whole channel.`,
  );
}

/** Registered channels, without the channels of which only single videos are followed. To name one is an error. */
export const wholeChannels = async (db: Db, choice: Choice): Promise<ListedChannel[]> =>
  refusePartial(await registeredChannels(db, choice, isSyncedWhole));

export async function channelIdOf(db: Db, name: string): Promise<string> {
  const reference = parseChannelReference(name);
  return reference.kind === 'id'
    ? reference.value
    : ((await registeredChannels(db, { channels: [name] }))[0]?.channel_id ?? '');
}
