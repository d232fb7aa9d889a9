import { withYouTube } from '../../activities/channels/resolve.ts';
import { type Planner, perform, writableChannel } from '../../owner/writes/action.ts';
import { closePoll } from '../../owner/writes/poll.ts';
import { type StreamOptions, updateStream } from '../../owner/writes/stream.ts';
import { setWatermark, unsetWatermark, type WatermarkOptions } from '../../owner/writes/watermark.ts';
import { channelIdOf } from '../../runtime/choose-channels.ts';
import { openContext } from '../../runtime/context.ts';
import { openSession } from '../../runtime/session.ts';
import { methodOf } from '../../youtube/methods.ts';
import type { Handler } from '../run.ts';
import { type Consent, confirm } from '../terminal.ts';

/** Every write goes the same way: check, show, ask, do. */
const acting =
  <Options>(
    prepare: (options: Options) => Planner | Promise<Planner>,
  ): Handler<Options & Consent & { channel?: string }> =>
  async (scope, options) => {
    const planner = await prepare(options);
    const session = await openSession(scope);
    const context = await openContext(session);
    const named = options.channel && (await channelIdOf(session.db, options.channel));
    const channelId = await writableChannel(context, named);
    const action = await withYouTube(context, channelId, (youtube) => planner(youtube, channelId, context));
    const { method, description } = action;
    const value = { channel_id: channelId, method, description, units: methodOf(method).cost };
    const told = [description, `It costs ${value.units} units.`];
    if (options.dryRun) return { value: { ...value, done: false }, lines: [...told, 'Nothing was changed.'] };
    await confirm(told, options);
    const details = await perform(context, channelId, action);
    return { value: { ...value, done: true, details }, lines: ['Done.', ...details] };
  };

export const set = acting<WatermarkOptions>(setWatermark);
export const unset = acting<object>(() => unsetWatermark);
export const update = acting<StreamOptions>(updateStream);
export const close = acting<{ poll: string }>(({ poll }) => closePoll(poll));
