import { SetupError } from '../common/errors.ts';
import { nameOf } from '../common/words.ts';
import { readReferences } from '../inputs/channel-list/cells.ts';
import type { Scope } from '../runtime/scope.ts';
import type { Db } from '../warehouse/database.ts';
import { channelsByReference, type ListedChannel, listChannels } from '../warehouse/pipeline/channels.ts';
import { type ChannelReference, parseChannelReference, referenceKey } from '../youtube/references.ts';

export interface ChannelOptions {
  channels: string[];
  file?: string;
}

export const NO_CHANNELS = 'No channel is registered yet. Run `tubewell sync @handle`.';

export const NOTHING_FOLLOWED = 'No single video is followed. `tubewell videos add` follows videos and playlists.';

/** The channels that a command was given. One that cannot be read is reported, and does not stop the others. */
export async function namedChannels(
  scope: Scope,
  { channels, file }: ChannelOptions,
): Promise<{ references: ChannelReference[]; problems: Error[] }> {
  const given = readReferences(
    channels.flatMap((text) => (/^@.*,/.test(text) ? text.split(',').filter(Boolean) : text)),
  );
  const listed =
    file === undefined ? undefined : await (await import('../inputs/channel-list/index.ts')).readChannelList(file);
  const references = [...given.references, ...(listed?.references ?? [])];
  const problems = [...given.problems, ...(listed?.problems ?? [])];
  if (listed) scope.say(listed.account);
  if (references.length === 0 && problems.length > 0) throw new SetupError(problems.slice(0, 5).join(' '));
  return { references, problems: problems.map((problem) => new SetupError(problem)) };
}

/** Registered channels by id or handle, with no call to YouTube. With none named, all that are tracked. */
export async function registeredChannels(db: Db, names: string[]): Promise<ListedChannel[]> {
  if (names.length === 0) return (await listChannels(db)).filter((channel) => channel.is_tracked);
  const known = await channelsByReference(db);
  const find = (name: string) => {
    const channel = known.get(referenceKey(parseChannelReference(name)));
    if (!channel)
      throw new SetupError(
        `${name} is not a registered channel's id or handle. \`tubewell channels\` lists them, and \`tubewell channels add\` adds one.`,
      );
    return channel;
  };
  return [...new Set(names.map(find))];
}

function refusePartial(channels: ListedChannel[]): ListedChannel[] {
  const partial = channels.find(({ is_partial }) => is_partial);
  if (!partial) return channels;
  throw new SetupError(
    `Only single videos of ${nameOf(partial)} are stored, and this is for whole channels. \`tubewell videos list\` shows those videos, and \`tubewell sync ${partial.channel_id}\` loads the whole channel.`,
  );
}

/** Registered channels, without the channels of which only single videos are followed. To name one is an error. */
export async function wholeChannels(db: Db, names: string[]): Promise<ListedChannel[]> {
  const channels = await registeredChannels(db, names);
  return names.length > 0 ? refusePartial(channels) : channels.filter(({ is_partial }) => !is_partial);
}

export async function channelIdOf(db: Db, name: string): Promise<string> {
  const reference = parseChannelReference(name);
  return reference.kind === 'id' ? reference.value : ((await registeredChannels(db, [name]))[0]?.channel_id ?? '');
}
