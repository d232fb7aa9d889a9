import { userInfo } from 'node:os';
import { withYouTube } from '../../activities/channels/resolve.ts';
import type { Context } from '../../activities/context.ts';
import { messageOf, SetupError } from '../../common/errors.ts';
import { allows, featuresOf } from '../../resources/scopes.ts';
import { listGrants } from '../../warehouse/credentials/grants.ts';
import { auditAction } from '../../warehouse/pipeline/actions.ts';
import type { CallOptions, Params, YouTube } from '../../youtube/client.ts';
import { hasRemedy } from '../../youtube/errors.ts';
import type { MethodName } from '../../youtube/methods.ts';

/** A write to YouTube, worked out and not yet made. */
export interface Action {
  method: MethodName;
  description: string;
  params: Params;
  body?: CallOptions['body'];
  /** What each documented refusal means, by its reason. */
  cures: Record<string, string>;
  /** Stores what YouTube answered, and returns what there is to tell. */
  record?(answer: string): Promise<string[]>;
}

export type Planner = (youtube: YouTube, channelId: string, context: Context) => Promise<Action>;

const NEEDS_WRITE =
  'Writing to YouTube needs a grant that was made for it. Run `tubewell auth login --features write`.';

/** The channel to act on: the one named, or the only one with a grant. It must have granted writing on purpose. */
export function writableChannel(context: Context, named: string | undefined): Promise<string> {
  const { owners, warehouse } = context;
  return withYouTube(context, undefined, async ({ payer }) => {
    const granted = (await listGrants(warehouse.db)).map((grant) => grant.channel_id);
    const candidates = new Set(named ? [named] : [...granted, await owners.environmentChannel(payer)]);
    const [channelId, ...others] = [...candidates].filter((id) => id !== undefined);
    if (others.length > 0) throw new SetupError('Several channels have a grant. Say which with --channel.');
    const owner = channelId === undefined ? undefined : await owners.find(channelId, payer);
    const scopes = (await owner?.scopes()) ?? [];
    // The scope for reading comments can write too, but nobody who granted it through Tubewell meant that.
    const mayWrite = owner === owners.environment ? allows(scopes, 'write') : featuresOf(scopes).includes('write');
    if (!channelId || !mayWrite) throw new SetupError(NEEDS_WRITE);
    return channelId;
  });
}

function requester(): string {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return `uid ${process.getuid?.()}`;
  }
}

/** Makes the write once, with no retry, and leaves an audit row whatever happens. */
export async function perform(context: Context, channelId: string, action: Action): Promise<string[]> {
  const { db } = context.warehouse;
  const { method, description, params, body, cures } = action;
  const requested = { requested_by: requester(), requested_at: context.now() };
  const note = await auditAction(db, { channel_id: channelId, method, description, ...requested });

  const answer = await withYouTube(context, channelId, (youtube) =>
    youtube.call(method, params, (text) => text, { asOwner: true, once: true, ...(body && { body }) }),
  ).catch(async (error: unknown) => {
    const isUnsure = hasRemedy(error, 'retry');
    const cure =
      hasRemedy(error, 'skip', 'retry') && Object.hasOwn(cures, error.reason) ? cures[error.reason] : undefined;
    const message =
      cure ??
      `${messageOf(error)}${isUnsure ? ' It may or may not have been done: look on YouTube before you try again.' : ''}`;
    await note(isUnsure && !cure ? 'started' : 'failed', message);
    throw cure || isUnsure ? new Error(message) : error;
  });
  await note('done', null);
  return (await action.record?.(answer)) ?? [];
}
