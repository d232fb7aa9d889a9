// What the command hands to the page. Days are YYYY-MM-DD, and a figure that is not known is null.

import type { Range } from './calendar.ts';

export type Figure = number | null;
export type Day<Names extends string = never> = { day: string } & Record<Names, Figure>;
/** A part of a day's figure, such as that of one device. With `until`, it is for all the days up to that one. */
export type Part<Name extends string> = Day<Name> & { label: string; until?: string };
type Labelled = Part<'views'>;

export type Format = 'long' | 'short' | 'live';

/** The ages, in days, at which videos are compared with each other. */
export const AGES = [1, 2, 3, 4, 5, 7, 10, 14, 21, 28, 42, 60, 90, 120, 180, 270, 365, 545, 730, 1095, 1825, 3650];

/** What a video can earn in a period. Subscribers are those gained less those lost. */
export type Metric = 'views' | 'minutes' | 'subscribers' | 'revenue';

/**
 * What a video earned, in pieces of time that follow each other: single days where there is room, and otherwise months or years.
 * Each list has an entry for each piece. That of a metric that is never known is empty.
 */
export interface Earnings extends Record<Metric, Figure[]> {
  /** The days between the piece before and this one. The first is counted from 1970. */
  waits: number[];
  /** The days in the piece. */
  lengths: number[];
}

export interface Comment {
  id: string;
  author: string | null;
  text: string;
  likes: Figure;
}

export interface Video {
  id: string;
  title: string | null;
  day: string;
  /** By YouTube's own word, where the owner's analytics give it. */
  format: Format;
  /** Why it is no yardstick: private, unlisted or upcoming. */
  unwatchable: string | null;
  seconds: Figure;
  views: Figure;
  likes: Figure;
  comments: Figure;
  /** Its views over the median of its neighbours'. */
  timesUsual: Figure;
  hours: Figure;
  watchedShare: Figure;
  revenue: Figure;
  labels: string[];
  earnings?: Earnings | undefined;
  /** Its days from this one on have not been loaded yet, though those of other videos have. */
  unreadFrom?: string | undefined;
  /** Its views in its first day, 7 days and 28 days, each with the channel's norm. */
  launch: [views: Figure, norm: Figure][];
  /** Ages in days, each with the views until then. */
  growth: [age: number, views: number][];
  /** The percentage of viewers at each hundredth of its length. */
  retention: Figure[];
  /** Those two were left out to keep the file small. */
  lostCurves?: boolean;
  traffic: [source: string, views: number][];
  threads: number;
  unansweredThreads: number;
  mostLiked: Comment[];
  unanswered: Comment[];
}

export interface Stream {
  id: string;
  title: string | null;
  day: string;
  peakViewers: Figure;
  messagesPerMinute: Figure;
  chatters: Figure;
  memberShare: Figure;
  superChats: Figure;
  revenue: Record<string, number>;
  minutes: { label: string; messages: Figure; viewers: Figure }[];
}

export type Compared = { format: string } & Record<
  | 'median_views'
  | 'videos_90d'
  | 'uploads_per_week_90d'
  | 'median_views_90d'
  | 'views_per_subscriber_90d'
  | 'engagement_rate_90d'
  | 'reply_rate_90d',
  Figure
>;

export interface Operations {
  resources: { resource: string; state: string; synced: string | null; reason: string | null }[];
  gaps: { resource: string; detail: string; count: number }[];
  units: Day<'units'>[];
}

export interface Channel {
  id: string;
  title: string;
  handle: string | null;
  labels: string[];
  /** Set if the report has only the videos with these labels. Every figure is then of those videos. */
  onlyLabelled?: string[] | undefined;
  subscribers: Figure;
  views: Figure;
  /** The last day on which any of it was synced. */
  lastDay: string;
  videos: Video[];
  /** The days that its videos' earnings cover. They are the owner's figures if it has any, and otherwise the views that syncs saw. */
  earned?: Range | undefined;
  compared: Compared[];
  counts: Day<'subscribers' | 'views' | 'viewsGained' | 'subscribersGained'>[];

  /** Whether the owner's days go back to the channel's first. */
  hasPast: boolean;
  /** A row for each day that the owner's figures cover, also if it was idle. */
  watching: Day<'views' | 'minutes' | 'gained' | 'lost' | 'revenue'>[];
  /** An average comes as a weighted sum beside its weight, so that days can be added. */
  viewLengths: Day<'seconds' | 'timedViews'>[];
  clicks: Day<'clicks' | 'impressions'>[];
  traffic: Labelled[];
  devices: Labelled[];
  places: Labelled[];
  subscribed: Labelled[];
  adTypes: Part<'revenue'>[];
  /** A row of these five is for a month, and has its first day. */
  countries: Labelled[];
  sites: Labelled[];
  suggesters: (Labelled & { title: string | null })[];
  playlists: (Labelled & { title: string | null })[];
  sharing: Part<'shares'>[];
  audience: (Day<'views'> & { until: string; age: string | null; gender: string | null })[];
  terms: Labelled[];

  comments: Day<'threads' | 'replies'>[];
  fans: { name: string | null; comments: Figure }[];
  questions: (Comment & { videoId: string | null })[];
  levels: { name: string | null; members: Figure }[];
  memberChanges: Day<'joins' | 'departures'>[];
  superChats: (Day<'amount' | 'count' | 'converted'> & { currency: string; convertedTo: string | null })[];
  supporters: { name: string | null; amount: Figure; currency: string }[];
  streams: Stream[];

  /** What to know before trusting the figures. Text between backticks is a command. */
  cautions: string[];
  /** A client's report does not have it. */
  operations?: Operations | undefined;
}

export interface Report {
  /** A day and a time in `timeZone`. */
  madeAt: string;
  timeZone: string;
  /** The Pacific days on which YouTube changed what counts as a view. */
  redefinitions: string[];
  /** The period that the page opens on. Without one, that is all the days there are. */
  opening?: Range | undefined;
  /** It will be a PDF, in which nothing can be chosen, so it shows every channel in turn. */
  isPaper: boolean;
  channels: Channel[];
}
