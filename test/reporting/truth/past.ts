// What the views of an owner's months, launches and breakdowns should say, worked out from the sandbox's viewing.

import { DateTime } from 'luxon';
import { addDays, daysIn, lastOfMonth, MINUTE } from '../../../common/time.ts';
import { PLAYLIST_SHARE, suggestersOf } from '../../../sandbox/analytics-reports.ts';
import {
  AD_SHARES,
  LOCATION_SHARES,
  SHARING_SHARES,
  SITE_SHARES,
  SUBSCRIBED_SHARES,
} from '../../../sandbox/audience.ts';
import { viewersAt } from '../../../sandbox/live-stream.ts';
import { isShown } from '../../../sandbox/model.ts';
import { contentTypeOf, dayOf, startOf } from '../../../sandbox/watching.ts';
import { factsOf } from '../../support/mirror.ts';
import { bestFactsOf, linesOf, paidOf, rpmOf } from './facts.ts';
import { groups, median, monthOf, partsOf, ratio, total } from './sums.ts';

const byDay = ({ day }) => day;
const lastPaidDay = (world) => addDays(dayOf(world.now()), -4);

export const playback_locations = (world) =>
  partsOf(factsOf(world), LOCATION_SHARES, byDay)
    .filter(({ key }) => key === 'EMBEDDED')
    .map(({ period, views }) => ({ day: period, views }));
playback_locations.from = "reporting.playback_locations where playback_location = 'Embedded players' and views > 0";

export const subscriber_views = (world) =>
  partsOf(factsOf(world), SUBSCRIBED_SHARES, byDay).map(({ period, key, views }) => ({
    day: period,
    is_subscribed: key === 'SUBSCRIBED',
    views,
  }));

export const ad_revenue = (world) =>
  partsOf(paidOf(world), AD_SHARES, byDay, 'mills')
    .filter(({ key }) => key === 'auctionBumperInstream')
    .map(({ period, mills }) => ({ day: period, gross_revenue: Math.round(mills * 1.6) / 1000 }));
ad_revenue.from = "reporting.ad_revenue where ad_type = 'Bumper (auction)' and gross_revenue > 0";

export const sharing = (world) =>
  partsOf(factsOf(world), SHARING_SHARES, monthOf, 'shares').map(({ period, key, shares }) => ({
    month: period,
    sharing_service: key,
    shares,
  }));

export const referrers = (world) =>
  groups(factsOf(world), monthOf).flatMap(([month, facts]) =>
    Object.entries({ ...SITE_SHARES, ...suggestersOf(world.channel) }).map(([referrer, share]) => ({
      month,
      referrer,
      traffic_source: referrer in SITE_SHARES ? 'External' : 'Suggested videos',
      referrer_title: world.channel.videos.find(({ id }) => id === referrer)?.title ?? null,
      views_brought: total(facts, 'views') * share,
    })),
  );
referrers.from = '(select *, views as views_brought from reporting.referrers) as referrers';

export const playlist_monthly = (world) =>
  world.channel.playlists.flatMap(({ id, title, items }) =>
    groups(
      factsOf(world).filter((fact) => items.some(({ video }) => video === fact.video)),
      monthOf,
    ).map(([month, facts]) => ({
      playlist_id: id,
      playlist_title: title,
      month,
      views_brought: total(facts, 'views') * PLAYLIST_SHARE,
    })),
  );
playlist_monthly.from = '(select *, playlist_views as views_brought from reporting.playlist_monthly) as months';

export const stream_viewers = ({ stream: { id, live } }) =>
  Array.from({ length: (live.endsAt - live.startsAt) / MINUTE }, (_, minute) => ({
    video_id: id,
    at: Math.floor(live.startsAt / MINUTE) + minute,
    peak_concurrent_viewers: Math.max(
      ...[minute, minute + 1].map((at) => viewersAt(live, live.startsAt + at * MINUTE)),
    ),
  }));
stream_viewers.from = '(select *, extract(epoch from minute) / 60 as at from reporting.stream_viewers) as minutes';

export const video_totals = (world) =>
  world.channel.videos.filter(isShown).flatMap((video) => {
    const facts = paidOf(world).filter((fact) => fact.video === video);
    const lines = linesOf(world, 'channel_basic').filter(
      (line) => line.video_id === video.id && line.day > lastPaidDay(world),
    );
    const gained = total(facts, 'subscribersGained') + total(lines, 'subscribers_gained');
    const lost = total(facts, 'subscribersLost') + total(lines, 'subscribers_lost');
    const views = total([...facts, ...lines], 'views');
    return views > 0 ? { video_id: video.id, views, subscribers_gained: gained, net_subscribers: gained - lost } : [];
  });
