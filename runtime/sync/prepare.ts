import { type Admission, admitChannels, checkCredentialsForSync } from '../../activities/channels/admit.ts';
import { borrowedGrant } from '../../activities/channels/borrowed-grant.ts';
import type { Context } from '../../activities/context.ts';
import { SetupError } from '../../common/errors.ts';
import { parseRange } from '../../inputs/dates.ts';
import type { Resource } from '../../resources/index.ts';
import { followsAnything, trackedInPart } from '../../warehouse/pipeline/followed.ts';
import { reopenBuckets } from '../../warehouse/pipeline/ledger.ts';
import { readSettings } from '../../warehouse/pipeline/settings.ts';
import type { SyncRequest } from '../../warehouse/pipeline/tables.ts';
import {
  type ChannelOptions,
  type NamedChannels,
  NO_CHANNELS,
  NOTHING_FOLLOWED,
  withLabelled,
} from '../choose-channels.ts';
import { gainLines } from '../label-words.ts';
import type { Scope } from '../scope.ts';
import { admit, scheduleNotice } from './admission.ts';

export interface SyncOptions extends ChannelOptions {
  only?: Resource[] | undefined;
  /** Sleep through a pause for quota. */
  wait?: boolean | undefined;
  strict?: boolean | undefined;
  retry?: boolean | undefined;
  changed?: boolean | undefined;
  /** For `videos sync`. */
  onlyFollowed?: boolean;
  since?: string;
  until?: string;
}

export interface PreparedSync {
  options: SyncOptions;
  request: SyncRequest;
  admission: Admission;
  withFollowed: boolean;
  /** What was named and cannot be read as a channel. */
  unreadable: Error[];
}

/** All that comes before the first run: it checks the credentials, and registers the channels. It needs no Temporal. */
export async function prepareSync(
  { say }: Scope,
  context: Context,
  kind: SyncRequest['kind'],
  named: NamedChannels,
  options: SyncOptions,
): Promise<PreparedSync> {
  const { only, retry, changed = false, onlyFollowed } = options;
  const { db } = context.warehouse;
  const request = {
    kind,
    ...(only && { only }),
    ...(retry && { retry }),
    ...parseRange(options, (await readSettings(db)).time_zone),
  };
  const warning = await checkCredentialsForSync(context);
  if (warning) say(`${warning} Public data is read all the same.`);
  await reopenBuckets(db);
  const references = await withLabelled(db, named, options);
  const admission = onlyFollowed
    ? await admitChannels(context, [])
    : await admit(context, { references, labels: named.labels }, request, changed);
  const isOfAll = kind === 'sync' && references.length === 0 && !only;
  const withFollowed = isOfAll && (await followsAnything(db));
  if (!withFollowed && admission.channelIds.length + admission.waiting.length + admission.problems.length === 0)
    throw new SetupError(onlyFollowed ? NOTHING_FOLLOWED : NO_CHANNELS);

  // PowerShell drops an @handle that is not in quotes, and a backfill of all channels can take days of quota.
  if (kind === 'backfill' && references.length === 0 && admission.channelIds.length > 1)
    say(`No channel was named, so all ${admission.channelIds.length} are backfilled. \`tubewell cancel\` stops that.`);
  for (const { message } of named.problems) say(message);
  const grant = await borrowedGrant(context, [
    ...admission.channelIds,
    ...(withFollowed ? await trackedInPart(db) : []),
  ]);
  for (const line of [...gainLines(admission.labelled), grant, scheduleNotice(admission, only)]) if (line) say(line);
  return { options, request, admission, withFollowed, unreadable: named.problems };
}
