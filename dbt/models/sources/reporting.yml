# Generated from the SQL comments by `npm run docs`.
version: 2
sources:
  - name: reporting
    description: Views for analysis.
    tables:
      - name: ad_revenue
        description: One row per channel, Pacific day and type of advertisement. The owner's own share is in revenue_monthly.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: day
            data_type: date
            description: The day in Pacific time.
          - name: ad_type
            data_type: text
            description: The type by name, or by YouTube's word if it has added it since.
          - name: gross_revenue
            data_type: numeric
            description: What advertisers paid, in US dollars, before YouTube's share.
          - name: ad_impressions
            data_type: bigint
            description: Times that such an advertisement was shown.
          - name: cpm
            data_type: numeric
            description: What they paid for a thousand of those.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: audience
        description: One row per channel, Pacific day, age group and gender. A file gives shares of each video's day, which are weighted here by its views. A day with no file has the shares of its whole month, from the Analytics API.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: day
            data_type: date
            description: The day in Pacific time.
          - name: age_group
            data_type: text
            description: Such as 25-34 or 65+.
          - name: gender
            data_type: text
            description: As YouTube gives it, in lower case.
          - name: estimated_views
            data_type: numeric
            description: The group's share times the channel's views that day. NULL while those are unknown.
          - name: share
            data_type: numeric
            description: The group's part of the day's estimated views, from 0 to 1.
          - name: api
            data_type: text
            description: "Where the share came from: reporting for that day's, or analytics for its month's."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: channel_comparison
        description: One row per channel and format in which it has a watchable video. It needs only one sync, and no owner's grant. A channel of which only single videos are followed has no row. Columns that end in 90d are about the videos published in the 90 days before as_of.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: handle
            data_type: text
            description: Its handle.
          - name: title
            data_type: text
            description: Its name.
          - name: format
            data_type: text
            description: live, possible_short or long, as in video_performance.
          - name: as_of
            data_type: timestamptz
            description: When its videos were last synced.
          - name: subscriber_count
            data_type: bigint
            description: The whole channel's subscribers. NULL when hidden.
          - name: videos
            data_type: bigint
            description: Its watchable videos of this format, of all time.
          - name: median_views
            data_type: double precision
            description: Their median views.
          - name: last_published_at
            data_type: timestamptz
            description: When the latest of them was published.
          - name: videos_90d
            data_type: bigint
            description: How many were published in the 90 days.
          - name: uploads_per_week_90d
            data_type: numeric
            description: The same, by the week.
          - name: median_views_90d
            data_type: double precision
            description: Their median views so far. NULL if there are none.
          - name: views_per_subscriber_90d
            data_type: double precision
            description: That over subscriber_count, which lets channels of different sizes be compared.
          - name: like_rate_90d
            data_type: numeric
            description: Their likes over their views, without the videos that hide likes.
          - name: comment_rate_90d
            data_type: numeric
            description: Their comments over their views, without the videos that have comments off.
          - name: engagement_rate_90d
            data_type: numeric
            description: Their likes and comments over their views, without the videos that hide either.
          - name: threads_90d
            data_type: bigint
            description: Current top-level comments by viewers on them. NULL until the channel's comments have been loaded.
          - name: reply_rate_90d
            data_type: numeric
            description: The share of those to which the channel has replied.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: channel_daily
        description: "One row per channel and day on which its counts are known. A gain covers whole days, whatever the hours of the syncs: it ends at midnight, or at the day's last observation if none follows soon. It is NULL if no observations lie around its start."
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: day
            data_type: date
            description: The day, in the warehouse's time zone.
          - name: subscriber_count
            data_type: bigint
            description: Subscribers at the day's last observation, rounded down to three significant digits.
          - name: subscriber_rounding
            data_type: bigint
            description: The step in which subscriber_count moves. Smaller growth cannot be seen.
          - name: view_count
            data_type: bigint
            description: Views at the day's last observation.
          - name: video_count
            data_type: bigint
            description: Public videos at the day's last observation.
          - name: subscribers_gained_1d
            data_type: bigint
            description: Change over 1 day. It can be negative.
          - name: subscribers_gained_7d
            data_type: bigint
            description: Change over 7 days.
          - name: subscribers_gained_30d
            data_type: bigint
            description: Change over 30 days.
          - name: views_gained_1d
            data_type: bigint
            description: Change over 1 day. It falls when videos are removed.
          - name: views_gained_7d
            data_type: bigint
            description: Change over 7 days.
          - name: views_gained_30d
            data_type: bigint
            description: Change over 30 days.
          - name: is_view_redefinition
            data_type: boolean
            description: True on a day that overlaps the Pacific day on which YouTube redefined a view.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: channel_labels
        description: One row per label and channel that has it.
        columns:
          - name: label
            data_type: text
            description: The label, as it was first written.
          - name: channel_id
            data_type: text
            description: The channel.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: channel_monthly
        description: One row per channel and Pacific month, from its first video to its latest sync. Each figure stands beside that of the month before, and that of the same month a year before. All but the uploads and the members need the owner's grant.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: month
            data_type: date
            description: The month's first day.
          - name: is_partial
            data_type: boolean
            description: True while some of the month's days, or their revenue, are not known. Do not compare it with a whole month.
          - name: days_known
            data_type: integer
            description: How many of its days the owner's figures cover.
          - name: views
            data_type: bigint
            description: Views, with those of deleted videos.
          - name: views_month_before
            data_type: bigint
            description: views in the month before.
          - name: views_year_before
            data_type: bigint
            description: views in the same month a year before.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: watch_time_minutes_month_before
            data_type: numeric
            description: watch_time_minutes in the month before.
          - name: watch_time_minutes_year_before
            data_type: numeric
            description: watch_time_minutes in the same month a year before.
          - name: subscribers_gained
            data_type: bigint
            description: New subscribers.
          - name: subscribers_lost
            data_type: bigint
            description: People who unsubscribed.
          - name: net_subscribers
            data_type: bigint
            description: The first less the second.
          - name: net_subscribers_month_before
            data_type: bigint
            description: net_subscribers in the month before.
          - name: net_subscribers_year_before
            data_type: bigint
            description: net_subscribers in the same month a year before.
          - name: estimated_revenue
            data_type: numeric
            description: The owner's net revenue, in US dollars. YouTube adjusts it after the month's end.
          - name: estimated_revenue_month_before
            data_type: numeric
            description: estimated_revenue in the month before.
          - name: estimated_revenue_year_before
            data_type: numeric
            description: estimated_revenue in the same month a year before.
          - name: rpm
            data_type: numeric
            description: Revenue per thousand views, as in revenue_monthly.
          - name: rpm_month_before
            data_type: numeric
            description: rpm in the month before.
          - name: rpm_year_before
            data_type: numeric
            description: rpm in the same month a year before.
          - name: uploads
            data_type: bigint
            description: Videos published that are still there and public.
          - name: uploads_month_before
            data_type: bigint
            description: uploads in the month before.
          - name: uploads_year_before
            data_type: bigint
            description: uploads in the same month a year before.
          - name: members_at_start
            data_type: bigint
            description: Members when the month began. NULL unless there was a snapshot before then.
          - name: members_lost
            data_type: bigint
            description: Members who were found gone. NULL outside the months from the first snapshot to the latest.
          - name: members_lost_month_before
            data_type: bigint
            description: members_lost in the month before.
          - name: members_lost_year_before
            data_type: bigint
            description: members_lost in the same month a year before.
          - name: member_churn_rate
            data_type: numeric
            description: The part of members_at_start who were found gone in the month, from 0 to 1.
          - name: member_churn_rate_month_before
            data_type: numeric
            description: member_churn_rate in the month before.
          - name: member_churn_rate_year_before
            data_type: numeric
            description: member_churn_rate in the same month a year before.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: channel_page
        description: One row per thing that a current section of a channel's page features, or one for a section that YouTube fills itself.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: section_id
            data_type: text
            description: The section.
          - name: position
            data_type: integer
            description: Its place on the page, from 0.
          - name: type
            data_type: text
            description: Its type.
          - name: title
            data_type: text
            description: Its heading, for types that have their own.
          - name: featured_kind
            data_type: text
            description: playlist or channel.
          - name: featured_position
            data_type: bigint
            description: The place within the section, from 1.
          - name: featured_id
            data_type: text
            description: The id of the playlist or channel.
          - name: featured_title
            data_type: text
            description: Its title, if it is in the warehouse.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: click_through
        description: One row per video and Pacific day on which its thumbnail was shown.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: day
            data_type: date
            description: The day in Pacific time.
          - name: impressions
            data_type: bigint
            description: Times the thumbnail was shown.
          - name: click_through_rate
            data_type: numeric
            description: "Clicks per impression, as a fraction: 0.05 is 5%. A tiny row can pass 1. Weight it by impressions when you combine rows."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: comment_activity
        description: One row per channel and day on which a current comment was posted.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: day
            data_type: date
            description: The day, in the warehouse's time zone.
          - name: comments
            data_type: bigint
            description: Comments and replies posted.
          - name: threads
            data_type: bigint
            description: Top-level comments among them.
          - name: replies
            data_type: bigint
            description: Replies among them.
          - name: owner_comments
            data_type: bigint
            description: Those that the channel itself wrote.
          - name: likes
            data_type: bigint
            description: The likes that they have now.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: countries
        description: One row per channel, month and country that YouTube does not withhold.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: month
            data_type: date
            description: The month's first day.
          - name: country_code
            data_type: text
            description: As in ISO 3166-1. ZZ is unknown.
          - name: views
            data_type: bigint
            description: Views.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: share
            data_type: numeric
            description: Its part of the views that have a row that month, from 0 to 1.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: devices
        description: One row per video, Pacific day and kind of device, for the days that have a file. A row with no video_id has the rest of the channel's figure, which is all of it on a day with no file. So the sum of all rows is the Analytics API's.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: video_id
            data_type: text
            description: The video. NULL for the rest of the channel, which can be negative.
          - name: day
            data_type: date
            description: The day in Pacific time.
          - name: device
            data_type: text
            description: The device by name, or by code if YouTube has added it since.
          - name: views
            data_type: bigint
            description: Views. A video's are scaled to add up to its day in watch_time_daily.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched, scaled likewise.
          - name: api
            data_type: text
            description: "Where the row came from: reporting or analytics."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: erasures
        description: One row per key that was deleted from a table of youtube or analytics in the last 30 days. It may have been loaded again since.
        columns:
          - name: table_name
            data_type: text
            description: The table, such as youtube.comments.
          - name: key
            data_type: jsonb
            description: The row's key, by column name. For a daily report it is channel_id and date, for a content owner's report content_owner and file_day, and for search terms and referrers it lacks their words. Such a key stands for all rows that have it.
          - name: erased_at
            data_type: timestamptz
            description: When it was deleted, by the clock of Postgres.
      - name: exchange_rates
        description: One row per currency and day from which a rate applies. `tubewell rates load rates.csv --to USD` loads them.
        columns:
          - name: currency
            data_type: text
            description: The currency that is converted.
          - name: valid_from
            data_type: date
            description: The first day of the rate. It holds until the currency's next one.
          - name: to_currency
            data_type: text
            description: The currency converted to, which is the same in every row.
          - name: rate
            data_type: numeric
            description: Units of to_currency for one unit of currency.
      - name: fans
        description: One row per channel and person who has commented, been a member or bought a Super Chat. The channel itself is left out.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: fan_channel_id
            data_type: text
            description: The fan's channel.
          - name: fan_name
            data_type: text
            description: A display name that they have used.
          - name: comments
            data_type: bigint
            description: Their current comments and replies.
          - name: likes_received
            data_type: bigint
            description: Likes on those.
          - name: super_chats
            data_type: bigint
            description: Super Chats and stickers bought. Amounts are in top_supporters.
          - name: is_member
            data_type: boolean
            description: Whether they are a member now.
          - name: has_been_member
            data_type: boolean
            description: Whether they have ever been seen as one.
          - name: first_active_at
            data_type: timestamptz
            description: Their first comment, payment or join.
          - name: last_active_at
            data_type: timestamptz
            description: Their latest.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: followed_videos
        description: One row per video that `tubewell videos add` follows, by name or through a playlist.
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel. NULL until YouTube has given the video.
          - name: video_id
            data_type: text
            description: The video.
          - name: state
            data_type: text
            description: current, removed (deleted or private), not_found (YouTube has not given it) or waiting (not looked up yet).
          - name: added_at
            data_type: timestamptz
            description: When it was first followed.
          - name: playlist_ids
            data_type: text[]
            description: The followed playlists that brought it in.
          - name: wants_comments
            data_type: boolean
            description: Whether its comments were asked for.
          - name: published_at
            data_type: timestamptz
            description: When it was published.
          - name: view_count
            data_type: bigint
            description: Latest views.
          - name: like_count
            data_type: bigint
            description: Latest likes. NULL when hidden.
          - name: comment_count
            data_type: bigint
            description: Latest comments. NULL when they are off.
          - name: counted_at
            data_type: timestamptz
            description: When those counts were last read.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: freshness
        description: One row per channel and resource that a sync has tried.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: resource
            data_type: text
            description: The resource.
          - name: state
            data_type: text
            description: current, syncing, backfilling, stale, failed, stopped (left unfinished by a run that has ended), skipped (not wanted, or not there to read), blocked (kept out by a problem) or unconfirmed (YouTube's empty answer is not believed yet). Stale is older than two days, or than two intervals of a slower schedule, up to 30 days.
          - name: synced_at
            data_type: timestamptz
            description: The start of the latest sync that finished it.
          - name: skip_reason
            data_type: text
            description: Why the latest sync skipped it.
          - name: open_cursors
            data_type: bigint
            description: Listings and look-ups still to be finished.
          - name: open_gaps
            data_type: bigint
            description: Gaps not yet filled.
          - name: rejected_items
            data_type: bigint
            description: Items that failed their schema.
          - name: notice
            data_type: text
            description: What the latest sync left out of a resource that it loaded, and why.
          - name: checked_at
            data_type: timestamptz
            description: "When it was last known to be current: synced_at, or a later round of the look-out that found no sign of a change."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: label_totals
        description: "One row per label and channel that has videos with it: their totals over their whole lives. Removed videos are left out."
        columns:
          - name: label
            data_type: text
            description: The label.
          - name: channel_id
            data_type: text
            description: The channel.
          - name: videos
            data_type: bigint
            description: Its videos that have the label.
          - name: first_published_at
            data_type: timestamptz
            description: When the earliest was published.
          - name: last_published_at
            data_type: timestamptz
            description: When the latest was.
          - name: view_count
            data_type: bigint
            description: The sum of their public counts of views.
          - name: like_count
            data_type: bigint
            description: The sum of their likes, without videos that hide them.
          - name: comment_count
            data_type: bigint
            description: The sum of their counts of comments, without videos that have comments turned off.
          - name: videos_with_analytics
            data_type: bigint
            description: How many of them have the owner's figures, which the next three columns add up.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: net_subscribers
            data_type: bigint
            description: Subscribers gained from their watch pages, less those lost there.
          - name: estimated_revenue
            data_type: numeric
            description: US dollars. It needs a grant for revenue.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: member_changes
        description: One row per channel and day on which someone joined, changed level or was found gone. Spells that ended before the first snapshot are unknown.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: day
            data_type: date
            description: The day, in the warehouse's time zone.
          - name: joins
            data_type: bigint
            description: Spells that began.
          - name: departures
            data_type: bigint
            description: Members found gone. NULL before the first snapshot.
          - name: level_changes
            data_type: bigint
            description: Members found at another level. NULL before the first snapshot.
          - name: net_change
            data_type: bigint
            description: Joins less the departures that are known. Its running sum is the members who are known.
          - name: is_fully_observed
            data_type: boolean
            description: "False up to the first snapshot: only those who stayed until then are among the joins."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: member_retention
        description: One row per channel, month of joining and months since, counting the spells that are old enough to tell.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: cohort_month
            data_type: date
            description: The first day of the month in which the spells began.
          - name: months_since_joining
            data_type: integer
            description: Whole months since each spell began.
          - name: members
            data_type: bigint
            description: Spells that began at least that long before the latest snapshot.
          - name: retained
            data_type: bigint
            description: Those that lasted that long.
          - name: retention_rate
            data_type: numeric
            description: retained over members.
          - name: is_fully_observed
            data_type: boolean
            description: "False for months that began before the first snapshot: early leavers are missing, so the rate is too high."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: members_by_level
        description: One row per channel and level that is offered or has current members.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: level_id
            data_type: text
            description: The level.
          - name: level_name
            data_type: text
            description: Its name.
          - name: members
            data_type: bigint
            description: Current members whose highest level it is.
          - name: average_months
            data_type: numeric
            description: Their average completed months of membership.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: network_ad_revenue
        description: "One row per content owner, month and channel: the final revenue from advertising, from YouTube's financial reports."
        columns:
          - name: content_owner
            data_type: text
            description: The content owner's id.
          - name: month
            data_type: date
            description: The first day of the month that the file is for.
          - name: channel_id
            data_type: text
            description: The channel that has the videos, which for a claim is someone else's. NULL where YouTube names none.
          - name: revenue
            data_type: numeric
            description: The month's own revenue, in US dollars.
          - name: adjustments
            data_type: numeric
            description: What was added or taken off with it, such as back pay. It may be for earlier months.
          - name: total
            data_type: numeric
            description: Both together.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: network_channels
        description: One row per content owner and channel that it manages, or has managed. A client's reader sees none.
        columns:
          - name: content_owner
            data_type: text
            description: The content owner's id.
          - name: channel_id
            data_type: text
            description: The channel.
          - name: title
            data_type: text
            description: Its name.
          - name: state
            data_type: text
            description: managed; missing from YouTube's latest list; or left, once it has been missing for 3 days.
          - name: is_registered
            data_type: boolean
            description: Whether Tubewell syncs it.
          - name: joined_at
            data_type: timestamptz
            description: When it joined, by YouTube's word or else when that was noticed. NULL if that is not known.
          - name: left_at
            data_type: timestamptz
            description: When it was first missing, if it has left.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: network_monthly
        description: One row per content owner, Pacific month and channel, beside the network's total. A channel counts for the days on which it was in the network. Claims on other people's videos are left out. A client's reader sees no row.
        columns:
          - name: content_owner
            data_type: text
            description: The content owner's id.
          - name: month
            data_type: date
            description: The month's first day.
          - name: channel_id
            data_type: text
            description: The channel.
          - name: days_with_figures
            data_type: integer
            description: How many of the month's days have its views. One that is not registered has only the days of the files.
          - name: views
            data_type: bigint
            description: Its views.
          - name: network_views
            data_type: bigint
            description: Those of all the content owner's channels that month.
          - name: share_of_views
            data_type: numeric
            description: The first over the second, from 0 to 1.
          - name: watch_time_minutes
            data_type: numeric
            description: Its minutes watched.
          - name: network_watch_time_minutes
            data_type: numeric
            description: Those of all the channels.
          - name: share_of_watch_time
            data_type: numeric
            description: The first over the second.
          - name: net_subscribers
            data_type: bigint
            description: Its subscribers gained, less those lost.
          - name: network_net_subscribers
            data_type: bigint
            description: Those of all the channels.
          - name: estimated_revenue
            data_type: numeric
            description: Its estimated revenue, in US dollars.
          - name: network_estimated_revenue
            data_type: numeric
            description: That of all the channels.
          - name: share_of_revenue
            data_type: numeric
            description: The first over the second.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: network_payments
        description: One row per content owner, month and kind of revenue, from YouTube's monthly summary of payments. A client's reader sees no row.
        columns:
          - name: content_owner
            data_type: text
            description: The content owner's id.
          - name: month
            data_type: date
            description: The first day of the month that the file is for.
          - name: revenue_type
            data_type: text
            description: YouTube's word for the kind of revenue.
          - name: revenue
            data_type: numeric
            description: The month's own revenue, in US dollars.
          - name: adjustments
            data_type: numeric
            description: What was added or taken off with it, such as back pay. It may be for earlier months.
          - name: total
            data_type: numeric
            description: Both together.
      - name: open_gaps
        description: One row per thing that could not be fetched and is still missing.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: resource
            data_type: text
            description: The resource.
          - name: subject
            data_type: text
            description: The listing or stream that it concerns.
          - name: reason
            data_type: text
            description: The cause, as one word.
          - name: detail
            data_type: text
            description: The cause, as a sentence.
          - name: missed_from
            data_type: timestamptz
            description: The start of the time missed, where known.
          - name: missed_until
            data_type: timestamptz
            description: Its end.
          - name: noticed_at
            data_type: timestamptz
            description: When it was first noticed.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: playback_locations
        description: One row per channel, Pacific day and kind of page or app that played its videos.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: day
            data_type: date
            description: The day in Pacific time.
          - name: playback_location
            data_type: text
            description: The place by name, or by YouTube's word if it has added it since.
          - name: views
            data_type: bigint
            description: Views.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: playlist_monthly
        description: One row per month and playlist that has been among its channel's top 200 in that month.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: playlist_id
            data_type: text
            description: The playlist.
          - name: playlist_title
            data_type: text
            description: Its title. NULL if it is not in the warehouse.
          - name: month
            data_type: date
            description: The month's first day.
          - name: playlist_views
            data_type: bigint
            description: Views of videos that were played within the playlist.
          - name: playlist_watch_time_minutes
            data_type: numeric
            description: Minutes watched within it.
          - name: playlist_starts
            data_type: bigint
            description: Times that it was started. YouTube counts only its website.
          - name: playlist_saves
            data_type: bigint
            description: Times that it was saved, less those taken back.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: problems
        description: One row per channel, resource and kind of problem that needs a person. No rows means that all is well.
        columns:
          - name: channel_id
            data_type: text
            description: The channel, or NULL if it concerns the whole warehouse.
          - name: resource
            data_type: text
            description: The resource, or NULL if it concerns no single one.
          - name: kind
            data_type: text
            description: The kind, as one word. The page on running unattended lists them.
          - name: since
            data_type: timestamptz
            description: When it began.
          - name: message
            data_type: text
            description: What is wrong.
          - name: cure
            data_type: text
            description: What to do, with a command that can be run as it stands.
          - name: command
            data_type: text
            description: That command alone.
          - name: title
            data_type: text
            description: The channel's title.
          - name: handle
            data_type: text
            description: The channel's handle.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: publishing_cadence
        description: One row per channel, weekday and hour in which it has published a current, watchable video.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: weekday
            data_type: integer
            description: 1 for Monday to 7 for Sunday, in the warehouse's time zone.
          - name: weekday_name
            data_type: text
            description: The weekday in English.
          - name: hour
            data_type: integer
            description: The hour, from 0 to 23.
          - name: videos
            data_type: bigint
            description: Videos published then.
          - name: median_views
            data_type: double precision
            description: Their median views.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: quota_daily
        description: One row per Pacific day, channel and method that spent units.
        columns:
          - name: day
            data_type: date
            description: The quota day, in Pacific time.
          - name: channel_id
            data_type: text
            description: The channel. NULL for calls that belong to none, such as resolving a handle.
          - name: bucket
            data_type: text
            description: shared, statistics for videos.batchGetStats, or analytics for the Analytics API.
          - name: method
            data_type: text
            description: The API method.
          - name: calls
            data_type: bigint
            description: HTTP attempts, retries included.
          - name: units
            data_type: bigint
            description: Units spent. Those of a killed process's last second are only in pipeline.quota_ledger.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: referrers
        description: One row per channel, month and suggesting video or outside site that has been among the month's top 25 of its kind.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: month
            data_type: date
            description: The month's first day.
          - name: traffic_source
            data_type: text
            description: Suggested videos or External, as in traffic_sources.
          - name: referrer
            data_type: text
            description: The video's id, or the name of the site or app.
          - name: referrer_title
            data_type: text
            description: That video's title, if it is in the warehouse.
          - name: views
            data_type: bigint
            description: Views that it brought in the month.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: retention_curves
        description: "One row per current video and hundredth of its length: who still watches, who leaves, and what is usual on the channel."
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: elapsed_ratio
            data_type: numeric
            description: The place in the video, from 0.01 to 1.
          - name: elapsed_seconds
            data_type: bigint
            description: That place in seconds.
          - name: audience_watch_ratio
            data_type: numeric
            description: How often it was watched for each view. It passes 1 where viewers rewind.
          - name: left_ratio
            data_type: numeric
            description: "The fall since the place before: those who left there. Negative where viewers skip to it."
          - name: channel_median_ratio
            data_type: numeric
            description: "The median at that place of the channel's public videos of this kind: Shorts, live or other."
          - name: above_median
            data_type: numeric
            description: audience_watch_ratio less that median.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: revenue_monthly
        description: One row per channel and month in which its revenue is known. It counts deleted videos too.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: month
            data_type: date
            description: The month's first day.
          - name: estimated_revenue
            data_type: numeric
            description: The owner's net revenue, in US dollars. YouTube adjusts it after the month's end.
          - name: estimated_ad_revenue
            data_type: numeric
            description: The part of it that came from advertising.
          - name: estimated_premium_revenue
            data_type: numeric
            description: The part of it that came from YouTube Premium.
          - name: views
            data_type: bigint
            description: Views on the days whose revenue is known.
          - name: revenue_per_thousand_views
            data_type: numeric
            description: In US dollars.
          - name: last_day
            data_type: date
            description: The last day counted, which shows a month that is not over.
          - name: rpm
            data_type: numeric
            description: "Revenue per thousand views as Studio works it out: of a Short's views, only the engaged ones count."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: runs
        description: One row per run of a channel, for 90 days. Whatever is asked for while a channel's run is open becomes part of that run.
        columns:
          - name: run_id
            data_type: bigint
            description: The run's id, as `sync --no-wait` gives it.
          - name: channel_id
            data_type: text
            description: The channel.
          - name: kind
            data_type: text
            description: "What began it: sync, backfill or poll."
          - name: status
            data_type: text
            description: running, paused for quota, done, failed or cancelled. A run is also running while it waits for a worker.
          - name: started_at
            data_type: timestamptz
            description: When it began.
          - name: finished_at
            data_type: timestamptz
            description: When it ended. NULL while it is running or paused.
          - name: resume_at
            data_type: timestamptz
            description: When a paused run goes on.
          - name: units
            data_type: integer
            description: Quota units spent so far.
          - name: rows_changed
            data_type: bigint
            description: Rows written so far.
          - name: error
            data_type: text
            description: Why it failed.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: sharing
        description: One row per channel, month and service on which its videos were shared.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: month
            data_type: date
            description: The month's first day.
          - name: sharing_service
            data_type: text
            description: YouTube's word for it, such as WHATS_APP or COPY_PASTE.
          - name: shares
            data_type: bigint
            description: Shares made with YouTube's button.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: stream_revenue
        description: One row per stream and currency in which it earned. A payment that only the feed has counts for the stream that was live then.
        columns:
          - name: channel_id
            data_type: text
            description: The channel that streamed.
          - name: video_id
            data_type: text
            description: The stream's video.
          - name: currency
            data_type: text
            description: The buyers' currency.
          - name: amount
            data_type: numeric
            description: The exact total in whole units of it.
          - name: super_chats
            data_type: bigint
            description: Super Chats and stickers.
          - name: converted_amount
            data_type: numeric
            description: In the currency of the loaded rates. NULL if any payment lacks a rate.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: stream_summary
        description: One row per stream whose chat was recorded.
        columns:
          - name: channel_id
            data_type: text
            description: The channel that streamed.
          - name: video_id
            data_type: text
            description: The stream's video.
          - name: title
            data_type: text
            description: Its title.
          - name: started_at
            data_type: timestamptz
            description: When it started.
          - name: ended_at
            data_type: timestamptz
            description: When it ended, once known.
          - name: peak_viewers
            data_type: bigint
            description: The highest sample of concurrent viewers.
          - name: messages
            data_type: bigint
            description: Chat messages and events recorded.
          - name: messages_per_minute
            data_type: double precision
            description: From the first recorded message to the last, without the gaps in the recording.
          - name: chatters
            data_type: bigint
            description: Distinct authors.
          - name: member_share
            data_type: numeric
            description: The share of chatters who were members.
          - name: new_members
            data_type: bigint
            description: Memberships announced, without moves to a higher level.
          - name: gifted_memberships
            data_type: bigint
            description: Memberships bought for others.
          - name: super_chats
            data_type: bigint
            description: Super Chats and stickers, each counted once.
          - name: revenue
            data_type: jsonb
            description: 'Their totals by currency, such as {"USD": 25.5}.'
          - name: converted_revenue
            data_type: numeric
            description: In the currency of the loaded rates. NULL if any payment lacks a rate.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: stream_timeline
        description: One row per recorded stream and minute that has a chat message or a sample of its viewers.
        columns:
          - name: channel_id
            data_type: text
            description: The channel that streamed.
          - name: video_id
            data_type: text
            description: The stream's video.
          - name: minute
            data_type: timestamptz
            description: The start of the minute.
          - name: messages
            data_type: bigint
            description: Chat messages and events.
          - name: chatters
            data_type: bigint
            description: Distinct authors.
          - name: super_chats
            data_type: bigint
            description: Super Chats and stickers.
          - name: new_members
            data_type: bigint
            description: Memberships announced, without moves to a higher level.
          - name: concurrent_viewers
            data_type: bigint
            description: The highest sample. NULL if there is none in this minute.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: stream_viewers
        description: One row per past stream and minute of it, from the owner's analytics. It needs no recording of the stream's chat.
        columns:
          - name: channel_id
            data_type: text
            description: The channel that streamed.
          - name: video_id
            data_type: text
            description: The stream's video.
          - name: elapsed_minutes
            data_type: integer
            description: Minutes since the stream began.
          - name: minute
            data_type: timestamptz
            description: The start of that minute, as in stream_timeline.
          - name: average_concurrent_viewers
            data_type: numeric
            description: How many were watching, on average over the minute.
          - name: peak_concurrent_viewers
            data_type: bigint
            description: The most who were watching at once in it.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: subscriber_views
        description: One row per channel, Pacific day and whether the viewers were its subscribers.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: day
            data_type: date
            description: The day in Pacific time.
          - name: is_subscribed
            data_type: boolean
            description: Whether they were subscribed when they watched.
          - name: views
            data_type: bigint
            description: Views.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: super_chat_daily
        description: One row per channel, day and currency with a Super Chat or Super Sticker.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: day
            data_type: date
            description: The day, in the warehouse's time zone.
          - name: currency
            data_type: text
            description: The buyers' currency. Never add amounts across currencies.
          - name: amount
            data_type: numeric
            description: The exact total in whole units of the currency.
          - name: super_chats
            data_type: bigint
            description: How many were bought, stickers included.
          - name: supporters
            data_type: bigint
            description: Distinct buyers.
          - name: converted_currency
            data_type: text
            description: The currency of the loaded rates. NULL if there are none.
          - name: converted_amount
            data_type: numeric
            description: NULL where no rate applies.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: super_chats
        description: One row per Super Chat or Super Sticker, from the owner's feed and from recorded chats, each counted once.
        columns:
          - name: channel_id
            data_type: text
            description: The channel that received it.
          - name: payment_id
            data_type: text
            description: The chat message's id, or else the event's.
          - name: source
            data_type: text
            description: chat if it was recorded there, or else feed.
          - name: video_id
            data_type: text
            description: The stream. The feed does not say.
          - name: supporter_channel_id
            data_type: text
            description: The buyer's channel.
          - name: supporter_name
            data_type: text
            description: The buyer's display name.
          - name: paid_at
            data_type: timestamptz
            description: When it was bought.
          - name: day
            data_type: date
            description: The day, in the warehouse's time zone.
          - name: is_sticker
            data_type: boolean
            description: True for a Super Sticker.
          - name: text
            data_type: text
            description: The buyer's message.
          - name: currency
            data_type: text
            description: The buyer's currency.
          - name: amount
            data_type: numeric
            description: The exact amount in whole units of that currency, before YouTube's share.
          - name: converted_currency
            data_type: text
            description: The currency of the loaded rates. NULL if there are none.
          - name: converted_amount
            data_type: numeric
            description: NULL where no rate applies.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: title_changes
        description: One row per change of a video's title, with the views of the day before and the day after it was seen. title_effects says what the change did.
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: observed_at
            data_type: timestamptz
            description: When the new title was first seen. The change itself came earlier.
          - name: old_title
            data_type: text
            description: The title before.
          - name: new_title
            data_type: text
            description: The title after.
          - name: views_at_change
            data_type: bigint
            description: Views at observed_at.
          - name: views_day_before
            data_type: bigint
            description: Gained in the 24 hours before. NULL if not observed.
          - name: views_day_after
            data_type: bigint
            description: Gained in the 24 hours after. NULL if not observed.
          - name: old_title_seen_at
            data_type: timestamptz
            description: The latest time at which the old title is known to have been seen. The change came between then and observed_at.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: title_effects
        description: "One row per change of a current video's title: its views in the days after, against what its usual decay would have left. The figures are NULL unless the change's date is known to a day, with a whole day before it and three after."
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: observed_at
            data_type: timestamptz
            description: When the new title was first seen.
          - name: old_title
            data_type: text
            description: The title before.
          - name: new_title
            data_type: text
            description: The title after.
          - name: is_dated
            data_type: boolean
            description: Whether the old title was seen within 26 hours before the new one.
          - name: days_before
            data_type: integer
            description: The whole Pacific days before the change that are counted, up to 7.
          - name: days_after
            data_type: integer
            description: "Those after it: 7, or fewer if the title changed again."
          - name: views_before
            data_type: bigint
            description: Views on the days before.
          - name: views_after
            data_type: bigint
            description: Views on the days after. NULL until all of them are known.
          - name: videos_compared
            data_type: bigint
            description: Of the ten watchable videos of its format before it, those whose views at the same ages are known.
          - name: expected_views_after
            data_type: double precision
            description: views_before, times the median of those videos' views after over their views before.
          - name: effect
            data_type: double precision
            description: "How far views_after is above what was expected: 0.2 is 20% more. Other causes count too."
          - name: spans_view_redefinition
            data_type: boolean
            description: True when YouTube redefined a view around those days.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: top_supporters
        description: One row per channel, supporter and currency that they paid in.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: supporter_channel_id
            data_type: text
            description: The supporter's channel.
          - name: supporter_name
            data_type: text
            description: Their latest display name.
          - name: currency
            data_type: text
            description: The currency.
          - name: amount
            data_type: numeric
            description: Their exact total in whole units of it.
          - name: super_chats
            data_type: bigint
            description: How many they bought.
          - name: last_paid_at
            data_type: timestamptz
            description: When they last did.
          - name: rank_in_currency
            data_type: bigint
            description: 1 for the largest total in this currency.
          - name: converted_currency
            data_type: text
            description: The currency of the loaded rates. NULL if there are none.
          - name: converted_amount
            data_type: numeric
            description: NULL if any of the payments lacks a rate.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
      - name: traffic_sources
        description: One row per video, Pacific day and way in which viewers found it, for the days that have a file. A row with no video_id has the rest of the channel's figure, which is all of it on a day with no file. So the sum of all rows is the Analytics API's.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: video_id
            data_type: text
            description: The video. NULL for the rest of the channel, which can be negative.
          - name: day
            data_type: date
            description: The day in Pacific time.
          - name: traffic_source
            data_type: text
            description: The source by name, or by code if YouTube has added it since.
          - name: views
            data_type: bigint
            description: Views. A video's are scaled to add up to its day in watch_time_daily.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched, scaled likewise.
          - name: api
            data_type: text
            description: "Where the row came from: reporting or analytics."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: unanswered_threads
        description: One row per current top-level comment by a viewer to which the channel has not replied.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: comment_id
            data_type: text
            description: The top-level comment.
          - name: author_channel_id
            data_type: text
            description: Its author's channel.
          - name: author_name
            data_type: text
            description: Its author's display name.
          - name: text
            data_type: text
            description: The comment.
          - name: like_count
            data_type: bigint
            description: Its likes.
          - name: reply_count
            data_type: bigint
            description: Replies by others.
          - name: published_at
            data_type: timestamptz
            description: When it was posted.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: video_at_age
        description: "One row per current video: its views at 1, 7 and 28 days old, interpolated between observations at most 36 hours apart."
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: title
            data_type: text
            description: Its title.
          - name: published_at
            data_type: timestamptz
            description: When it was published.
          - name: views_at_1_day
            data_type: bigint
            description: NULL if not observed then.
          - name: views_at_7_days
            data_type: bigint
            description: NULL if not observed then.
          - name: views_at_28_days
            data_type: bigint
            description: NULL if not observed then.
          - name: view_definition
            data_type: bigint
            description: How many redefinitions of a view came before it. Compare videos that have the same number.
          - name: spans_view_redefinition
            data_type: boolean
            description: True when YouTube redefined a view in its first 28 days.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: video_daily
        description: One row per video and day on which its counts are known. A day with no row was not observed; its gain is in the next row.
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: day
            data_type: date
            description: The day, in the warehouse's time zone.
          - name: observed_at
            data_type: timestamptz
            description: The latest moment of the day at which the counts are known.
          - name: is_changed
            data_type: boolean
            description: False when the same counts were seen before and after, so nothing was gained.
          - name: view_count
            data_type: bigint
            description: Views at observed_at.
          - name: like_count
            data_type: bigint
            description: Likes at observed_at.
          - name: comment_count
            data_type: bigint
            description: Comments at observed_at.
          - name: views_gained
            data_type: bigint
            description: Views since the video's previous row. It can be negative, and is NULL on the first row.
          - name: likes_gained
            data_type: bigint
            description: Likes since the previous row.
          - name: comments_gained
            data_type: bigint
            description: Comments since the previous row.
          - name: elapsed_days
            data_type: double precision
            description: The real time since the previous row.
          - name: views_per_day
            data_type: double precision
            description: views_gained over elapsed_days.
          - name: spans_view_redefinition
            data_type: boolean
            description: True when YouTube redefined a view within this gain.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: video_labels
        description: One row per label and video that has it.
        columns:
          - name: label
            data_type: text
            description: The label, as it was first written.
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: video_launch
        description: "One row per current video of a channel that has the owner's figures: its first days, against the channel's norm for its format. The Pacific day of publishing is the first, however little of it was left. A figure is NULL until YouTube has given all its days."
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: published_at
            data_type: timestamptz
            description: When it was published.
          - name: first_day
            data_type: date
            description: That day in Pacific time.
          - name: format
            data_type: text
            description: live, possible_short or long, as in video_performance.
          - name: is_watchable
            data_type: boolean
            description: False for a private or unlisted video, or a stream that has not begun. It has no norm, and is part of none.
          - name: views_first_day
            data_type: bigint
            description: Views on its first day.
          - name: views_first_7_days
            data_type: bigint
            description: Views in its first 7 days.
          - name: views_first_28_days
            data_type: bigint
            description: Views in its first 28 days.
          - name: norm_first_day
            data_type: double precision
            description: The median of views_first_day over the five videos of this format before it and the five after, as far as it is known.
          - name: norm_first_7_days
            data_type: double precision
            description: The same for 7 days.
          - name: norm_first_28_days
            data_type: double precision
            description: The same for 28 days.
          - name: vs_norm_first_day
            data_type: double precision
            description: "Its views over that norm: 2 is twice the usual."
          - name: vs_norm_first_7_days
            data_type: double precision
            description: The same for 7 days.
          - name: vs_norm_first_28_days
            data_type: double precision
            description: The same for 28 days.
          - name: watch_time_minutes_first_28_days
            data_type: numeric
            description: Minutes watched in its first 28 days.
          - name: net_subscribers_first_28_days
            data_type: bigint
            description: Subscribers gained less those lost on its watch page in them.
          - name: spans_view_redefinition
            data_type: boolean
            description: True when YouTube redefined a view in its first 28 days.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: video_performance
        description: "One row per current video: its latest counts, and its views against those of the videos around it."
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: title
            data_type: text
            description: Its title.
          - name: published_at
            data_type: timestamptz
            description: When it was published.
          - name: duration_seconds
            data_type: bigint
            description: Its length. NULL while unknown.
          - name: format
            data_type: text
            description: live (premieres too), possible_short or long. It goes by YouTube's own word where there is one, and otherwise by the length alone.
          - name: view_count
            data_type: bigint
            description: Latest views.
          - name: like_count
            data_type: bigint
            description: Latest likes. NULL when hidden.
          - name: comment_count
            data_type: bigint
            description: Latest comments. NULL when they are off.
          - name: like_rate
            data_type: numeric
            description: Likes per view.
          - name: comment_rate
            data_type: numeric
            description: Comments per view.
          - name: engagement_rate
            data_type: numeric
            description: Likes and comments per view. NULL if either is hidden.
          - name: neighbour_median_views
            data_type: double precision
            description: The median views of the five watchable videos of this format before it and the five after. NULL unless it is watchable, shows its views, and its whole channel is loaded.
          - name: views_vs_median
            data_type: double precision
            description: "view_count over that median: 2 is twice the usual."
          - name: is_short
            data_type: boolean
            description: "Whether it is a Short: YouTube's own word from the owner's analytics, or else a guess from its shape and length. NULL without either."
          - name: is_watchable
            data_type: boolean
            description: "False for what few could watch, and is no yardstick: a private or unlisted video, or a stream that has not begun."
          - name: is_short_source
            data_type: text
            description: "Where is_short comes from: youtube, or shape for the guess."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: video_retention
        description: One row per current video that has a retention curve.
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: ratio_at_30_seconds
            data_type: numeric
            description: How much of the audience is there after the first 30 seconds. NULL for a shorter video.
          - name: ratio_at_half
            data_type: numeric
            description: The same at half its length.
          - name: ratio_at_end
            data_type: numeric
            description: The same at its end.
          - name: half_left_seconds
            data_type: bigint
            description: Where fewer than half first watch. NULL if half stay to the end.
          - name: steepest_drop_seconds
            data_type: bigint
            description: Where most viewers leave at once.
          - name: steepest_drop_ratio
            data_type: numeric
            description: The part of the audience that leaves there.
          - name: average_ratio
            data_type: numeric
            description: "The curve's average height: how much of the video a view covers."
          - name: retention_vs_median
            data_type: numeric
            description: "That over the same of the channel's median curve: above 1 holds viewers better."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: video_revenue
        description: One row per video whose revenue is known, over its whole life. Removed videos are kept, since they did earn it.
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: title
            data_type: text
            description: Its title.
          - name: published_at
            data_type: timestamptz
            description: When it was published.
          - name: estimated_revenue
            data_type: numeric
            description: The owner's net revenue, in US dollars.
          - name: views
            data_type: bigint
            description: Views on the days whose revenue is known.
          - name: revenue_per_thousand_views
            data_type: numeric
            description: In US dollars.
          - name: rpm
            data_type: numeric
            description: "Revenue per thousand views as Studio works it out: a Short's is per thousand engaged views."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: video_revenue_monthly
        description: One row per video and month in which its revenue is known.
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: month
            data_type: date
            description: The month's first day.
          - name: estimated_revenue
            data_type: numeric
            description: The owner's net revenue, in US dollars.
          - name: views
            data_type: bigint
            description: Views on the days whose revenue is known.
          - name: revenue_per_thousand_views
            data_type: numeric
            description: In US dollars.
          - name: rpm
            data_type: numeric
            description: "Revenue per thousand views as Studio works it out: a Short's is per thousand engaged views."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: video_totals
        description: One row per video that has the owner's figures, over its whole life. Removed videos are kept.
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: views
            data_type: bigint
            description: Views.
          - name: engaged_views
            data_type: bigint
            description: Views by the definition from before YouTube changed it.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: likes
            data_type: bigint
            description: Likes given, less those taken back.
          - name: comments
            data_type: bigint
            description: Comments written.
          - name: shares
            data_type: bigint
            description: Shares.
          - name: subscribers_gained
            data_type: bigint
            description: New subscribers from the video's watch page.
          - name: subscribers_lost
            data_type: bigint
            description: People who unsubscribed there.
          - name: net_subscribers
            data_type: bigint
            description: The first less the second, which is what Studio shows as a video's subscribers.
          - name: net_subscribers_per_thousand_views
            data_type: numeric
            description: That for each thousand views.
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: view_redefinitions
        description: One row per date on which YouTube changed what counts as a view. Series break there.
        columns:
          - name: day
            data_type: date
            description: The first day of the new definition.
          - name: change
            data_type: text
            description: What changed.
      - name: watch_time_daily
        description: One row per video and Pacific day of the channel's whole past. A row with no video_id has the rest of the channel's total, such as deleted videos.
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
          - name: video_id
            data_type: text
            description: The video.
          - name: day
            data_type: date
            description: The day in Pacific time, which is how YouTube reports it.
          - name: views
            data_type: bigint
            description: Views.
          - name: engaged_views
            data_type: bigint
            description: Views by the definition from before YouTube changed it.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: average_view_duration_seconds
            data_type: numeric
            description: The average length of an engaged view. Weight it by engaged_views when you combine rows.
          - name: average_view_percentage
            data_type: numeric
            description: The average share of the video watched, likewise.
          - name: likes
            data_type: bigint
            description: Likes given that day.
          - name: shares
            data_type: bigint
            description: Shares.
          - name: subscribers_gained
            data_type: bigint
            description: New subscribers, not rounded.
          - name: subscribers_lost
            data_type: bigint
            description: People who unsubscribed.
          - name: comments
            data_type: bigint
            description: Comments written.
          - name: api
            data_type: text
            description: "Where the row came from: analytics, or reporting for a file that the Analytics API has not caught up with."
          - name: channel_handle
            data_type: text
            description: The channel's handle.
          - name: video_title
            data_type: text
            description: The video's current title.
      - name: watermark
        description: One row per warehouse, which tells an incremental reader where to go on from. Read it in a statement of its own, before the rows.
        columns:
          - name: complete_before
            data_type: timestamptz
            description: Every row whose loaded_at or erased_at is before this has been committed. NULL on a replica.
          - name: changes_kept_from
            data_type: timestamptz
            description: A copy whose watermark is before this must be made anew, as after a restore.
