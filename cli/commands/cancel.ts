import { counted, nameOf } from '../../common/words.ts';
import { type Choice, registeredChannels } from '../../runtime/choose-channels.ts';
import { openSession } from '../../runtime/session.ts';
import { cancelRun, type ListedChannel } from '../../warehouse/pipeline/channels.ts';
import type { Handler } from '../run.ts';

const MOST_NAMED = 10;

export const cancel: Handler<Choice> = async (scope, choice) => {
  const { db } = await openSession(scope);
  const cancelled: ListedChannel[] = [];
  for (const channel of await registeredChannels(db, choice))
    if (await cancelRun(db, channel.channel_id, new Date())) cancelled.push(channel);
  const value = cancelled.map(({ channel_id, title }) => ({ channel_id, title }));
  if (cancelled.length === 0) return { value, lines: ['No run was under way.'] };
  const which = cancelled.length > MOST_NAMED ? counted(cancelled.length, 'channel') : cancelled.map(nameOf).join(', ');
  return {
    value,
    lines: [
      `Cancelled the work on ${which}. Its place is kept.`,
      'The next sync goes on from there, and so does a scheduled one. `tubewell schedule pause` holds those back.',
    ],
  };
};
