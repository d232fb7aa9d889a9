// Generated from the SQL comments by `npm run docs`.

export type Resource =
  | 'channel'
  | 'videos'
  | 'comments'
  | 'sections'
  | 'playlists'
  | 'members'
  | 'super_chats'
  | 'broadcasts'
  | 'streams'
  | 'captions'
  | 'reports'
  | 'held_comments'
  | 'analytics';

/** The tables and views, for kysely. Postgres cannot tell whether a view's column may be NULL, so each is typed as if it may. */
export interface Warehouse {
  /** One row per channel, Pacific day and type of advertisement, from the Analytics API. It needs a grant for revenue. */
  'analytics.ad_type_days': {
    /** The channel. */
    channel_id: string;
    /** The day in Pacific time. */
    day: string;
    /** YouTube's word for it, such as auctionTrueviewInstream. */
    ad_type: string;
    /** What advertisers paid, in US dollars, before YouTube's share. */
    gross_revenue: string | null;
    /** Times that such an advertisement was shown. */
    ad_impressions: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per channel, month, age group and gender, from the Analytics API. YouTube withholds small audiences. */
  'analytics.audience_months': {
    /** The channel. */
    channel_id: string;
    /** The month's first day. */
    month: string;
    /** YouTube's word for it, such as age25-34 or age65-. */
    age_group: string;
    /** female, male or user_specified. */
    gender: string;
    /** The group's part of the month's signed-in viewers, from 0 to 100. Do not add up different months. */
    viewer_percentage: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per video and hundredth of its length, over the video's whole life. One with few views has none. */
  'analytics.audience_retention': {
    /** The video's channel. */
    channel_id: string;
    /** The video. */
    video_id: string;
    /** The place in the video, from 0.01 to 1. */
    elapsed_ratio: string;
    /** How often that place was watched for each view. It passes 1 where viewers rewind. */
    audience_watch_ratio: string | null;
    /** Its rank among all YouTube's videos of a like length, from 0 to 1. The middle is 0.5. */
    relative_retention: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per line of the channel_basic report: a Pacific day, video, country and kind of viewer. */
  'analytics.channel_basic': {
    date: string;
    channel_id: string;
    video_id: string | null;
    live_or_on_demand: string | null;
    subscribed_status: string | null;
    country_code: string | null;
    views: string | null;
    engaged_views: string | null;
    watch_time_minutes: string | null;
    average_view_duration_seconds: string | null;
    average_view_duration_percentage: string | null;
    comments: string | null;
    likes: string | null;
    dislikes: string | null;
    shares: string | null;
    subscribers_gained: string | null;
    subscribers_lost: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per channel and Pacific day, from the Analytics API. It counts deleted videos too. An idle day may have no row. */
  'analytics.channel_days': {
    /** The channel. */
    channel_id: string;
    /** The day in Pacific time. */
    day: string;
    /** Views. */
    views: string | null;
    /** Views by the definition from before YouTube changed it. */
    engaged_views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** The average length of a view. */
    average_view_duration_seconds: string | null;
    /** The average part of the video that was watched, from 0 to 100 or more. */
    average_view_percentage: string | null;
    /** Likes given, less those taken back. */
    likes: string | null;
    /** Dislikes given, less those taken back. */
    dislikes: string | null;
    /** Comments written. */
    comments: string | null;
    /** Shares. */
    shares: string | null;
    /** New subscribers. */
    subscribers_gained: string | null;
    /** People who unsubscribed. */
    subscribers_lost: string | null;
    /** The owner's net revenue, in US dollars. NULL where it may not be read. */
    estimated_revenue: string | null;
    /** The part of it that came from advertising. */
    estimated_ad_revenue: string | null;
    /** The part of it that came from YouTube Premium. */
    estimated_premium_revenue: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per line of the channel_demographics report. views_percentage is a share, so it must not be summed. */
  'analytics.channel_demographics': {
    date: string;
    channel_id: string;
    video_id: string | null;
    live_or_on_demand: string | null;
    subscribed_status: string | null;
    country_code: string | null;
    age_group: string | null;
    gender: string | null;
    views_percentage: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per line of the channel_device_os report. */
  'analytics.channel_device_os': {
    date: string;
    channel_id: string;
    video_id: string | null;
    live_or_on_demand: string | null;
    subscribed_status: string | null;
    country_code: string | null;
    device_type: string | null;
    operating_system: string | null;
    views: string | null;
    engaged_views: string | null;
    watch_time_minutes: string | null;
    average_view_duration_seconds: string | null;
    average_view_duration_percentage: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per line of the channel_reach_basic report: a Pacific day and video. */
  'analytics.channel_reach_basic': {
    date: string;
    channel_id: string;
    video_id: string | null;
    video_thumbnail_impressions: string | null;
    video_thumbnail_impressions_ctr: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per line of the channel_traffic_source report. */
  'analytics.channel_traffic_source': {
    date: string;
    channel_id: string;
    video_id: string | null;
    live_or_on_demand: string | null;
    subscribed_status: string | null;
    country_code: string | null;
    traffic_source_type: string | null;
    traffic_source_detail: string | null;
    views: string | null;
    engaged_views: string | null;
    watch_time_minutes: string | null;
    average_view_duration_seconds: string | null;
    average_view_duration_percentage: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per code that a report uses for a traffic source or a device. */
  'analytics.code_names': {
    dimension: string;
    code: string;
    name: string;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per line of the content_owner_ad_adjustment_revenue_raw report. A month's adjustments to that revenue. */
  'analytics.content_owner_ad_adjustment_revenue_raw': {
    date: string;
    channel_id: string | null;
    content_owner: string;
    file_day: string;
    video_id: string | null;
    adjustment_type: string | null;
    partner_revenue: string | null;
    loaded_at: Date;
  };
  /** One row per line of the content_owner_ad_rates report. What advertisers paid, by type of advertisement. */
  'analytics.content_owner_ad_rates': {
    date: string;
    channel_id: string | null;
    content_owner: string;
    file_day: string;
    video_id: string | null;
    claimed_status: string | null;
    uploader_type: string | null;
    country_code: string | null;
    ad_type: string | null;
    estimated_youtube_ad_revenue: string | null;
    ad_impressions: string | null;
    loaded_at: Date;
  };
  /** One row per line of the content_owner_ad_revenue_raw report. A month's final revenue from advertising, by video, day and country. */
  'analytics.content_owner_ad_revenue_raw': {
    date: string;
    channel_id: string | null;
    content_owner: string;
    file_day: string;
    video_id: string | null;
    adjustment_type: string | null;
    partner_revenue: string | null;
    loaded_at: Date;
  };
  /** One row per line of the content_owner_basic report. Views, watch time, likes and subscribers by video and country. */
  'analytics.content_owner_basic': {
    date: string;
    channel_id: string | null;
    content_owner: string;
    file_day: string;
    video_id: string | null;
    claimed_status: string | null;
    uploader_type: string | null;
    country_code: string | null;
    views: string | null;
    engaged_views: string | null;
    watch_time_minutes: string | null;
    average_view_duration_seconds: string | null;
    average_view_duration_percentage: string | null;
    comments: string | null;
    likes: string | null;
    shares: string | null;
    subscribers_gained: string | null;
    subscribers_lost: string | null;
    loaded_at: Date;
  };
  /** One row per line of the content_owner_demographics report. views_percentage is a share, so it must not be summed. */
  'analytics.content_owner_demographics': {
    date: string;
    channel_id: string | null;
    content_owner: string;
    file_day: string;
    video_id: string | null;
    claimed_status: string | null;
    uploader_type: string | null;
    country_code: string | null;
    age_group: string | null;
    gender: string | null;
    views_percentage: string | null;
    loaded_at: Date;
  };
  /** One row per line of the content_owner_device_os report. Views by device and operating system. */
  'analytics.content_owner_device_os': {
    date: string;
    channel_id: string | null;
    content_owner: string;
    file_day: string;
    video_id: string | null;
    claimed_status: string | null;
    uploader_type: string | null;
    country_code: string | null;
    device_type: string | null;
    views: string | null;
    engaged_views: string | null;
    watch_time_minutes: string | null;
    loaded_at: Date;
  };
  /** One row per line of the content_owner_estimated_revenue report. Estimated revenue in US dollars, by video and country. */
  'analytics.content_owner_estimated_revenue': {
    date: string;
    channel_id: string | null;
    content_owner: string;
    file_day: string;
    video_id: string | null;
    claimed_status: string | null;
    uploader_type: string | null;
    country_code: string | null;
    estimated_partner_revenue: string | null;
    loaded_at: Date;
  };
  /** One row per line of the content_owner_payments_summary report. A month's payment, by kind of revenue. */
  'analytics.content_owner_payments_summary': {
    date: string;
    channel_id: string | null;
    content_owner: string;
    file_day: string;
    revenue_type: string | null;
    adjustment_type: string | null;
    partner_revenue_usd: string | null;
    loaded_at: Date;
  };
  /** One row per line of the content_owner_reach_basic report. Thumbnail impressions and click-through. */
  'analytics.content_owner_reach_basic': {
    date: string;
    channel_id: string | null;
    content_owner: string;
    file_day: string;
    video_id: string | null;
    video_thumbnail_impressions: string | null;
    video_thumbnail_impressions_ctr: string | null;
    loaded_at: Date;
  };
  /** One row per line of the content_owner_traffic_source report. Views by how viewers found the video. */
  'analytics.content_owner_traffic_source': {
    date: string;
    channel_id: string | null;
    content_owner: string;
    file_day: string;
    video_id: string | null;
    claimed_status: string | null;
    uploader_type: string | null;
    country_code: string | null;
    traffic_source_type: string | null;
    views: string | null;
    engaged_views: string | null;
    watch_time_minutes: string | null;
    loaded_at: Date;
  };
  /** One row per channel, month and country, from the Analytics API. YouTube withholds countries with few views. */
  'analytics.country_months': {
    /** The channel. */
    channel_id: string;
    /** The month's first day. */
    month: string;
    /** As in ISO 3166-1. ZZ is unknown. */
    country_code: string;
    /** Views. */
    views: string | null;
    /** Views by the definition from before YouTube changed it. */
    engaged_views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per channel, Pacific day and kind of device, from the Analytics API. */
  'analytics.device_days': {
    /** The channel. */
    channel_id: string;
    /** The day in Pacific time. */
    day: string;
    /** YouTube's word for it, such as MOBILE or TV. */
    device_type: string;
    /** Views. */
    views: string | null;
    /** Views by the definition from before YouTube changed it. */
    engaged_views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per channel, Pacific day and kind of page or app that played its videos, from the Analytics API. */
  'analytics.playback_location_days': {
    /** The channel. */
    channel_id: string;
    /** The day in Pacific time. */
    day: string;
    /** YouTube's word for it, such as WATCH or EMBEDDED. */
    location_type: string;
    /** Views. */
    views: string | null;
    /** Views by the definition from before YouTube changed it. */
    engaged_views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per month and playlist that has been among its channel's top 200 in that month, from the Analytics API. */
  'analytics.playlist_months': {
    /** The channel. */
    channel_id: string;
    /** The month's first day. */
    month: string;
    /** The playlist. */
    playlist_id: string;
    /** Views of videos that were played within the playlist. */
    playlist_views: string | null;
    /** Minutes watched within it. */
    playlist_watch_time_minutes: string | null;
    /** Times that it was started. YouTube counts only its website. */
    playlist_starts: string | null;
    /** Times that it was saved, less those taken back. */
    playlist_saves: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per channel, month and suggesting video or outside site that has been among the month's top 25 of its kind. */
  'analytics.referrer_months': {
    /** The channel. */
    channel_id: string;
    /** The month's first day. */
    month: string;
    /** RELATED_VIDEO for a video that suggested the channel's, or EXT_URL for an outside site or app. */
    traffic_source: string;
    /** The video's id, or the name of the site or app. */
    referrer: string;
    /** Views that it brought in the month, as of when it was last among the top 25. */
    views: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per channel, period and term that has been among its top 25 on YouTube's search. Periods never overlap. */
  'analytics.search_terms': {
    /** The channel. */
    channel_id: string;
    /** The first day of a month, or of a year if that had ended when the channel was first read. */
    period_start: string;
    /** The period's last day, which may still lie ahead. */
    period_end: string;
    /** What was searched for. */
    term: string;
    /** Views that it brought in the period, as of when it was last among the top 25. */
    views: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per channel, month and service on which its videos were shared, from the Analytics API. */
  'analytics.sharing_months': {
    /** The channel. */
    channel_id: string;
    /** The month's first day. */
    month: string;
    /** YouTube's word for it, such as WHATS_APP or COPY_PASTE. */
    sharing_service: string;
    /** Shares made with YouTube's button. */
    shares: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per past stream and minute of it, from the Analytics API. */
  'analytics.stream_minutes': {
    /** The channel that streamed. */
    channel_id: string;
    /** The stream's video. */
    video_id: string;
    /** Minutes since the stream began. */
    minute: number;
    /** How many were watching, on average over that minute. */
    average_concurrent_viewers: string | null;
    /** The most who were watching at once in that minute. */
    peak_concurrent_viewers: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per channel, Pacific day and whether the viewers were its subscribers, from the Analytics API. */
  'analytics.subscribed_status_days': {
    /** The channel. */
    channel_id: string;
    /** The day in Pacific time. */
    day: string;
    /** SUBSCRIBED or UNSUBSCRIBED, as they were when they watched. */
    subscribed_status: string;
    /** Views. */
    views: string | null;
    /** Views by the definition from before YouTube changed it. */
    engaged_views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per channel, Pacific day and way in which viewers found its videos, from the Analytics API. */
  'analytics.traffic_source_days': {
    /** The channel. */
    channel_id: string;
    /** The day in Pacific time. */
    day: string;
    /** YouTube's word for it, such as YT_SEARCH. */
    source_type: string;
    /** Views. */
    views: string | null;
    /** Views by the definition from before YouTube changed it. */
    engaged_views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per video and Pacific day, from the Analytics API. An idle day may have no row. */
  'analytics.video_days': {
    /** The video's channel. */
    channel_id: string;
    /** The video. */
    video_id: string;
    /** The day in Pacific time. */
    day: string;
    /** Views. */
    views: string | null;
    /** Views by the definition from before YouTube changed it. */
    engaged_views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** The average length of a view. */
    average_view_duration_seconds: string | null;
    /** The average part of the video that was watched, from 0 to 100 or more. */
    average_view_percentage: string | null;
    /** Likes given, less those taken back. */
    likes: string | null;
    /** Dislikes given, less those taken back. */
    dislikes: string | null;
    /** Comments written. */
    comments: string | null;
    /** Shares. */
    shares: string | null;
    /** New subscribers from the video's watch page. */
    subscribers_gained: string | null;
    /** People who unsubscribed from the video's watch page. */
    subscribers_lost: string | null;
    /** The owner's net revenue, in US dollars. NULL where it may not be read. */
    estimated_revenue: string | null;
    /** The part of it that came from advertising. */
    estimated_ad_revenue: string | null;
    /** The part of it that came from YouTube Premium. */
    estimated_premium_revenue: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per video whose kind the Analytics API has told. */
  'analytics.video_types': {
    /** The video's channel. */
    channel_id: string;
    /** The video. */
    video_id: string;
    /** What most of its views were counted as: shorts, video_on_demand or live_stream. */
    content_type: string;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per channel, Pacific day and type of advertisement. The owner's own share is in revenue_monthly. */
  'reporting.ad_revenue': {
    /** The channel. */
    channel_id: string | null;
    /** The day in Pacific time. */
    day: string | null;
    /** The type by name, or by YouTube's word if it has added it since. */
    ad_type: string | null;
    /** What advertisers paid, in US dollars, before YouTube's share. */
    gross_revenue: string | null;
    /** Times that such an advertisement was shown. */
    ad_impressions: string | null;
    /** What they paid for a thousand of those. */
    cpm: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel, Pacific day, age group and gender. A file gives shares of each video's day, which are weighted here by its views. A day with no file has the shares of its whole month, from the Analytics API. */
  'reporting.audience': {
    /** The channel. */
    channel_id: string | null;
    /** The day in Pacific time. */
    day: string | null;
    /** Such as 25-34 or 65+. */
    age_group: string | null;
    /** As YouTube gives it, in lower case. */
    gender: string | null;
    /** The group's share times the channel's views that day. NULL while those are unknown. */
    estimated_views: string | null;
    /** The group's part of the day's estimated views, from 0 to 1. */
    share: string | null;
    /** Where the share came from: reporting for that day's, or analytics for its month's. */
    api: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel and format in which it has a watchable video. It needs only one sync, and no owner's grant. A channel of which only single videos are followed has no row. Columns that end in 90d are about the videos published in the 90 days before as_of. */
  'reporting.channel_comparison': {
    /** The channel. */
    channel_id: string | null;
    /** Its handle. */
    handle: string | null;
    /** Its name. */
    title: string | null;
    /** live, possible_short or long, as in video_performance. */
    format: string | null;
    /** When its videos were last synced. */
    as_of: Date | null;
    /** The whole channel's subscribers. NULL when hidden. */
    subscriber_count: string | null;
    /** Its watchable videos of this format, of all time. */
    videos: string | null;
    /** Their median views. */
    median_views: number | null;
    /** When the latest of them was published. */
    last_published_at: Date | null;
    /** How many were published in the 90 days. */
    videos_90d: string | null;
    /** The same, by the week. */
    uploads_per_week_90d: string | null;
    /** Their median views so far. NULL if there are none. */
    median_views_90d: number | null;
    /** That over subscriber_count, which lets channels of different sizes be compared. */
    views_per_subscriber_90d: number | null;
    /** Their likes over their views, without the videos that hide likes. */
    like_rate_90d: string | null;
    /** Their comments over their views, without the videos that have comments off. */
    comment_rate_90d: string | null;
    /** Their likes and comments over their views, without the videos that hide either. */
    engagement_rate_90d: string | null;
    /** Current top-level comments by viewers on them. NULL until the channel's comments have been loaded. */
    threads_90d: string | null;
    /** The share of those to which the channel has replied. */
    reply_rate_90d: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel and day on which its counts are known. A gain covers whole days, whatever the hours of the syncs: it ends at midnight, or at the day's last observation if none follows soon. It is NULL if no observations lie around its start. */
  'reporting.channel_daily': {
    /** The channel. */
    channel_id: string | null;
    /** The day, in the warehouse's time zone. */
    day: string | null;
    /** Subscribers at the day's last observation, rounded down to three significant digits. */
    subscriber_count: string | null;
    /** The step in which subscriber_count moves. Smaller growth cannot be seen. */
    subscriber_rounding: string | null;
    /** Views at the day's last observation. */
    view_count: string | null;
    /** Public videos at the day's last observation. */
    video_count: string | null;
    /** Change over 1 day. It can be negative. */
    subscribers_gained_1d: string | null;
    /** Change over 7 days. */
    subscribers_gained_7d: string | null;
    /** Change over 30 days. */
    subscribers_gained_30d: string | null;
    /** Change over 1 day. It falls when videos are removed. */
    views_gained_1d: string | null;
    /** Change over 7 days. */
    views_gained_7d: string | null;
    /** Change over 30 days. */
    views_gained_30d: string | null;
    /** True on a day that overlaps the Pacific day on which YouTube redefined a view. */
    is_view_redefinition: boolean | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per label and channel that has it. */
  'reporting.channel_labels': {
    /** The label, as it was first written. */
    label: string | null;
    /** The channel. */
    channel_id: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel and Pacific month, from its first video to its latest sync. Each figure stands beside that of the month before, and that of the same month a year before. All but the uploads and the members need the owner's grant. */
  'reporting.channel_monthly': {
    /** The channel. */
    channel_id: string | null;
    /** The month's first day. */
    month: string | null;
    /** True while some of the month's days, or their revenue, are not known. Do not compare it with a whole month. */
    is_partial: boolean | null;
    /** How many of its days the owner's figures cover. */
    days_known: number | null;
    /** Views, with those of deleted videos. */
    views: string | null;
    /** views in the month before. */
    views_month_before: string | null;
    /** views in the same month a year before. */
    views_year_before: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** watch_time_minutes in the month before. */
    watch_time_minutes_month_before: string | null;
    /** watch_time_minutes in the same month a year before. */
    watch_time_minutes_year_before: string | null;
    /** New subscribers. */
    subscribers_gained: string | null;
    /** People who unsubscribed. */
    subscribers_lost: string | null;
    /** The first less the second. */
    net_subscribers: string | null;
    /** net_subscribers in the month before. */
    net_subscribers_month_before: string | null;
    /** net_subscribers in the same month a year before. */
    net_subscribers_year_before: string | null;
    /** The owner's net revenue, in US dollars. YouTube adjusts it after the month's end. */
    estimated_revenue: string | null;
    /** estimated_revenue in the month before. */
    estimated_revenue_month_before: string | null;
    /** estimated_revenue in the same month a year before. */
    estimated_revenue_year_before: string | null;
    /** Revenue per thousand views, as in revenue_monthly. */
    rpm: string | null;
    /** rpm in the month before. */
    rpm_month_before: string | null;
    /** rpm in the same month a year before. */
    rpm_year_before: string | null;
    /** Videos published that are still there and public. */
    uploads: string | null;
    /** uploads in the month before. */
    uploads_month_before: string | null;
    /** uploads in the same month a year before. */
    uploads_year_before: string | null;
    /** Members when the month began. NULL unless there was a snapshot before then. */
    members_at_start: string | null;
    /** Members who were found gone. NULL outside the months from the first snapshot to the latest. */
    members_lost: string | null;
    /** members_lost in the month before. */
    members_lost_month_before: string | null;
    /** members_lost in the same month a year before. */
    members_lost_year_before: string | null;
    /** The part of members_at_start who were found gone in the month, from 0 to 1. */
    member_churn_rate: string | null;
    /** member_churn_rate in the month before. */
    member_churn_rate_month_before: string | null;
    /** member_churn_rate in the same month a year before. */
    member_churn_rate_year_before: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per thing that a current section of a channel's page features, or one for a section that YouTube fills itself. */
  'reporting.channel_page': {
    /** The channel. */
    channel_id: string | null;
    /** The section. */
    section_id: string | null;
    /** Its place on the page, from 0. */
    position: number | null;
    /** Its type. */
    type: string | null;
    /** Its heading, for types that have their own. */
    title: string | null;
    /** playlist or channel. */
    featured_kind: string | null;
    /** The place within the section, from 1. */
    featured_position: string | null;
    /** The id of the playlist or channel. */
    featured_id: string | null;
    /** Its title, if it is in the warehouse. */
    featured_title: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per video and Pacific day on which its thumbnail was shown. */
  'reporting.click_through': {
    /** The channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** The day in Pacific time. */
    day: string | null;
    /** Times the thumbnail was shown. */
    impressions: string | null;
    /** Clicks per impression, as a fraction: 0.05 is 5%. A tiny row can pass 1. Weight it by impressions when you combine rows. */
    click_through_rate: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per channel and day on which a current comment was posted. */
  'reporting.comment_activity': {
    /** The channel. */
    channel_id: string | null;
    /** The day, in the warehouse's time zone. */
    day: string | null;
    /** Comments and replies posted. */
    comments: string | null;
    /** Top-level comments among them. */
    threads: string | null;
    /** Replies among them. */
    replies: string | null;
    /** Those that the channel itself wrote. */
    owner_comments: string | null;
    /** The likes that they have now. */
    likes: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel, month and country that YouTube does not withhold. */
  'reporting.countries': {
    /** The channel. */
    channel_id: string | null;
    /** The month's first day. */
    month: string | null;
    /** As in ISO 3166-1. ZZ is unknown. */
    country_code: string | null;
    /** Views. */
    views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** Its part of the views that have a row that month, from 0 to 1. */
    share: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per video, Pacific day and kind of device, for the days that have a file. A row with no video_id has the rest of the channel's figure, which is all of it on a day with no file. So the sum of all rows is the Analytics API's. */
  'reporting.devices': {
    /** The channel. */
    channel_id: string | null;
    /** The video. NULL for the rest of the channel, which can be negative. */
    video_id: string | null;
    /** The day in Pacific time. */
    day: string | null;
    /** The device by name, or by code if YouTube has added it since. */
    device: string | null;
    /** Views. A video's are scaled to add up to its day in watch_time_daily. */
    views: string | null;
    /** Minutes watched, scaled likewise. */
    watch_time_minutes: string | null;
    /** Where the row came from: reporting or analytics. */
    api: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per key that was deleted from a table of youtube or analytics in the last 30 days. It may have been loaded again since. */
  'reporting.erasures': {
    /** The table, such as youtube.comments. */
    table_name: string | null;
    /** The row's key, by column name. For a daily report it is channel_id and date, for a content owner's report content_owner and file_day, and for search terms and referrers it lacks their words. Such a key stands for all rows that have it. */
    key: unknown;
    /** When it was deleted, by the clock of Postgres. */
    erased_at: Date | null;
  };
  /** One row per currency and day from which a rate applies. `tubewell rates load rates.csv --to USD` loads them. */
  'reporting.exchange_rates': {
    /** The currency that is converted. */
    currency: string;
    /** The first day of the rate. It holds until the currency's next one. */
    valid_from: string;
    /** The currency converted to, which is the same in every row. */
    to_currency: string;
    /** Units of to_currency for one unit of currency. */
    rate: string;
  };
  /** One row per channel and person who has commented, been a member or bought a Super Chat. The channel itself is left out. */
  'reporting.fans': {
    /** The channel. */
    channel_id: string | null;
    /** The fan's channel. */
    fan_channel_id: string | null;
    /** A display name that they have used. */
    fan_name: string | null;
    /** Their current comments and replies. */
    comments: string | null;
    /** Likes on those. */
    likes_received: string | null;
    /** Super Chats and stickers bought. Amounts are in top_supporters. */
    super_chats: string | null;
    /** Whether they are a member now. */
    is_member: boolean | null;
    /** Whether they have ever been seen as one. */
    has_been_member: boolean | null;
    /** Their first comment, payment or join. */
    first_active_at: Date | null;
    /** Their latest. */
    last_active_at: Date | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per video that `tubewell videos add` follows, by name or through a playlist. */
  'reporting.followed_videos': {
    /** The video's channel. NULL until YouTube has given the video. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** current, removed (deleted or private), not_found (YouTube has not given it) or waiting (not looked up yet). */
    state: string | null;
    /** When it was first followed. */
    added_at: Date | null;
    /** The followed playlists that brought it in. */
    playlist_ids: string[] | null;
    /** Whether its comments were asked for. */
    wants_comments: boolean | null;
    /** When it was published. */
    published_at: Date | null;
    /** Latest views. */
    view_count: string | null;
    /** Latest likes. NULL when hidden. */
    like_count: string | null;
    /** Latest comments. NULL when they are off. */
    comment_count: string | null;
    /** When those counts were last read. */
    counted_at: Date | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per channel and resource that a sync has tried. */
  'reporting.freshness': {
    /** The channel. */
    channel_id: string | null;
    /** The resource. */
    resource: string | null;
    /** current, syncing, backfilling, stale, failed, stopped (left unfinished by a run that has ended), skipped (not wanted, or not there to read), blocked (kept out by a problem) or unconfirmed (YouTube's empty answer is not believed yet). Stale is older than two days, or than two intervals of a slower schedule, up to 30 days. */
    state: string | null;
    /** The start of the latest sync that finished it. */
    synced_at: Date | null;
    /** Why the latest sync skipped it. */
    skip_reason: string | null;
    /** Listings and look-ups still to be finished. */
    open_cursors: string | null;
    /** Gaps not yet filled. */
    open_gaps: string | null;
    /** Items that failed their schema. */
    rejected_items: string | null;
    /** What the latest sync left out of a resource that it loaded, and why. */
    notice: string | null;
    /** When it was last known to be current: synced_at, or a later round of the look-out that found no sign of a change. */
    checked_at: Date | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per label and channel that has videos with it: their totals over their whole lives. Removed videos are left out. */
  'reporting.label_totals': {
    /** The label. */
    label: string | null;
    /** The channel. */
    channel_id: string | null;
    /** Its videos that have the label. */
    videos: string | null;
    /** When the earliest was published. */
    first_published_at: Date | null;
    /** When the latest was. */
    last_published_at: Date | null;
    /** The sum of their public counts of views. */
    view_count: string | null;
    /** The sum of their likes, without videos that hide them. */
    like_count: string | null;
    /** The sum of their counts of comments, without videos that have comments turned off. */
    comment_count: string | null;
    /** How many of them have the owner's figures, which the next three columns add up. */
    videos_with_analytics: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** Subscribers gained from their watch pages, less those lost there. */
    net_subscribers: string | null;
    /** US dollars. It needs a grant for revenue. */
    estimated_revenue: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel and day on which someone joined, changed level or was found gone. Spells that ended before the first snapshot are unknown. */
  'reporting.member_changes': {
    /** The channel. */
    channel_id: string | null;
    /** The day, in the warehouse's time zone. */
    day: string | null;
    /** Spells that began. */
    joins: string | null;
    /** Members found gone. NULL before the first snapshot. */
    departures: string | null;
    /** Members found at another level. NULL before the first snapshot. */
    level_changes: string | null;
    /** Joins less the departures that are known. Its running sum is the members who are known. */
    net_change: string | null;
    /** False up to the first snapshot: only those who stayed until then are among the joins. */
    is_fully_observed: boolean | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel, month of joining and months since, counting the spells that are old enough to tell. */
  'reporting.member_retention': {
    /** The channel. */
    channel_id: string | null;
    /** The first day of the month in which the spells began. */
    cohort_month: string | null;
    /** Whole months since each spell began. */
    months_since_joining: number | null;
    /** Spells that began at least that long before the latest snapshot. */
    members: string | null;
    /** Those that lasted that long. */
    retained: string | null;
    /** retained over members. */
    retention_rate: string | null;
    /** False for months that began before the first snapshot: early leavers are missing, so the rate is too high. */
    is_fully_observed: boolean | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel and level that is offered or has current members. */
  'reporting.members_by_level': {
    /** The channel. */
    channel_id: string | null;
    /** The level. */
    level_id: string | null;
    /** Its name. */
    level_name: string | null;
    /** Current members whose highest level it is. */
    members: string | null;
    /** Their average completed months of membership. */
    average_months: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per content owner, month and channel: the final revenue from advertising, from YouTube's financial reports. */
  'reporting.network_ad_revenue': {
    /** The content owner's id. */
    content_owner: string | null;
    /** The first day of the month that the file is for. */
    month: string | null;
    /** The channel that has the videos, which for a claim is someone else's. NULL where YouTube names none. */
    channel_id: string | null;
    /** The month's own revenue, in US dollars. */
    revenue: string | null;
    /** What was added or taken off with it, such as back pay. It may be for earlier months. */
    adjustments: string | null;
    /** Both together. */
    total: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per content owner and channel that it manages, or has managed. A client's reader sees none. */
  'reporting.network_channels': {
    /** The content owner's id. */
    content_owner: string | null;
    /** The channel. */
    channel_id: string | null;
    /** Its name. */
    title: string | null;
    /** managed; missing from YouTube's latest list; or left, once it has been missing for 3 days. */
    state: string | null;
    /** Whether Tubewell syncs it. */
    is_registered: boolean | null;
    /** When it joined, by YouTube's word or else when that was noticed. NULL if that is not known. */
    joined_at: Date | null;
    /** When it was first missing, if it has left. */
    left_at: Date | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per content owner, Pacific month and channel, beside the network's total. A channel counts for the days on which it was in the network. Claims on other people's videos are left out. A client's reader sees no row. */
  'reporting.network_monthly': {
    /** The content owner's id. */
    content_owner: string | null;
    /** The month's first day. */
    month: string | null;
    /** The channel. */
    channel_id: string | null;
    /** How many of the month's days have its views. One that is not registered has only the days of the files. */
    days_with_figures: number | null;
    /** Its views. */
    views: string | null;
    /** Those of all the content owner's channels that month. */
    network_views: string | null;
    /** The first over the second, from 0 to 1. */
    share_of_views: string | null;
    /** Its minutes watched. */
    watch_time_minutes: string | null;
    /** Those of all the channels. */
    network_watch_time_minutes: string | null;
    /** The first over the second. */
    share_of_watch_time: string | null;
    /** Its subscribers gained, less those lost. */
    net_subscribers: string | null;
    /** Those of all the channels. */
    network_net_subscribers: string | null;
    /** Its estimated revenue, in US dollars. */
    estimated_revenue: string | null;
    /** That of all the channels. */
    network_estimated_revenue: string | null;
    /** The first over the second. */
    share_of_revenue: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per content owner, month and kind of revenue, from YouTube's monthly summary of payments. A client's reader sees no row. */
  'reporting.network_payments': {
    /** The content owner's id. */
    content_owner: string | null;
    /** The first day of the month that the file is for. */
    month: string | null;
    /** YouTube's word for the kind of revenue. */
    revenue_type: string | null;
    /** The month's own revenue, in US dollars. */
    revenue: string | null;
    /** What was added or taken off with it, such as back pay. It may be for earlier months. */
    adjustments: string | null;
    /** Both together. */
    total: string | null;
  };
  /** One row per thing that could not be fetched and is still missing. */
  'reporting.open_gaps': {
    /** The channel. */
    channel_id: string | null;
    /** The resource. */
    resource: string | null;
    /** The listing or stream that it concerns. */
    subject: string | null;
    /** The cause, as one word. */
    reason: string | null;
    /** The cause, as a sentence. */
    detail: string | null;
    /** The start of the time missed, where known. */
    missed_from: Date | null;
    /** Its end. */
    missed_until: Date | null;
    /** When it was first noticed. */
    noticed_at: Date | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel, Pacific day and kind of page or app that played its videos. */
  'reporting.playback_locations': {
    /** The channel. */
    channel_id: string | null;
    /** The day in Pacific time. */
    day: string | null;
    /** The place by name, or by YouTube's word if it has added it since. */
    playback_location: string | null;
    /** Views. */
    views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per month and playlist that has been among its channel's top 200 in that month. */
  'reporting.playlist_monthly': {
    /** The channel. */
    channel_id: string | null;
    /** The playlist. */
    playlist_id: string | null;
    /** Its title. NULL if it is not in the warehouse. */
    playlist_title: string | null;
    /** The month's first day. */
    month: string | null;
    /** Views of videos that were played within the playlist. */
    playlist_views: string | null;
    /** Minutes watched within it. */
    playlist_watch_time_minutes: string | null;
    /** Times that it was started. YouTube counts only its website. */
    playlist_starts: string | null;
    /** Times that it was saved, less those taken back. */
    playlist_saves: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel, resource and kind of problem that needs a person. No rows means that all is well. */
  'reporting.problems': {
    /** The channel, or NULL if it concerns the whole warehouse. */
    channel_id: string | null;
    /** The resource, or NULL if it concerns no single one. */
    resource: string | null;
    /** The kind, as one word. The page on running unattended lists them. */
    kind: string | null;
    /** When it began. */
    since: Date | null;
    /** What is wrong. */
    message: string | null;
    /** What to do, with a command that can be run as it stands. */
    cure: string | null;
    /** That command alone. */
    command: string | null;
    /** The channel's title. */
    title: string | null;
    /** The channel's handle. */
    handle: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel, weekday and hour in which it has published a current, watchable video. */
  'reporting.publishing_cadence': {
    /** The channel. */
    channel_id: string | null;
    /** 1 for Monday to 7 for Sunday, in the warehouse's time zone. */
    weekday: number | null;
    /** The weekday in English. */
    weekday_name: string | null;
    /** The hour, from 0 to 23. */
    hour: number | null;
    /** Videos published then. */
    videos: string | null;
    /** Their median views. */
    median_views: number | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per Pacific day, channel and method that spent units. */
  'reporting.quota_daily': {
    /** The quota day, in Pacific time. */
    day: string | null;
    /** The channel. NULL for calls that belong to none, such as resolving a handle. */
    channel_id: string | null;
    /** shared, statistics for videos.batchGetStats, or analytics for the Analytics API. */
    bucket: string | null;
    /** The API method. */
    method: string | null;
    /** HTTP attempts, retries included. */
    calls: string | null;
    /** Units spent. Those of a killed process's last second are only in pipeline.quota_ledger. */
    units: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel, month and suggesting video or outside site that has been among the month's top 25 of its kind. */
  'reporting.referrers': {
    /** The channel. */
    channel_id: string | null;
    /** The month's first day. */
    month: string | null;
    /** Suggested videos or External, as in traffic_sources. */
    traffic_source: string | null;
    /** The video's id, or the name of the site or app. */
    referrer: string | null;
    /** That video's title, if it is in the warehouse. */
    referrer_title: string | null;
    /** Views that it brought in the month. */
    views: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per current video and hundredth of its length: who still watches, who leaves, and what is usual on the channel. */
  'reporting.retention_curves': {
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** The place in the video, from 0.01 to 1. */
    elapsed_ratio: string | null;
    /** That place in seconds. */
    elapsed_seconds: string | null;
    /** How often it was watched for each view. It passes 1 where viewers rewind. */
    audience_watch_ratio: string | null;
    /** The fall since the place before: those who left there. Negative where viewers skip to it. */
    left_ratio: string | null;
    /** The median at that place of the channel's public videos of this kind: Shorts, live or other. */
    channel_median_ratio: string | null;
    /** audience_watch_ratio less that median. */
    above_median: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per channel and month in which its revenue is known. It counts deleted videos too. */
  'reporting.revenue_monthly': {
    /** The channel. */
    channel_id: string | null;
    /** The month's first day. */
    month: string | null;
    /** The owner's net revenue, in US dollars. YouTube adjusts it after the month's end. */
    estimated_revenue: string | null;
    /** The part of it that came from advertising. */
    estimated_ad_revenue: string | null;
    /** The part of it that came from YouTube Premium. */
    estimated_premium_revenue: string | null;
    /** Views on the days whose revenue is known. */
    views: string | null;
    /** In US dollars. */
    revenue_per_thousand_views: string | null;
    /** The last day counted, which shows a month that is not over. */
    last_day: string | null;
    /** Revenue per thousand views as Studio works it out: of a Short's views, only the engaged ones count. */
    rpm: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per run of a channel, for 90 days. Whatever is asked for while a channel's run is open becomes part of that run. */
  'reporting.runs': {
    /** The run's id, as `sync --no-wait` gives it. */
    run_id: string | null;
    /** The channel. */
    channel_id: string | null;
    /** What began it: sync, backfill or poll. */
    kind: string | null;
    /** running, paused for quota, done, failed or cancelled. A run is also running while it waits for a worker. */
    status: string | null;
    /** When it began. */
    started_at: Date | null;
    /** When it ended. NULL while it is running or paused. */
    finished_at: Date | null;
    /** When a paused run goes on. */
    resume_at: Date | null;
    /** Quota units spent so far. */
    units: number | null;
    /** Rows written so far. */
    rows_changed: string | null;
    /** Why it failed. */
    error: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel, month and service on which its videos were shared. */
  'reporting.sharing': {
    /** The channel. */
    channel_id: string | null;
    /** The month's first day. */
    month: string | null;
    /** YouTube's word for it, such as WHATS_APP or COPY_PASTE. */
    sharing_service: string | null;
    /** Shares made with YouTube's button. */
    shares: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per stream and currency in which it earned. A payment that only the feed has counts for the stream that was live then. */
  'reporting.stream_revenue': {
    /** The channel that streamed. */
    channel_id: string | null;
    /** The stream's video. */
    video_id: string | null;
    /** The buyers' currency. */
    currency: string | null;
    /** The exact total in whole units of it. */
    amount: string | null;
    /** Super Chats and stickers. */
    super_chats: string | null;
    /** In the currency of the loaded rates. NULL if any payment lacks a rate. */
    converted_amount: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per stream whose chat was recorded. */
  'reporting.stream_summary': {
    /** The channel that streamed. */
    channel_id: string | null;
    /** The stream's video. */
    video_id: string | null;
    /** Its title. */
    title: string | null;
    /** When it started. */
    started_at: Date | null;
    /** When it ended, once known. */
    ended_at: Date | null;
    /** The highest sample of concurrent viewers. */
    peak_viewers: string | null;
    /** Chat messages and events recorded. */
    messages: string | null;
    /** From the first recorded message to the last, without the gaps in the recording. */
    messages_per_minute: number | null;
    /** Distinct authors. */
    chatters: string | null;
    /** The share of chatters who were members. */
    member_share: string | null;
    /** Memberships announced, without moves to a higher level. */
    new_members: string | null;
    /** Memberships bought for others. */
    gifted_memberships: string | null;
    /** Super Chats and stickers, each counted once. */
    super_chats: string | null;
    /** Their totals by currency, such as {"USD": 25.5}. */
    revenue: unknown;
    /** In the currency of the loaded rates. NULL if any payment lacks a rate. */
    converted_revenue: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per recorded stream and minute that has a chat message or a sample of its viewers. */
  'reporting.stream_timeline': {
    /** The channel that streamed. */
    channel_id: string | null;
    /** The stream's video. */
    video_id: string | null;
    /** The start of the minute. */
    minute: Date | null;
    /** Chat messages and events. */
    messages: string | null;
    /** Distinct authors. */
    chatters: string | null;
    /** Super Chats and stickers. */
    super_chats: string | null;
    /** Memberships announced, without moves to a higher level. */
    new_members: string | null;
    /** The highest sample. NULL if there is none in this minute. */
    concurrent_viewers: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per past stream and minute of it, from the owner's analytics. It needs no recording of the stream's chat. */
  'reporting.stream_viewers': {
    /** The channel that streamed. */
    channel_id: string | null;
    /** The stream's video. */
    video_id: string | null;
    /** Minutes since the stream began. */
    elapsed_minutes: number | null;
    /** The start of that minute, as in stream_timeline. */
    minute: Date | null;
    /** How many were watching, on average over the minute. */
    average_concurrent_viewers: string | null;
    /** The most who were watching at once in it. */
    peak_concurrent_viewers: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per channel, Pacific day and whether the viewers were its subscribers. */
  'reporting.subscriber_views': {
    /** The channel. */
    channel_id: string | null;
    /** The day in Pacific time. */
    day: string | null;
    /** Whether they were subscribed when they watched. */
    is_subscribed: boolean | null;
    /** Views. */
    views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per channel, day and currency with a Super Chat or Super Sticker. */
  'reporting.super_chat_daily': {
    /** The channel. */
    channel_id: string | null;
    /** The day, in the warehouse's time zone. */
    day: string | null;
    /** The buyers' currency. Never add amounts across currencies. */
    currency: string | null;
    /** The exact total in whole units of the currency. */
    amount: string | null;
    /** How many were bought, stickers included. */
    super_chats: string | null;
    /** Distinct buyers. */
    supporters: string | null;
    /** The currency of the loaded rates. NULL if there are none. */
    converted_currency: string | null;
    /** NULL where no rate applies. */
    converted_amount: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per Super Chat or Super Sticker, from the owner's feed and from recorded chats, each counted once. */
  'reporting.super_chats': {
    /** The channel that received it. */
    channel_id: string | null;
    /** The chat message's id, or else the event's. */
    payment_id: string | null;
    /** chat if it was recorded there, or else feed. */
    source: string | null;
    /** The stream. The feed does not say. */
    video_id: string | null;
    /** The buyer's channel. */
    supporter_channel_id: string | null;
    /** The buyer's display name. */
    supporter_name: string | null;
    /** When it was bought. */
    paid_at: Date | null;
    /** The day, in the warehouse's time zone. */
    day: string | null;
    /** True for a Super Sticker. */
    is_sticker: boolean | null;
    /** The buyer's message. */
    text: string | null;
    /** The buyer's currency. */
    currency: string | null;
    /** The exact amount in whole units of that currency, before YouTube's share. */
    amount: string | null;
    /** The currency of the loaded rates. NULL if there are none. */
    converted_currency: string | null;
    /** NULL where no rate applies. */
    converted_amount: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per change of a video's title, with the views of the day before and the day after it was seen. title_effects says what the change did. */
  'reporting.title_changes': {
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** When the new title was first seen. The change itself came earlier. */
    observed_at: Date | null;
    /** The title before. */
    old_title: string | null;
    /** The title after. */
    new_title: string | null;
    /** Views at observed_at. */
    views_at_change: string | null;
    /** Gained in the 24 hours before. NULL if not observed. */
    views_day_before: string | null;
    /** Gained in the 24 hours after. NULL if not observed. */
    views_day_after: string | null;
    /** The latest time at which the old title is known to have been seen. The change came between then and observed_at. */
    old_title_seen_at: Date | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per change of a current video's title: its views in the days after, against what its usual decay would have left. The figures are NULL unless the change's date is known to a day, with a whole day before it and three after. */
  'reporting.title_effects': {
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** When the new title was first seen. */
    observed_at: Date | null;
    /** The title before. */
    old_title: string | null;
    /** The title after. */
    new_title: string | null;
    /** Whether the old title was seen within 26 hours before the new one. */
    is_dated: boolean | null;
    /** The whole Pacific days before the change that are counted, up to 7. */
    days_before: number | null;
    /** Those after it: 7, or fewer if the title changed again. */
    days_after: number | null;
    /** Views on the days before. */
    views_before: string | null;
    /** Views on the days after. NULL until all of them are known. */
    views_after: string | null;
    /** Of the ten watchable videos of its format before it, those whose views at the same ages are known. */
    videos_compared: string | null;
    /** views_before, times the median of those videos' views after over their views before. */
    expected_views_after: number | null;
    /** How far views_after is above what was expected: 0.2 is 20% more. Other causes count too. */
    effect: number | null;
    /** True when YouTube redefined a view around those days. */
    spans_view_redefinition: boolean | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per channel, supporter and currency that they paid in. */
  'reporting.top_supporters': {
    /** The channel. */
    channel_id: string | null;
    /** The supporter's channel. */
    supporter_channel_id: string | null;
    /** Their latest display name. */
    supporter_name: string | null;
    /** The currency. */
    currency: string | null;
    /** Their exact total in whole units of it. */
    amount: string | null;
    /** How many they bought. */
    super_chats: string | null;
    /** When they last did. */
    last_paid_at: Date | null;
    /** 1 for the largest total in this currency. */
    rank_in_currency: string | null;
    /** The currency of the loaded rates. NULL if there are none. */
    converted_currency: string | null;
    /** NULL if any of the payments lacks a rate. */
    converted_amount: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
  };
  /** One row per video, Pacific day and way in which viewers found it, for the days that have a file. A row with no video_id has the rest of the channel's figure, which is all of it on a day with no file. So the sum of all rows is the Analytics API's. */
  'reporting.traffic_sources': {
    /** The channel. */
    channel_id: string | null;
    /** The video. NULL for the rest of the channel, which can be negative. */
    video_id: string | null;
    /** The day in Pacific time. */
    day: string | null;
    /** The source by name, or by code if YouTube has added it since. */
    traffic_source: string | null;
    /** Views. A video's are scaled to add up to its day in watch_time_daily. */
    views: string | null;
    /** Minutes watched, scaled likewise. */
    watch_time_minutes: string | null;
    /** Where the row came from: reporting or analytics. */
    api: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per current top-level comment by a viewer to which the channel has not replied. */
  'reporting.unanswered_threads': {
    /** The channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** The top-level comment. */
    comment_id: string | null;
    /** Its author's channel. */
    author_channel_id: string | null;
    /** Its author's display name. */
    author_name: string | null;
    /** The comment. */
    text: string | null;
    /** Its likes. */
    like_count: string | null;
    /** Replies by others. */
    reply_count: string | null;
    /** When it was posted. */
    published_at: Date | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per current video: its views at 1, 7 and 28 days old, interpolated between observations at most 36 hours apart. */
  'reporting.video_at_age': {
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** Its title. */
    title: string | null;
    /** When it was published. */
    published_at: Date | null;
    /** NULL if not observed then. */
    views_at_1_day: string | null;
    /** NULL if not observed then. */
    views_at_7_days: string | null;
    /** NULL if not observed then. */
    views_at_28_days: string | null;
    /** How many redefinitions of a view came before it. Compare videos that have the same number. */
    view_definition: string | null;
    /** True when YouTube redefined a view in its first 28 days. */
    spans_view_redefinition: boolean | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per video and day on which its counts are known. A day with no row was not observed; its gain is in the next row. */
  'reporting.video_daily': {
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** The day, in the warehouse's time zone. */
    day: string | null;
    /** The latest moment of the day at which the counts are known. */
    observed_at: Date | null;
    /** False when the same counts were seen before and after, so nothing was gained. */
    is_changed: boolean | null;
    /** Views at observed_at. */
    view_count: string | null;
    /** Likes at observed_at. */
    like_count: string | null;
    /** Comments at observed_at. */
    comment_count: string | null;
    /** Views since the video's previous row. It can be negative, and is NULL on the first row. */
    views_gained: string | null;
    /** Likes since the previous row. */
    likes_gained: string | null;
    /** Comments since the previous row. */
    comments_gained: string | null;
    /** The real time since the previous row. */
    elapsed_days: number | null;
    /** views_gained over elapsed_days. */
    views_per_day: number | null;
    /** True when YouTube redefined a view within this gain. */
    spans_view_redefinition: boolean | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per label and video that has it. */
  'reporting.video_labels': {
    /** The label, as it was first written. */
    label: string | null;
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per current video of a channel that has the owner's figures: its first days, against the channel's norm for its format. The Pacific day of publishing is the first, however little of it was left. A figure is NULL until YouTube has given all its days. */
  'reporting.video_launch': {
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** When it was published. */
    published_at: Date | null;
    /** That day in Pacific time. */
    first_day: string | null;
    /** live, possible_short or long, as in video_performance. */
    format: string | null;
    /** False for a private or unlisted video, or a stream that has not begun. It has no norm, and is part of none. */
    is_watchable: boolean | null;
    /** Views on its first day. */
    views_first_day: string | null;
    /** Views in its first 7 days. */
    views_first_7_days: string | null;
    /** Views in its first 28 days. */
    views_first_28_days: string | null;
    /** The median of views_first_day over the five videos of this format before it and the five after, as far as it is known. */
    norm_first_day: number | null;
    /** The same for 7 days. */
    norm_first_7_days: number | null;
    /** The same for 28 days. */
    norm_first_28_days: number | null;
    /** Its views over that norm: 2 is twice the usual. */
    vs_norm_first_day: number | null;
    /** The same for 7 days. */
    vs_norm_first_7_days: number | null;
    /** The same for 28 days. */
    vs_norm_first_28_days: number | null;
    /** Minutes watched in its first 28 days. */
    watch_time_minutes_first_28_days: string | null;
    /** Subscribers gained less those lost on its watch page in them. */
    net_subscribers_first_28_days: string | null;
    /** True when YouTube redefined a view in its first 28 days. */
    spans_view_redefinition: boolean | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per current video: its latest counts, and its views against those of the videos around it. */
  'reporting.video_performance': {
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** Its title. */
    title: string | null;
    /** When it was published. */
    published_at: Date | null;
    /** Its length. NULL while unknown. */
    duration_seconds: string | null;
    /** live (premieres too), possible_short or long. It goes by YouTube's own word where there is one, and otherwise by the length alone. */
    format: string | null;
    /** Latest views. */
    view_count: string | null;
    /** Latest likes. NULL when hidden. */
    like_count: string | null;
    /** Latest comments. NULL when they are off. */
    comment_count: string | null;
    /** Likes per view. */
    like_rate: string | null;
    /** Comments per view. */
    comment_rate: string | null;
    /** Likes and comments per view. NULL if either is hidden. */
    engagement_rate: string | null;
    /** The median views of the five watchable videos of this format before it and the five after. NULL unless it is watchable, shows its views, and its whole channel is loaded. */
    neighbour_median_views: number | null;
    /** view_count over that median: 2 is twice the usual. */
    views_vs_median: number | null;
    /** Whether it is a Short: YouTube's own word from the owner's analytics, or else a guess from its shape and length. NULL without either. */
    is_short: boolean | null;
    /** False for what few could watch, and is no yardstick: a private or unlisted video, or a stream that has not begun. */
    is_watchable: boolean | null;
    /** Where is_short comes from: youtube, or shape for the guess. */
    is_short_source: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per current video that has a retention curve. */
  'reporting.video_retention': {
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** How much of the audience is there after the first 30 seconds. NULL for a shorter video. */
    ratio_at_30_seconds: string | null;
    /** The same at half its length. */
    ratio_at_half: string | null;
    /** The same at its end. */
    ratio_at_end: string | null;
    /** Where fewer than half first watch. NULL if half stay to the end. */
    half_left_seconds: string | null;
    /** Where most viewers leave at once. */
    steepest_drop_seconds: string | null;
    /** The part of the audience that leaves there. */
    steepest_drop_ratio: string | null;
    /** The curve's average height: how much of the video a view covers. */
    average_ratio: string | null;
    /** That over the same of the channel's median curve: above 1 holds viewers better. */
    retention_vs_median: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per video whose revenue is known, over its whole life. Removed videos are kept, since they did earn it. */
  'reporting.video_revenue': {
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** Its title. */
    title: string | null;
    /** When it was published. */
    published_at: Date | null;
    /** The owner's net revenue, in US dollars. */
    estimated_revenue: string | null;
    /** Views on the days whose revenue is known. */
    views: string | null;
    /** In US dollars. */
    revenue_per_thousand_views: string | null;
    /** Revenue per thousand views as Studio works it out: a Short's is per thousand engaged views. */
    rpm: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per video and month in which its revenue is known. */
  'reporting.video_revenue_monthly': {
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** The month's first day. */
    month: string | null;
    /** The owner's net revenue, in US dollars. */
    estimated_revenue: string | null;
    /** Views on the days whose revenue is known. */
    views: string | null;
    /** In US dollars. */
    revenue_per_thousand_views: string | null;
    /** Revenue per thousand views as Studio works it out: a Short's is per thousand engaged views. */
    rpm: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per video that has the owner's figures, over its whole life. Removed videos are kept. */
  'reporting.video_totals': {
    /** The video's channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** Views. */
    views: string | null;
    /** Views by the definition from before YouTube changed it. */
    engaged_views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** Likes given, less those taken back. */
    likes: string | null;
    /** Comments written. */
    comments: string | null;
    /** Shares. */
    shares: string | null;
    /** New subscribers from the video's watch page. */
    subscribers_gained: string | null;
    /** People who unsubscribed there. */
    subscribers_lost: string | null;
    /** The first less the second, which is what Studio shows as a video's subscribers. */
    net_subscribers: string | null;
    /** That for each thousand views. */
    net_subscribers_per_thousand_views: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per date on which YouTube changed what counts as a view. Series break there. */
  'reporting.view_redefinitions': {
    /** The first day of the new definition. */
    day: string | null;
    /** What changed. */
    change: string | null;
  };
  /** One row per video and Pacific day of the channel's whole past. A row with no video_id has the rest of the channel's total, such as deleted videos. */
  'reporting.watch_time_daily': {
    /** The channel. */
    channel_id: string | null;
    /** The video. */
    video_id: string | null;
    /** The day in Pacific time, which is how YouTube reports it. */
    day: string | null;
    /** Views. */
    views: string | null;
    /** Views by the definition from before YouTube changed it. */
    engaged_views: string | null;
    /** Minutes watched. */
    watch_time_minutes: string | null;
    /** The average length of an engaged view. Weight it by engaged_views when you combine rows. */
    average_view_duration_seconds: string | null;
    /** The average share of the video watched, likewise. */
    average_view_percentage: string | null;
    /** Likes given that day. */
    likes: string | null;
    /** Shares. */
    shares: string | null;
    /** New subscribers, not rounded. */
    subscribers_gained: string | null;
    /** People who unsubscribed. */
    subscribers_lost: string | null;
    /** Comments written. */
    comments: string | null;
    /** Where the row came from: analytics, or reporting for a file that the Analytics API has not caught up with. */
    api: string | null;
    /** The channel's handle. */
    channel_handle: string | null;
    /** The video's current title. */
    video_title: string | null;
  };
  /** One row per warehouse, which tells an incremental reader where to go on from. Read it in a statement of its own, before the rows. */
  'reporting.watermark': {
    /** Every row whose loaded_at or erased_at is before this has been committed. NULL on a replica. */
    complete_before: Date | null;
    /** A copy whose watermark is before this must be made anew, as after a restore. */
    changes_kept_from: Date | null;
  };
  /** One row per timed line of a downloaded caption track. */
  'youtube.caption_cues': {
    /** The track. */
    caption_id: string;
    /** The cue's place in the track, from 0. */
    position: number;
    /** The video. */
    video_id: string;
    /** The video's channel. */
    channel_id: string;
    /** When it appears, from the video's start. */
    start_millis: string;
    /** When it disappears. */
    end_millis: string;
    /** The words. */
    text: string;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per caption track of a video. */
  'youtube.caption_tracks': {
    /** YouTube's id of the track. */
    caption_id: string;
    /** The video. */
    video_id: string;
    /** The video's channel. */
    channel_id: string;
    /** The track's language, as a BCP 47 tag. */
    language: string | null;
    /** The track's name, often empty. */
    name: string | null;
    /** standard, forced, or asr for automatic captions. */
    track_kind: string | null;
    /** The kind of audio that it goes with. */
    audio_track_type: string | null;
    /** Whether it is meant for deaf and hard of hearing viewers. */
    is_closed_captions: boolean | null;
    /** Whether it is unpublished. */
    is_draft: boolean | null;
    /** Whether YouTube timed it. */
    is_auto_synced: boolean | null;
    /** serving, syncing or failed. */
    status: string | null;
    /** When the track last changed at YouTube. */
    updated_at: Date | null;
    /** The updated_at of the version whose cues are stored. NULL if none are. */
    text_updated_at: Date | null;
    /** When this row was last written. */
    changed_at: Date;
    /** When it was found to be gone. NULL while it is there. */
    removed_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per shelf on a channel's page. */
  'youtube.channel_sections': {
    /** YouTube's id of the section. */
    section_id: string;
    /** The channel whose page it is on. */
    channel_id: string;
    /** Such as singlePlaylist or recentUploads. */
    type: string | null;
    /** The heading, for types that have their own. */
    title: string | null;
    /** Its place on the page, from 0. */
    position: number | null;
    /** The playlists that it features. */
    playlist_ids: string[] | null;
    /** The channels that it features. */
    featured_channel_ids: string[] | null;
    /** When this row was last written. */
    changed_at: Date;
    /** When it was found to be gone. NULL while it is there. */
    removed_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per change in a channel's counts. They held from observed_at until the next row's previous_observed_at, or for the latest row until pipeline.channels.counted_at. Between those spans they were not observed. */
  'youtube.channel_statistics': {
    /** The channel. */
    channel_id: string;
    /** When these counts were first seen. */
    observed_at: Date;
    /** When the counts before these were last seen. */
    previous_observed_at: Date | null;
    /** Subscribers, rounded down to three significant digits. NULL when hidden. */
    subscriber_count: string | null;
    /** Views of all its videos. */
    view_count: string | null;
    /** Public videos. */
    video_count: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per name, description and picture that a channel was seen with. */
  'youtube.channel_versions': {
    /** The channel. */
    channel_id: string;
    /** When this version was first seen. */
    observed_at: Date;
    /** The name. */
    title: string | null;
    /** The handle. */
    handle: string | null;
    /** The About text. */
    description: string | null;
    /** The profile picture's address. */
    thumbnail_url: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per channel, as last read. */
  'youtube.channels': {
    /** YouTube's id of the channel. */
    channel_id: string;
    /** The channel's name. */
    title: string | null;
    /** The handle, usually with its @. */
    handle: string | null;
    /** The About text. */
    description: string | null;
    /** When the channel was created. */
    published_at: Date | null;
    /** The country that the channel gives, as an ISO 3166 code. */
    country: string | null;
    /** The language of the title and description. */
    default_language: string | null;
    /** The profile picture. */
    thumbnail_url: string | null;
    /** The banner image. */
    banner_url: string | null;
    /** The channel's keywords, as one string. */
    keywords: string | null;
    /** The video shown to visitors who have not subscribed. */
    trailer_video_id: string | null;
    /** Wikipedia addresses of the channel's topics. */
    topics: string[] | null;
    /** public, unlisted or private. */
    privacy_status: string | null;
    /** Whether the channel is directed at children. */
    made_for_kids: boolean | null;
    /** The playlist that holds the channel's uploads. */
    uploads_playlist_id: string | null;
    /** Subscribers, rounded down by YouTube to three significant digits. NULL when hidden. */
    subscriber_count: string | null;
    /** Views of all the channel's videos. */
    view_count: string | null;
    /** Public videos, as YouTube counts them. */
    video_count: string | null;
    /** When this row was last written. */
    changed_at: Date;
    /** When the channel was found to be gone. NULL while it exists. */
    removed_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per comment or reply. */
  'youtube.comments': {
    /** YouTube's id of the comment. */
    comment_id: string;
    /** The channel whose video was commented on. */
    channel_id: string;
    /** The video. NULL for old comments on the channel itself. */
    video_id: string | null;
    /** The top-level comment that this replies to. NULL at top level. */
    parent_id: string | null;
    /** The author's channel, if YouTube gives it. */
    author_channel_id: string | null;
    /** The author's display name. */
    author_name: string | null;
    /** The author's profile picture. */
    author_image_url: string | null;
    /** The comment, as plain text. */
    text: string;
    /** Likes when it was last read. */
    like_count: string | null;
    /** Replies by YouTube's count. NULL on a reply. */
    reply_count: string | null;
    /** When it was posted. */
    published_at: Date;
    /** When it was last edited. NULL if never. */
    edited_at: Date | null;
    /** When this row was last written. */
    changed_at: Date;
    /** When it, or its video, was found to be gone. NULL while it is there. */
    removed_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per comment that waits, or waited, for the owner's review. One that is approved goes on to youtube.comments. */
  'youtube.held_comments': {
    /** YouTube's id of the comment. */
    comment_id: string;
    /** The channel whose video was commented on. */
    channel_id: string;
    /** The video. */
    video_id: string | null;
    /** The top-level comment that this replies to. NULL at top level. */
    parent_id: string | null;
    /** The author's channel, if YouTube gives it. */
    author_channel_id: string | null;
    /** The author's display name. */
    author_name: string | null;
    /** The comment, as plain text. */
    text: string;
    /** heldForReview, or likelySpam. */
    moderation_status: string;
    /** When it was posted. */
    published_at: Date;
    /** When this row was last written. */
    changed_at: Date;
    /** When it was found to wait no longer: it was approved, rejected or deleted. NULL while it waits. */
    removed_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per live broadcast of an owner's channel. */
  'youtube.live_broadcasts': {
    /** YouTube's id of the broadcast, which is also its video's id. */
    broadcast_id: string;
    /** The channel. */
    channel_id: string;
    /** The title. */
    title: string | null;
    /** The description. */
    description: string | null;
    /** When it was created. */
    published_at: Date | null;
    /** The largest usual thumbnail. */
    thumbnail_url: string | null;
    /** The id of its chat. */
    live_chat_id: string | null;
    /** When it was due to start. NULL if it was not scheduled. */
    scheduled_start_at: Date | null;
    /** When it was due to end. */
    scheduled_end_at: Date | null;
    /** When it started. */
    started_at: Date | null;
    /** When it ended. */
    ended_at: Date | null;
    /** Such as ready, live or complete. */
    life_cycle_status: string | null;
    /** public, unlisted or private. */
    privacy_status: string | null;
    /** Such as recording or recorded. */
    recording_status: string | null;
    /** Whether it is directed at children. */
    made_for_kids: boolean | null;
    /** The stream that feeds it. */
    stream_id: string | null;
    /** Whether viewers can rewind. */
    has_dvr: boolean | null;
    /** Whether other sites may embed it. */
    is_embeddable: boolean | null;
    /** Whether it starts when the stream does. */
    starts_automatically: boolean | null;
    /** Whether it stops when the stream does. */
    stops_automatically: boolean | null;
    /** Whether it is recorded. */
    records_from_start: boolean | null;
    /** How live captions are supplied. */
    captions_type: string | null;
    /** normal, low or ultraLow. */
    latency_preference: string | null;
    /** rectangular or 360. */
    projection: string | null;
    /** Whether mid-roll ads are on. */
    ads_status: string | null;
    /** Whether ad breaks are inserted on a schedule. */
    has_scheduled_ads: boolean | null;
    /** Whether viewers get ad breaks at the same time. */
    ads_strategy: string | null;
    /** Time between scheduled ad breaks. */
    ads_interval_seconds: number | null;
    /** Until when ad breaks are paused, as YouTube gives it. */
    ads_paused_until: string | null;
    /** Chat messages so far. YouTube gives it only while live. */
    total_chat_count: string | null;
    /** When this row was last written. */
    changed_at: Date;
    /** When it was found to be gone. NULL while it is there. */
    removed_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per message or event in a recorded live chat. Columns that do not apply to its type are NULL. */
  'youtube.live_chat_messages': {
    /** YouTube's id of the message. */
    message_id: string;
    /** The stream's video. */
    video_id: string;
    /** The channel that streamed. */
    channel_id: string;
    /** Such as textMessageEvent or superChatEvent. */
    type: string;
    /** When it was sent. */
    published_at: Date;
    /** The author's channel. */
    author_channel_id: string | null;
    /** The author's display name. */
    author_name: string | null;
    /** Whether the author owns the channel. */
    is_owner: boolean | null;
    /** Whether the author was a member. */
    is_member: boolean | null;
    /** Whether the author was a moderator. */
    is_moderator: boolean | null;
    /** Whether the author is verified. */
    is_verified: boolean | null;
    /** What the author wrote, or else how YouTube shows the event. */
    text: string | null;
    /** A Super Chat's or sticker's amount, in millionths of the currency. */
    amount_micros: string | null;
    /** The buyer's currency, as an ISO 4217 code. */
    currency: string | null;
    /** The amount as YouTube shows it. */
    amount_display: string | null;
    /** The price tier. */
    tier: number | null;
    /** The sticker's id. */
    sticker_id: string | null;
    /** What the sticker shows. */
    sticker_alt_text: string | null;
    /** The level of a new, gifted or milestone membership. */
    member_level_name: string | null;
    /** The months that a milestone marks. */
    member_months: number | null;
    /** Whether a new membership is a move to a higher level. */
    is_upgrade: boolean | null;
    /** How many memberships were bought for others. */
    gifted_memberships: number | null;
    /** Who bought a received membership. */
    gifter_channel_id: string | null;
    /** The purchase that a received membership came from. */
    gifting_message_id: string | null;
    /** The name of a gift bought with jewels. */
    gift_name: string | null;
    /** The gift's price in jewels. */
    gift_jewels: number | null;
    /** The highest combo count seen for the gift. */
    gift_combo_count: number | null;
    /** How long the gift shows. */
    gift_duration_seconds: number | null;
    /** Who was banned. */
    banned_channel_id: string | null;
    /** Their display name. */
    banned_name: string | null;
    /** permanent or temporary. */
    ban_type: string | null;
    /** The length of a temporary ban. */
    ban_duration_seconds: string | null;
    /** A poll's question. */
    poll_question: string | null;
    /** active or closed. */
    poll_status: string | null;
    /** The poll's answers, in order. */
    poll_options: string[] | null;
    /** Votes for each answer. YouTube gives them only to the owner. */
    poll_tallies: string[] | null;
    /** The details of a type that Tubewell does not know. */
    other_details: unknown;
    /** When this row was last written. */
    changed_at: Date;
    /** When YouTube was found to have deleted the message. Its words are erased, and what was paid stays. */
    erased_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per video feed that an owner can stream to. Its key and ingestion addresses are never stored. */
  'youtube.live_streams': {
    /** YouTube's id of the stream. This is not the stream key. */
    stream_id: string;
    /** The channel. */
    channel_id: string;
    /** The title. */
    title: string | null;
    /** The description. */
    description: string | null;
    /** When it was created. */
    published_at: Date | null;
    /** The protocol, such as rtmp or hls. */
    ingestion_type: string | null;
    /** Such as 1080p, or variable. */
    resolution: string | null;
    /** Such as 30fps, or variable. */
    frame_rate: string | null;
    /** Such as ready, active or inactive. */
    stream_status: string | null;
    /** good, ok, bad or noData. */
    health_status: string | null;
    /** Whether several broadcasts can use it. */
    is_reusable: boolean | null;
    /** When this row was last written. */
    changed_at: Date;
    /** When it was found to be gone. NULL while it is there. */
    removed_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per sample of a live stream's audience. */
  'youtube.live_viewer_samples': {
    /** The stream's video. */
    video_id: string;
    /** The channel that streamed. */
    channel_id: string;
    /** When the sample was taken. */
    observed_at: Date;
    /** People watching. */
    concurrent_viewers: string;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per level that a spell of membership was seen at. */
  'youtube.member_levels': {
    /** The spell, as in youtube.members. */
    spell_id: string;
    /** The channel that was joined. */
    channel_id: string;
    /** When this level was first seen. */
    observed_at: Date;
    /** The level. */
    level_id: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per spell of membership. Someone who leaves and rejoins has two. */
  'youtube.members': {
    /** Tubewell's id of the spell, since YouTube gives none. */
    spell_id: string;
    /** The channel that was joined. */
    channel_id: string;
    /** The member's channel. NULL when their profile is unavailable. */
    member_channel_id: string | null;
    /** The member's display name. */
    member_name: string | null;
    /** The member's profile picture. */
    member_image_url: string | null;
    /** The highest level that they have. */
    level_id: string | null;
    /** That level's name. */
    level_name: string | null;
    /** Every level that they have access to. */
    accessible_level_ids: string[] | null;
    /** When this spell began. For one who had changed level before an export first had them, it is an estimate. */
    member_since: Date | null;
    /** Since when they have had this level. */
    level_since: Date | null;
    /** Completed months of membership, earlier spells included. */
    total_months: number | null;
    /** When this row was last written. */
    changed_at: Date;
    /** When a complete snapshot or export first lacked them. NULL for a current member. */
    left_at: Date | null;
    /** What last listed them: api, or file for an export of Studio. */
    source: string;
    /** Their months of membership in the last export that had them, with the fraction. */
    exact_months: number | null;
    /** What that export said they last did, in its own language, such as Joined. */
    last_event: string | null;
    /** When they did it. */
    last_event_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per membership level that a channel offers. */
  'youtube.membership_levels': {
    /** YouTube's id of the level, which survives a rename. It begins with file: while only exports have named the level. */
    level_id: string;
    /** The channel that offers it. */
    channel_id: string;
    /** The level's name. */
    name: string | null;
    /** When this row was last written. */
    changed_at: Date;
    /** When it was found to be gone. NULL while it is offered. */
    removed_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per entry in a playlist. A video can be in one playlist twice. */
  'youtube.playlist_items': {
    /** YouTube's id of the entry. */
    playlist_item_id: string;
    /** The playlist. */
    playlist_id: string;
    /** The channel that made the playlist. */
    channel_id: string;
    /** The video, which may be another channel's. */
    video_id: string | null;
    /** Its place in the playlist, from 0. */
    position: number | null;
    /** The video's title, or a placeholder such as "Private video". */
    title: string | null;
    /** When it was added to the playlist. */
    added_at: Date | null;
    /** When the video was published. NULL for a placeholder. */
    video_published_at: Date | null;
    /** The channel that uploaded the video. */
    video_owner_channel_id: string | null;
    /** The video's privacy. */
    privacy_status: string | null;
    /** When this row was last written. */
    changed_at: Date;
    /** When it was found to be gone. NULL while it is there. */
    removed_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per playlist that a channel made. */
  'youtube.playlists': {
    /** YouTube's id of the playlist. */
    playlist_id: string;
    /** The channel that made it. */
    channel_id: string;
    /** The title. */
    title: string | null;
    /** The description. */
    description: string | null;
    /** When it was created. */
    published_at: Date | null;
    /** The largest usual thumbnail. */
    thumbnail_url: string | null;
    /** public, unlisted or private. */
    privacy_status: string | null;
    /** enabled when it is a podcast. */
    podcast_status: string | null;
    /** Items, as YouTube counts them. */
    item_count: number | null;
    /** When this row was last written. */
    changed_at: Date;
    /** When it was found to be gone. NULL while it is there. */
    removed_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per Super Chat or Super Sticker in the owner's feed. */
  'youtube.super_chat_events': {
    /** YouTube's id of the event. */
    event_id: string;
    /** The channel that received it. */
    channel_id: string;
    /** The buyer's channel. */
    supporter_channel_id: string | null;
    /** The buyer's display name. */
    supporter_name: string | null;
    /** The amount, in millionths of the currency. */
    amount_micros: string;
    /** The buyer's currency, as an ISO 4217 code. */
    currency: string;
    /** The amount as YouTube shows it. */
    amount_display: string | null;
    /** The price tier. */
    tier: number | null;
    /** The buyer's message. */
    text: string | null;
    /** True for a Super Sticker. */
    is_sticker: boolean;
    /** The sticker's id. */
    sticker_id: string | null;
    /** What the sticker shows. */
    sticker_alt_text: string | null;
    /** When it was bought. */
    created_at: Date;
    /** When this row was last written. */
    changed_at: Date;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per change in a video's counts. They held from observed_at until the next row's previous_observed_at, or for the latest row until pipeline.video_checks.counted_at. Between those spans they were not observed. */
  'youtube.video_statistics': {
    /** The video. */
    video_id: string;
    /** Its channel. */
    channel_id: string;
    /** When these counts were first seen. */
    observed_at: Date;
    /** When the counts before these were last seen. */
    previous_observed_at: Date | null;
    /** Views. NULL when hidden. */
    view_count: string | null;
    /** Likes. NULL when hidden. */
    like_count: string | null;
    /** Comments and replies. NULL when comments are off. */
    comment_count: string | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per title, description and thumbnail that a video was seen with. */
  'youtube.video_versions': {
    /** The video. */
    video_id: string;
    /** Its channel. */
    channel_id: string;
    /** When this version was first seen. */
    observed_at: Date;
    /** The title. */
    title: string | null;
    /** The description. */
    description: string | null;
    /** The thumbnail's address. A new image at the same address cannot be seen. */
    thumbnail_url: string | null;
    /** When the version before this one was last seen, so the change came between the two times. NULL where that is not known. */
    previous_observed_at: Date | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
  /** One row per video, as last read. */
  'youtube.videos': {
    /** YouTube's id of the video. */
    video_id: string;
    /** The channel that uploaded it. */
    channel_id: string;
    /** The title. */
    title: string | null;
    /** The description. */
    description: string | null;
    /** When it was published. */
    published_at: Date;
    /** Its length. NULL while unknown, as for live and upcoming streams. */
    duration_seconds: string | null;
    /** Latest views. NULL when hidden. */
    view_count: string | null;
    /** Latest likes. NULL when hidden. */
    like_count: string | null;
    /** Latest comments and replies by YouTube's count, which includes some that it does not list. NULL when comments are off. */
    comment_count: string | null;
    /** The largest usual thumbnail. */
    thumbnail_url: string | null;
    /** The uploader's tags. */
    tags: string[] | null;
    /** Wikipedia addresses of its topics. */
    topics: string[] | null;
    /** YouTube's category code. */
    category_id: string | null;
    /** The language of the title and description. */
    default_language: string | null;
    /** The language of the default audio track. */
    audio_language: string | null;
    /** hd or sd. */
    definition: string | null;
    /** 2d or 3d. */
    dimension: string | null;
    /** rectangular or 360. */
    projection: string | null;
    /** Whether YouTube says that it has captions. Automatic ones may not count. */
    has_captions: boolean | null;
    /** Whether a content partner has claimed it. */
    is_licensed_content: boolean | null;
    /** Whether YouTube restricts it by age. */
    is_age_restricted: boolean | null;
    /** The only countries where it plays, if limited. */
    allowed_regions: string[] | null;
    /** Countries where it does not play. */
    blocked_regions: string[] | null;
    /** public, unlisted or private. */
    privacy_status: string | null;
    /** Such as processed or rejected. */
    upload_status: string | null;
    /** Why YouTube rejected it, if it did. */
    rejection_reason: string | null;
    /** youtube or creativeCommon. */
    license: string | null;
    /** Whether other sites may embed it. */
    is_embeddable: boolean | null;
    /** Whether it is directed at children. */
    made_for_kids: boolean | null;
    /** Whether the uploader declared altered or synthetic content. */
    has_synthetic_media: boolean | null;
    /** Whether the uploader declared a paid promotion. */
    has_paid_placement: boolean | null;
    /** The recording date that the uploader gave. */
    recorded_on: string | null;
    /** The place that the uploader gave. */
    recording_location: string | null;
    /** none, upcoming or live. */
    live_status: string | null;
    /** When the stream or premiere was due to start. */
    scheduled_start_at: Date | null;
    /** When the stream or premiere started. */
    live_started_at: Date | null;
    /** When the stream or premiere ended. */
    live_ended_at: Date | null;
    /** The id of its chat, while that is open. */
    live_chat_id: string | null;
    /** Viewers when it was last read, while live. */
    concurrent_viewers: string | null;
    /** When this row was last written. */
    changed_at: Date;
    /** When it was found to be deleted or private, which look alike. NULL while it is there. */
    removed_at: Date | null;
    /** Its width over its height: 1.778 for 16:9, and 0.563 for an upright video. NULL if YouTube does not give its shape. */
    aspect_ratio: number | null;
    /** When the row was last written, by the clock of Postgres. Incremental readers go by it. */
    loaded_at: Date;
  };
}
