// What the views of counts and videos should say, worked out from the sandbox's model.

import { sumOf } from '../../../common/lists.ts';
import { addDays, DAY, HOUR } from '../../../common/time.ts';
import { commentCountOf, isShown, isThreadShown } from '../../../sandbox/model.ts';
import { contentTypeOf } from '../../../sandbox/watching.ts';
import { between, groups, local, localDay, median, midnight, ratio } from './sums.ts';

const formatOf = ({ live, seconds }) => (live ? 'live' : seconds <= 180 ? 'possible_short' : 'long');
const watchable = ({ channel }) => channel.videos.filter((video) => isShown(video) && !video.privacy);
const observationsOf = (seen, id) =>
  seen.filter(({ videos }) => videos.has(id)).map(({ at, videos }) => ({ at, ...videos.get(id) }));
const REDEFINED = [Date.parse('2026-08-24T07:00Z'), Date.parse('2026-08-25T07:00Z')];
const spansRedefinition = (from, until) => from < REDEFINED[1] && until >= REDEFINED[0];

/** Between two equal readings a count is known throughout. Between others, only if they are close. */
function viewsAt(seen, id, time) {
  const points = observationsOf(seen, id).map(({ at, views }) => ({ at, value: views }));
  const found = between(points, time);
  return found && (found.gap <= 36 * HOUR || found.isHeld) ? Math.round(found.value) : null;
}

export function channel_daily({ seen }) {
  const counts = {
    views: seen.map(({ at, videos }) => ({
      at,
      value: sumOf([...videos.values()], ({ views }) => views),
    })),
    subscribers: seen.map(({ at, subscribers }) => ({ at, value: subscribers - (subscribers % 100) })),
  };
  const countAt = (points, time, days) => {
    const found = between(points, time);
    return found && (found.gap <= (days + 1) * DAY || found.nearest <= (days * DAY) / 10) ? found.value : null;
  };
  return groups(seen, ({ at }) => localDay(at)).map(([day, syncs]) => {
    const [start, next, last] = [midnight(day), midnight(addDays(day, 1)), syncs.at(-1).at];
    const end = countAt(counts.views, next, 1) === null ? last : next;
    const gains = Object.entries(counts).flatMap(([name, points]) =>
      [1, 7, 30].map((days) => {
        const before = countAt(points, end - days * DAY, days);
        return [`${name}_gained_${days}d`, before === null ? null : between(points, end).value - before];
      }),
    );
    return {
      day,
      view_count: between(counts.views, last).value,
      subscriber_count: between(counts.subscribers, last).value,
      is_view_redefinition: spansRedefinition(start, next),
      ...Object.fromEntries(gains),
    };
  });
}

export const video_daily = ({ seen, channel }) =>
  channel.videos.flatMap(({ id }) =>
    groups(observationsOf(seen, id), ({ at }) => localDay(at))
      .map(([day, readings]) => ({ day, ...readings.at(-1) }))
      .map(({ day, at, views, likes }, index, { [index - 1]: before }) => ({
        video_id: id,
        day,
        view_count: views,
        views_gained: before ? views - before.views : null,
        likes_gained: before && likes !== null ? likes - before.likes : null,
        views_per_day: before ? ((views - before.views) * DAY) / (at - before.at) : null,
        spans_view_redefinition: Boolean(before) && spansRedefinition(before.at, at),
      })),
  );

export const video_at_age = ({ seen, channel }) =>
  channel.videos.filter(isShown).map(({ id, publishedAt }) => ({
    video_id: id,
    views_at_1_day: viewsAt(seen, id, publishedAt + DAY),
    views_at_7_days: viewsAt(seen, id, publishedAt + 7 * DAY),
    views_at_28_days: viewsAt(seen, id, publishedAt + 28 * DAY),
    view_definition: publishedAt < REDEFINED[0] ? 1 : 2,
  }));

export const title_changes = ({ seen, channel }) =>
  channel.videos.flatMap(({ id }) =>
    observationsOf(seen, id).flatMap(({ at, title, views }, index, { [index - 1]: before }) => {
      if (!before || before.title === title) return [];
      const [earlier, later] = [at - DAY, at + DAY].map((time) => viewsAt(seen, id, time));
      return {
        video_id: id,
        new_title: title,
        old_title: before.title,
        views_day_before: earlier === null ? null : views - earlier,
        views_day_after: later === null ? null : later - views,
      };
    }),
  );

export const video_performance = (world) =>
  world.channel.videos.filter(isShown).map((video) => {
    const peers = watchable(world).filter((peer) => formatOf(peer) === formatOf(video));
    const place = peers.indexOf(video);
    const neighbours = peers.filter((peer, index) => place >= 0 && peer !== video && Math.abs(index - place) <= 5);
    const isWatchedYet = video.publishedAt < world.now() - 5 * DAY;
    return {
      video_id: video.id,
      format: formatOf(video),
      like_rate: ratio(video.likes, video.views),
      engagement_rate: video.likes === null ? null : ratio(video.likes + commentCountOf(video), video.views),
      views_vs_median: ratio(video.views, median(neighbours.map(({ views }) => views))),
      ...(isWatchedYet && { is_short: contentTypeOf(video) === 'shorts' }),
    };
  });

export const publishing_cadence = (world) =>
  groups(watchable(world), ({ publishedAt }) => local(publishedAt).toFormat('c H')).map(([, videos]) => ({
    weekday: local(videos[0].publishedAt).weekday,
    hour: local(videos[0].publishedAt).hour,
    videos: videos.length,
    median_views: median(videos.map(({ views }) => views)),
  }));

export const channel_comparison = (world) =>
  groups(watchable(world), formatOf).map(([format, videos]) => {
    const recent = videos.filter(({ publishedAt }) => publishedAt > world.now() - 90 * DAY);
    const liked = recent.filter(({ likes }) => likes !== null);
    const per = (some, amountOf) =>
      ratio(
        sumOf(some, amountOf),
        sumOf(some, ({ views }) => views),
      );
    const threads = recent.flatMap((video) => video.threads).filter(isThreadShown);
    const isOwners = (reply) => isShown(reply) && reply.author.id === world.channel.id;
    return {
      format,
      videos: videos.length,
      videos_90d: recent.length,
      median_views: median(videos.map(({ views }) => views)),
      median_views_90d: median(recent.map(({ views }) => views)),
      like_rate_90d: per(liked, ({ likes }) => likes),
      comment_rate_90d: per(recent, commentCountOf),
      engagement_rate_90d: per(liked, (video) => video.likes + commentCountOf(video)),
      reply_rate_90d: ratio(threads.filter(({ replies }) => replies.some(isOwners)).length, threads.length),
    };
  });

export const channel_page = ({ channel }) =>
  channel.sections.map(({ playlistIds = [] }, position) => ({
    position,
    featured_title: channel.playlists.find(({ id }) => id === playlistIds[0])?.title ?? null,
  }));

export const quota_daily = ({ sandbox }) =>
  [...sandbox.charged].map(([key, units]) => ({ day: key.split(' ')[0], bucket: key.split(' ')[1], units }));
quota_daily.from =
  '(select day, bucket, sum(units) as units from reporting.quota_daily group by 1, 2 having sum(units) > 0) as days';
