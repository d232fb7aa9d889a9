import pLimit from 'p-limit';
import { checkCredentials } from '../../activities/channels/admit.ts';
import { borrowedGrant } from '../../activities/channels/borrowed-grant.ts';
import { estimateFirstLoad, estimateQueries } from '../../activities/channels/estimate.ts';
import { resolveChannels, withYouTube } from '../../activities/channels/resolve.ts';
import { messageOf } from '../../common/errors.ts';
import { distinctBy } from '../../common/lists.ts';
import { counted, figure, nameOf, span } from '../../common/words.ts';
import { type ChannelOptions, namedChannels, withLabelled } from '../../runtime/choose-channels.ts';
import { openContext } from '../../runtime/context.ts';
import type { Planned } from '../../runtime/daily-cost.ts';
import { openSession } from '../../runtime/session.ts';
import type { Db } from '../../warehouse/database.ts';
import { balanceOf } from '../../warehouse/pipeline/ledger.ts';
import { DEFAULT_CADENCE, listSchedules, lookOutToJoin } from '../../warehouse/pipeline/schedules.ts';
import { channelSizes } from '../../warehouse/pipeline/sizes.ts';
import { QuotaSpent } from '../../youtube/errors.ts';
import { dailyCost } from '../cost-lines.ts';
import { showUnderstood } from '../dry-run.ts';
import { EXIT, exitCodeOf, type Handler } from '../run.ts';
import { table } from '../table.ts';

/** The sync schedule that each of these channels has or would get, and the other schedules that run. */
async function schedulesWith(db: Db, channels: { channel_id: string }[]) {
  const [stored, joined] = [await listSchedules(db), await lookOutToJoin(db)];
  const usual = { kind: 'sync', ...(joined ?? DEFAULT_CADENCE), is_changed_only: joined !== undefined } as const;
  const own = channels.map(
    ({ channel_id }): Planned =>
      stored.find((each) => each.kind === 'sync' && each.channel_id === channel_id) ?? { ...usual, channel_id },
  );
  return { own, others: stored.filter((each) => !each.is_paused && !own.includes(each)) };
}

function describeSchedules(schedules: Planned[]): string {
  const [only, other] = new Set(
    schedules.map(
      ({ every_seconds, cron, is_changed_only }) =>
        `${is_changed_only ? 'the look-out' : 'a sync'} runs ${every_seconds ? `every ${span(every_seconds)}` : `at "${cron}"`}`,
    ),
  );
  return only && !other ? only : 'each channel is synced on its schedule';
}

export const plan: Handler<ChannelOptions> = async (scope, options) => {
  if (options.dryRun) return showUnderstood(scope, options);
  const named = await namedChannels(scope, options);
  const context = await openContext(await openSession(scope));
  await checkCredentials(context);
  const resolution = await resolveChannels(context, await withLabelled(context.warehouse.db, named, options));
  const errors: unknown[] = [...named.problems, ...resolution.problems.map(({ error }) => error)];
  if (resolution.resumeAt) errors.push(new QuotaSpent(resolution.resumeAt));

  const { db } = context.warehouse;
  const known = await channelSizes(db);
  const skippedBy = (channelId: string) => known.find(({ channel_id }) => channel_id === channelId)?.skipped ?? [];
  const distinct = distinctBy(resolution.channels, (channel) => channel.channel_id);
  const estimates = await withYouTube(context, undefined, (youtube) =>
    pLimit(4).map(distinct, async (channel) => {
      const estimate = await estimateFirstLoad(youtube, channel, skippedBy(channel.channel_id)).catch(
        (error: unknown) => void errors.push(error),
      );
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
  const grant = await borrowedGrant(
    context,
    channels.map(({ channel_id }) => channel_id),
  );
  if (grant) scope.say(grant);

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
  const sizes = channels.map((each) => ({
    ...each,
    skipped: skippedBy(each.channel_id),
    is_partial: false,
    is_owned: each.analytics_queries !== null,
  }));
  const { own, others } = await schedulesWith(db, sizes);
  const daily = dailyCost(own, others, [...known, ...sizes], budget);
  return {
    value: { channels, units, days, units_left_today: left, daily: daily.value },
    lines: [
      ...table(['channel', 'videos', 'comments', 'playlists', 'units'], rows),
      '',
      `A first load costs about ${counted(units, 'unit')}. ${outlook}`,
      `Then ${describeSchedules(own)}. ${daily.line}`,
      ...(daily.warning ? [daily.warning] : []),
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
