// Which channels a sync is for.

import { type Admission, admitChannels } from '../../activities/channels/admit.ts';
import type { Context } from '../../activities/context.ts';
import { counted, moment } from '../../common/words.ts';
import { RESOURCES, type Resource } from '../../resources/index.ts';
import { pendingChannels } from '../../warehouse/pipeline/channels.ts';
import type { SyncRequest } from '../../warehouse/pipeline/tables.ts';
import { ALL_CHANNELS, type NamedChannels, wholeChannels } from '../choose-channels.ts';
import { waitUntil } from '../follow.ts';
import { gainLines } from '../label-words.ts';
import { outlasting } from '../outage.ts';
import type { Scope } from '../scope.ts';

/** With no channel named: all that are tracked, and those that are waiting to be looked up. */
export async function admit(
  context: Context,
  { references, labels }: Pick<NamedChannels, 'references' | 'labels'>,
  { kind, only }: SyncRequest,
  isChangedOnly: boolean,
) {
  // A sync is cheap and reads the channel anyway, which shows for nothing whether it still has its handle.
  const checksHandles = kind === 'sync' && (only?.includes('channel') ?? true);
  if (references.length > 0) return admitChannels(context, references, { checksHandles, isChangedOnly, labels });
  const admission = await admitChannels(context, await pendingChannels(context.warehouse.db), { isChangedOnly });
  const tracked = await wholeChannels(context.warehouse.db, ALL_CHANNELS);
  return { ...admission, channelIds: tracked.map((channel) => channel.channel_id) };
}

export const joined = (earlier: Admission, later: Admission): Admission => ({
  ...later,
  channelIds: [...new Set([...earlier.channelIds, ...later.channelIds])],
  scheduled: [...earlier.scheduled, ...later.scheduled],
  assumed: [...earlier.assumed, ...later.assumed],
  problems: [...earlier.problems, ...later.problems],
});

/** For `--wait`: sleeps until every channel has been looked up. */
export async function admitTheRest(
  scope: Scope,
  context: Context,
  earlier: Admission,
  isChangedOnly: boolean,
): Promise<Admission> {
  if (!earlier.resumeAt) return earlier;
  scope.say(
    `No unit is left to look up ${counted(earlier.waiting.length, 'channel')}. Waiting until ${moment(earlier.resumeAt)}.`,
  );
  await waitUntil(earlier.resumeAt, scope.signal);
  const next = await outlasting(scope, () => admitChannels(context, earlier.waiting, { isChangedOnly }));
  for (const line of gainLines(next.labelled)) scope.say(line);
  return joined(earlier, await admitTheRest(scope, context, next, isChangedOnly));
}

/** `--only` is for one run, but a new channel's schedule is for all of it. */
export function scheduleNotice({ scheduled }: Admission, only: Resource[] | undefined): string | undefined {
  const others = RESOURCES.filter((resource) => resource !== 'channel' && only && !only.includes(resource));
  if (scheduled.length === 0 || others.length === 0) return undefined;
  const which = scheduled.length === 1 ? 'The channel is' : `${counted(scheduled.length, 'channel')} are`;
  const skip = others.join(',');
  const cure =
    scheduled.length <= 3
      ? `\`tubewell channels set ${scheduled.join(' ')} --skip ${skip}\``
      : `\`tubewell channels add --file list.csv --skip ${skip}\` with a list of them`;
  return `--only holds for this run alone. ${which} now registered and scheduled, so \`tubewell up\` and later syncs load everything. To leave the rest out for good, run ${cure}.`;
}
