// What the command hands to the page. Days are YYYY-MM-DD, and a figure that is not known is null.

export type Figure = number | null;
export type Day<Names extends string = never> = { day: string } & Record<Names, Figure>;
type Labelled = Day<'views'> & { label: string };

export type Format = 'long' | 'short' | 'live';

/** The ages, in days, at which videos are compared with each other. */
export const AGES = [1, 2, 3, 4, 5, 7, 10, 14, 21, 28, 42, 60, 90, 120, 180, 270, 365, 545, 730, 1095, 1825, 3650];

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
  /** Ages in days, each with the views until then. */
  growth: [age: number, views: number][];
  /** The percentage of viewers at each hundredth of its length. */
  retention: Figure[];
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
  | 'videos_90d'
  | 'uploads_per_week_90d'
  | 'median_views_90d'
  | 'views_per_subscriber_90d'
  | 'engagement_rate_90d'
  | 'reply_rate_90d',
  Figure
>;

export interface Channel {
  id: string;
  title: string;
  handle: string | null;
  subscribers: Figure;
  views: Figure;
  /** The last day on which any of it was synced. */
  lastDay: string;
  videos: Video[];
  compared: Compared[];
  counts: Day<'subscribers' | 'views' | 'viewsGained' | 'viewsIn7Days' | 'subscribersIn7Days'>[];

  /** Whether the owner's days go back to the channel's first, so that one without a row was idle. */
  hasPast: boolean;
  /** An average comes as a weighted sum beside its weight, so that days can be added. */
  watching: Day<'views' | 'minutes' | 'gained' | 'lost' | 'seconds' | 'timedViews'>[];
  clicks: Day<'clicks' | 'impressions'>[];
  traffic: Labelled[];
  devices: Labelled[];
  countries: Labelled[];
  audience: (Day<'views'> & { until: string; age: string | null; gender: string | null })[];
  terms: (Labelled & { until: string })[];
  revenue: Day<'revenue' | 'views'>[];

  comments: Day<'threads' | 'replies'>[];
  fans: { name: string | null; comments: Figure }[];
  questions: (Comment & { videoId: string | null })[];
  levels: { name: string | null; members: Figure }[];
  memberChanges: Day<'joins' | 'departures'>[];
  superChats: (Day<'amount' | 'count' | 'converted'> & { currency: string; convertedTo: string | null })[];
  supporters: { name: string | null; amount: Figure; currency: string }[];
  streams: Stream[];

  resources: { resource: string; state: string; synced: string | null; reason: string | null }[];
  problems: { resources: string[]; message: string; cure: string }[];
  gaps: { resource: string; detail: string; count: number }[];
  units: Day<'units'>[];
}

export interface Report {
  timeZone: string;
  /** The Pacific days on which YouTube changed what counts as a view. */
  redefinitions: string[];
  channels: Channel[];
}
