import { SetupError } from '../../common/errors.ts';
import { listGrants } from '../../warehouse/credentials/grants.ts';
import type { Db } from '../../warehouse/database.ts';
import { channelsByReference, registerChannel, replacePending } from '../../warehouse/pipeline/channels.ts';
import { type Gain, type ListedLabel, settleLabels } from '../../warehouse/pipeline/labels.ts';
import { isWorkerRunning } from '../../warehouse/pipeline/schedules.ts';
import { noteStartError } from '../../warehouse/pipeline/settings.ts';
import { isGrantTrouble } from '../../youtube/oauth.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import type { Context } from '../context.ts';
import { NO_CREDENTIALS } from './owners.ts';
import { type Resolution, resolveChannels } from './resolve.ts';

export interface Admission extends Omit<Resolution, 'channels' | 'found'> {
  channelIds: string[];
  /** Those that have just been given a schedule. */
  scheduled: string[];
  /** The labels that a list has just given. */
  labelled: Gain[];
  /** Those that were not looked up. */
  assumed: { reference: ChannelReference; channelId: string }[];
}

/** Fails at once if nothing could be read. Returns a warning if only the owner's part cannot. */
export async function checkCredentials({ google, owners, warehouse }: Context): Promise<string | undefined> {
  const refusal = await owners.environment?.scopes().then(
    () => undefined,
    (error: unknown) => (isGrantTrouble(error) ? error.message : undefined),
  );
  const canRead = google.apiKey || (owners.environment && !refusal) || (await listGrants(warehouse.db)).length > 0;
  if (!canRead) throw new SetupError(refusal ?? NO_CREDENTIALS);
  return refusal;
}

/** The same for a sync, which may run with nobody to read its error. A worker that is running has credentials of its own. */
export async function checkCredentialsForSync(context: Context): Promise<string | undefined> {
  const { db } = context.warehouse;
  try {
    const warning = await checkCredentials(context);
    await noteStartError(db, null, context.now());
    return warning;
  } catch (error) {
    if (error instanceof SetupError && !(await isWorkerRunning(db)))
      await noteStartError(db, error.message, context.now());
    throw error;
  }
}

/** A handle that nobody has still names the tracked channel that had it, so that syncs go on asking whether that one is gone. */
async function withLastHolders(db: Db, problems: Resolution['problems']) {
  const known = problems.length > 0 ? await channelsByReference(db) : undefined;
  const holderOf = ({ reference, error }: Resolution['problems'][number]) => {
    const channel = known?.get(referenceKey(reference));
    return error instanceof SetupError && channel?.is_tracked && !channel.is_partial ? [channel.channel_id] : [];
  };
  return { holders: problems.flatMap(holderOf), problems: problems.filter((each) => holderOf(each).length === 0) };
}

/**
 * Registers channels. A tracked id costs no look-up, and those for which no unit is left wait in Postgres. A handle can
 * pass to another channel, so a stored one is looked up too, unless the caller `checksHandles` afterwards or no unit is left.
 */
export async function admitChannels(
  context: Context,
  references: ChannelReference[],
  { checksHandles = false, isChangedOnly = false, labels = [] as ListedLabel[] } = {},
): Promise<Admission> {
  const { db } = context.warehouse;
  const known = await channelsByReference(db, { isCurrent: true });
  const trackedId = (reference: ChannelReference) => {
    const channel = known.get(referenceKey(reference));
    return channel?.is_tracked && !channel.is_partial ? channel.channel_id : undefined;
  };
  const isTrusted = (each: ChannelReference) => trackedId(each) && (checksHandles || each.kind !== 'handle');
  const unknown = references.filter((each) => !isTrusted(each));
  const { channels, found, ...rest } = await resolveChannels(context, unknown);
  const scheduled: string[] = [];
  for (const channel of channels)
    if (await registerChannel(db, channel, context.now(), isChangedOnly)) scheduled.push(channel.channel_id);
  const waiting = rest.waiting.filter((each) => !trackedId(each));
  await replacePending(db, references, waiting);
  const assumed = [...references.filter(isTrusted), ...rest.waiting].flatMap((reference) => {
    const channelId = trackedId(reference);
    return channelId ? { reference, channelId } : [];
  });
  const labelled = await settleLabels(db, labels, [...found, ...assumed, ...rest.problems]);
  const { holders, problems } = await withLastHolders(db, rest.problems);
  const channelIds = [
    ...new Set([...assumed.map((each) => each.channelId), ...channels.map((each) => each.channel_id), ...holders]),
  ];
  return {
    channelIds,
    scheduled,
    labelled,
    assumed,
    problems,
    waiting,
    resumeAt: waiting.length > 0 ? rest.resumeAt : undefined,
  };
}

/** The handles that were taken on trust, and that their channels, now read again, turn out to have lost. */
export async function movedHandles({ warehouse }: Context, { assumed }: Admission): Promise<ChannelReference[]> {
  const known = await channelsByReference(warehouse.db, { isCurrent: true });
  const moved = assumed.filter(
    ({ reference, channelId }) => known.get(referenceKey(reference))?.channel_id !== channelId,
  );
  return moved.map(({ reference }) => reference).filter(({ kind }) => kind === 'handle');
}
