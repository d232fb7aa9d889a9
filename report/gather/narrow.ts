// Takes out of a channel what the reader of a report is not meant to have. It is then not in the file at all.

import type { Db } from '../../warehouse/database.ts';
import { daysOfVideos, totalsOfVideos } from '../../warehouse/reporting/earnings.ts';
import { holds, periodAround, spanOf } from '../calendar.ts';
import type { Channel } from '../model.ts';
import { videoSetOf } from './earnings.ts';

const withLabels = <Thing extends { labels: string[] }>(thing: Thing, isKept: (label: string) => boolean): Thing => ({
  ...thing,
  labels: thing.labels.filter(isKept),
});

/**
 * Labels of channels are how an operator sorts their clients, so a client sees only those that chose their report. The title of a
 * suggesting video stays only if the video is their own, since any other comes from another channel of the warehouse.
 */
export function forClient(channel: Channel, isOperators: (label: string) => boolean): Channel {
  const isKept = (label: string) => !isOperators(label);
  const own = new Set(channel.videos.map(({ id }) => id));
  return {
    ...withLabels(channel, isKept),
    videos: channel.videos.map((video) => withLabels(video, isKept)),
    suggesters: channel.suggesters.map((row) => (own.has(row.label) ? row : { ...row, title: null })),
  };
}

/** For a reader such as a sponsor, who is to see how the videos did and not what they earned. */
export const withoutRevenue = (channel: Channel): Channel => ({
  ...channel,
  watching: channel.watching.map((day) => ({ ...day, revenue: null })),
  videos: channel.videos.map((video) => ({
    ...video,
    revenue: null,
    earnings: video.earnings && { ...video.earnings, revenue: [] },
  })),
  streams: channel.streams.map((stream) => ({ ...stream, revenue: {} })),
  ...{ adTypes: [], superChats: [], supporters: [] },
});

/** The channel as if it had only the videos with these labels, for a series or a sponsor. Its days are the sums of theirs. */
export async function onlyLabelled(db: Db, channel: Channel, labels: string[]): Promise<Channel> {
  const videos = channel.videos
    .map((video) => withLabels(video, (label) => labels.includes(label)))
    .filter((video) => video.labels.length > 0);
  const set = videoSetOf({ ...channel, videos });
  const totals = await totalsOfVideos(db, set);
  const [ofChannel, first] = [await daysOfVideos(db, set), spanOf([...videos, ...totals])?.from];
  const byDay = new Map(totals.map((row) => [row.day, row]));
  const since = ofChannel && first && { ...ofChannel, from: periodAround(first, 'month').from };
  const watching = channel.watching
    .filter(
      ({ day }) => since && holds(since, day) && !videos.some(({ unreadFrom }) => unreadFrom && unreadFrom <= day),
    )
    .map(({ day, revenue }) => {
      const row = byDay.get(day) ?? { day, views: 0, minutes: 0, gained: 0, lost: 0, revenue: 0 };
      return { ...row, revenue: revenue === null ? null : row.revenue };
    });
  const counts = totals.map(({ day, views }) => ({
    day,
    viewsGained: views,
    views: null,
    subscribers: null,
    subscribersGained: null,
  }));
  const { id, title, handle, lastDay, hasPast, cautions, operations } = channel;
  return {
    ...{ id, title, handle, lastDay, hasPast, cautions, operations, videos, watching },
    onlyLabelled: labels.filter((label) => videos.some((video) => video.labels.includes(label))),
    counts: set.isOwned ? [] : counts,
    streams: channel.streams.filter((stream) => set.videoIds.includes(stream.id)),
    ...{ labels: [], subscribers: null, views: null, compared: [], viewLengths: [], clicks: [], adTypes: [] },
    ...{ traffic: [], devices: [], places: [], subscribed: [], countries: [], audience: [], terms: [] },
    ...{ sites: [], suggesters: [], playlists: [], sharing: [] },
    ...{ comments: [], fans: [], questions: [], levels: [], memberChanges: [], superChats: [], supporters: [] },
  };
}
