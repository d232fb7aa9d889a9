import pLimit from 'p-limit';
import { checkCredentials } from '../../activities/channels/admit.ts';
import { estimateFirstLoad, estimateQueries } from '../../activities/channels/estimate.ts';
import { resolveChannels, withYouTube } from '../../activities/channels/resolve.ts';
import { messageOf, SetupError } from '../../common/errors.ts';
import { distinctBy } from '../../common/lists.ts';
import { counted, figure, nameOf } from '../../common/words.ts';
import { openContext } from '../../runtime/context.ts';
import { openSession } from '../../runtime/session.ts';
import { balanceOf } from '../../warehouse/pipeline/ledger.ts';
import { QuotaSpent } from '../../youtube/errors.ts';
import { type ChannelOptions, namedChannels } from '../choose-channels.ts';
import { EXIT, exitCodeOf, type Handler } from '../run.ts';
import { table } from '../table.ts';

export const plan: Handler<ChannelOptions> = async (scope, options) => {
  const named = await namedChannels(scope, options);
  if (named.references.length === 0) throw new SetupError('Name a channel, or give a list with --file.');
  const context = await openContext(await openSession(scope));
  await checkCredentials(context);
  const resolution = await resolveChannels(context, named.references);
  const errors: unknown[] = [...named.problems, ...resolution.problems.map(({ error }) => error)];
  if (resolution.resumeAt) errors.push(new QuotaSpent(resolution.resumeAt));

  const distinct = distinctBy(resolution.channels, (channel) => channel.channel_id);
  const estimates = await withYouTube(context, undefined, (youtube) =>
    pLimit(4).map(distinct, async (channel) => {
      const estimate = await estimateFirstLoad(youtube, channel).catch((error: unknown) => void errors.push(error));
      if (!estimate) return [];
      const { channel_id, title } = channel;
      const mayOwn = await context.owners.mayOwn(context.warehouse.db, channel_id);
      const analytics_queries = mayOwn ? estimateQueries(estimate.videos, channel, context.now()) : null;
      return [{ channel_id, title, ...estimate, analytics_queries }];
    }),
  );
  const channels = estimates.flat();
  if (channels.length === 0) throw errors[0];
  for (const message of new Set(errors.map(messageOf))) scope.say(message);

  const { budget, left } = await balanceOf(context.warehouse.db, 'shared', context.now());
  const units = channels.reduce((sum, channel) => sum + channel.units.total, 0);
  const days = units <= left ? 1 : budget > 0 ? 1 + Math.ceil((units - left) / budget) : null;
  const rows = channels.map((each) => [
    each.title,
    ...[each.videos, each.comments, each.playlists, each.units.total].map(figure),
  ]);
  const outlook =
    days === 1
      ? `That fits in the ${figure(left)} left today.`
      : days
        ? `That takes ${days} quota days, today included, at ${figure(budget)} a day.`
        : 'The budget is 0.';
  return {
    value: { channels, units, days, units_left_today: left },
    lines: [
      ...table(['channel', 'videos', 'comments', 'playlists', 'units'], rows),
      '',
      `A first load costs about ${counted(units, 'unit')}. ${outlook}`,
      ...channels.flatMap(({ analytics_queries: queries, ...channel }) =>
        queries
          ? `With its owner's grant, the past of ${nameOf(channel)} takes about ${figure(queries)} queries of the Analytics API, which has a bucket of its own.`
          : [],
      ),
      'Comments are scaled up from the newest 50 videos and 400 threads, so take their part as rough.',
    ],
    exitCode: errors.length > 0 ? exitCodeOf(errors[0]) : EXIT.done,
  };
};