video_totals.from = 'reporting.video_totals where video_id in (select video_id from reporting.video_performance)';

/** A video's views on these days of its life, of which the first is 0. Null until YouTube has given them all. */
function viewsAtAges(world, video, from, until) {
  const [first, last] = [from, until].map((age) => addDays(dayOf(video.publishedAt), age));
  const facts = paidOf(world).filter((fact) => fact.video === video && fact.day >= first && fact.day <= last);
  return last <= lastPaidDay(world) ? total(facts, 'views') : null;
}

const peersOf = ({ channel }, video) =>
  channel.videos.filter((peer) => isShown(peer) && !peer.privacy && contentTypeOf(peer) === contentTypeOf(video));

export const video_launch = (world) =>
  world.channel.videos.filter(isShown).map((video) => {
    const peers = peersOf(world, video);
    const place = peers.indexOf(video);
    const neighbours = peers.filter((peer, index) => place >= 0 && peer !== video && Math.abs(index - place) <= 5);
    const figures = Object.entries({ day: 1, '7_days': 7, '28_days': 28 }).flatMap(([name, days]) => {
      const views = viewsAtAges(world, video, 0, days - 1);
      const norm = median(neighbours.flatMap((peer) => viewsAtAges(world, peer, 0, days - 1) ?? []));
      return Object.entries({ views, norm, vs_norm: ratio(views, norm) }).map(([kind, value]) => [
        `${kind}_first_${name}`,
        value,
      ]);
    });
    return { video_id: video.id, ...Object.fromEntries(figures) };
  });

export const title_effects = (world) => {
  const { video, from, until } = world.retitled;
  const ageAt = (time) => daysIn({ from: dayOf(video.publishedAt), until: dayOf(time) }) - 1;
  const around = (each) => [
    viewsAtAges(world, each, ageAt(from) - 7, ageAt(from) - 1),
    viewsAtAges(world, each, ageAt(until) + 1, ageAt(until) + 7),
  ];
  const earlier = peersOf(world, video).filter(({ publishedAt }) => publishedAt < video.publishedAt);
  const [before, after] = around(video);
  const expected = before * median(earlier.map(around).map(([first, last]) => last / first));
  return [
    {
      video_id: video.id,
      views_before: before,
      views_after: after,
      expected_views_after: expected,
      effect: after / expected - 1,
    },
  ];
};
title_effects.from = "reporting.title_effects where new_title = 'A title that works'";

function figuresOfMonth(world, month) {
  const { channel, seen } = world;
  const [rows, paid] = [bestFactsOf(world), paidOf(world)].map((all) => all.filter((row) => monthOf(row) === month));
  if (rows.length === 0) return {};
  const [from, until] = [month, addDays(lastOfMonth(month), 1)].map(startOf);
  const foundGoneAt = (member) =>
    seen.find(({ members }, index) => seen[index - 1]?.members.has(member.id) && !members.has(member.id))?.at;
  const spells = channel.members
    .filter(({ id }) => seen.some(({ members }) => members.has(id)))
    .map((member) => ({ ...member, leftAt: foundGoneAt(member) ?? Infinity }));
  const lost = spells.filter(({ leftAt }) => leftAt >= from && leftAt < until);
  const atStart = (some) => some.filter(({ since, leftAt }) => since < from && leftAt >= from).length;
  return {
    views: total(rows, 'views'),
    watch_time_minutes: total(rows, 'watch_time_minutes'),
    net_subscribers: total(rows, 'subscribers_gained') - total(rows, 'subscribers_lost'),
    estimated_revenue: paid.length > 0 ? total(paid, 'mills') / 1000 : null,
    rpm: paid.length > 0 ? rpmOf(paid) : null,
    uploads: channel.videos.filter(
      (video) => isShown(video) && !video.privacy && video.publishedAt >= from && video.publishedAt < until,
    ).length,
    members_lost: until > seen[0].at ? lost.length : null,
    member_churn_rate: from > seen[0].at ? atStart(lost) / atStart(spells) : null,
  };
}

export const channel_monthly = (world) =>
  groups(bestFactsOf(world), monthOf).map(([month]) => {
    const before = figuresOfMonth(world, DateTime.fromISO(month).minus({ months: 1 }).toISODate());
    return {
      month,
      is_partial: lastOfMonth(month) > lastPaidDay(world),
      ...figuresOfMonth(world, month),
      views_month_before: before.views ?? null,
      net_subscribers_month_before: before.net_subscribers ?? null,
    };
  });
