# Generated from the SQL comments by `npm run docs`.
version: 2
sources:
  - name: analytics
    description: An owner's figures, from the Analytics API and the Reporting API.
    tables:
      - name: ad_type_days
        description: One row per channel, Pacific day and type of advertisement, from the Analytics API. It needs a grant for revenue.
        config:
          meta:
            key:
              - channel_id
              - day
              - ad_type
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, day, ad_type)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: day
            data_type: date
            description: The day in Pacific time.
            data_tests:
              - not_null
          - name: ad_type
            data_type: text
            description: YouTube's word for it, such as auctionTrueviewInstream.
            data_tests:
              - not_null
          - name: gross_revenue
            data_type: numeric
            description: What advertisers paid, in US dollars, before YouTube's share.
          - name: ad_impressions
            data_type: bigint
            description: Times that such an advertisement was shown.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: audience_months
        description: One row per channel, month, age group and gender, from the Analytics API. YouTube withholds small audiences.
        config:
          meta:
            key:
              - channel_id
              - month
              - age_group
              - gender
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, month, age_group, gender)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: month
            data_type: date
            description: The month's first day.
            data_tests:
              - not_null
          - name: age_group
            data_type: text
            description: YouTube's word for it, such as age25-34 or age65-.
            data_tests:
              - not_null
          - name: gender
            data_type: text
            description: female, male or user_specified.
            data_tests:
              - not_null
          - name: viewer_percentage
            data_type: numeric
            description: The group's part of the month's signed-in viewers, from 0 to 100. Do not add up different months.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: audience_retention
        description: One row per video and hundredth of its length, over the video's whole life. One with few views has none.
        config:
          meta:
            key:
              - video_id
              - elapsed_ratio
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (video_id, elapsed_ratio)
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
            data_tests:
              - not_null
          - name: elapsed_ratio
            data_type: numeric
            description: The place in the video, from 0.01 to 1.
            data_tests:
              - not_null
          - name: audience_watch_ratio
            data_type: numeric
            description: How often that place was watched for each view. It passes 1 where viewers rewind.
          - name: relative_retention
            data_type: numeric
            description: Its rank among all YouTube's videos of a like length, from 0 to 1. The middle is 0.5.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: channel_basic
        description: "One row per line of the channel_basic report: a Pacific day, video, country and kind of viewer."
        config:
          meta:
            key:
              - channel_id
              - date
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: video_id
            data_type: text
          - name: live_or_on_demand
            data_type: text
          - name: subscribed_status
            data_type: text
          - name: country_code
            data_type: text
          - name: views
            data_type: bigint
          - name: engaged_views
            data_type: bigint
          - name: watch_time_minutes
            data_type: numeric
          - name: average_view_duration_seconds
            data_type: numeric
          - name: average_view_duration_percentage
            data_type: numeric
          - name: comments
            data_type: bigint
          - name: likes
            data_type: bigint
          - name: dislikes
            data_type: bigint
          - name: shares
            data_type: bigint
          - name: subscribers_gained
            data_type: bigint
          - name: subscribers_lost
            data_type: bigint
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: channel_days
        description: One row per channel and Pacific day, from the Analytics API. It counts deleted videos too. An idle day may have no row.
        config:
          meta:
            key:
              - channel_id
              - day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, day)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: day
            data_type: date
            description: The day in Pacific time.
            data_tests:
              - not_null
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
            description: The average length of a view.
          - name: average_view_percentage
            data_type: numeric
            description: The average part of the video that was watched, from 0 to 100 or more.
          - name: likes
            data_type: bigint
            description: Likes given, less those taken back.
          - name: dislikes
            data_type: bigint
            description: Dislikes given, less those taken back.
          - name: comments
            data_type: bigint
            description: Comments written.
          - name: shares
            data_type: bigint
            description: Shares.
          - name: subscribers_gained
            data_type: bigint
            description: New subscribers.
          - name: subscribers_lost
            data_type: bigint
            description: People who unsubscribed.
          - name: estimated_revenue
            data_type: numeric
            description: The owner's net revenue, in US dollars. NULL where it may not be read.
          - name: estimated_ad_revenue
            data_type: numeric
            description: The part of it that came from advertising.
          - name: estimated_premium_revenue
            data_type: numeric
            description: The part of it that came from YouTube Premium.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: channel_demographics
        description: One row per line of the channel_demographics report. views_percentage is a share, so it must not be summed.
        config:
          meta:
            key:
              - channel_id
              - date
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: video_id
            data_type: text
          - name: live_or_on_demand
            data_type: text
          - name: subscribed_status
            data_type: text
          - name: country_code
            data_type: text
          - name: age_group
            data_type: text
          - name: gender
            data_type: text
          - name: views_percentage
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: channel_device_os
        description: One row per line of the channel_device_os report.
        config:
          meta:
            key:
              - channel_id
              - date
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: video_id
            data_type: text
          - name: live_or_on_demand
            data_type: text
          - name: subscribed_status
            data_type: text
          - name: country_code
            data_type: text
          - name: device_type
            data_type: text
          - name: operating_system
            data_type: text
          - name: views
            data_type: bigint
          - name: engaged_views
            data_type: bigint
          - name: watch_time_minutes
            data_type: numeric
          - name: average_view_duration_seconds
            data_type: numeric
          - name: average_view_duration_percentage
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: channel_reach_basic
        description: "One row per line of the channel_reach_basic report: a Pacific day and video."
        config:
          meta:
            key:
              - channel_id
              - date
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: video_id
            data_type: text
          - name: video_thumbnail_impressions
            data_type: bigint
          - name: video_thumbnail_impressions_ctr
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: channel_traffic_source
        description: One row per line of the channel_traffic_source report.
        config:
          meta:
            key:
              - channel_id
              - date
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: video_id
            data_type: text
          - name: live_or_on_demand
            data_type: text
          - name: subscribed_status
            data_type: text
          - name: country_code
            data_type: text
          - name: traffic_source_type
            data_type: text
          - name: traffic_source_detail
            data_type: text
          - name: views
            data_type: bigint
          - name: engaged_views
            data_type: bigint
          - name: watch_time_minutes
            data_type: numeric
          - name: average_view_duration_seconds
            data_type: numeric
          - name: average_view_duration_percentage
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: code_names
        description: One row per code that a report uses for a traffic source or a device.
        columns:
          - name: dimension
            data_type: text
          - name: code
            data_type: text
          - name: name
            data_type: text
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: content_owner_ad_adjustment_revenue_raw
        description: One row per line of the content_owner_ad_adjustment_revenue_raw report. A month's adjustments to that revenue.
        config:
          meta:
            key:
              - content_owner
              - file_day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: content_owner
            data_type: text
          - name: file_day
            data_type: date
          - name: video_id
            data_type: text
          - name: adjustment_type
            data_type: text
          - name: partner_revenue
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
      - name: content_owner_ad_rates
        description: One row per line of the content_owner_ad_rates report. What advertisers paid, by type of advertisement.
        config:
          meta:
            key:
              - content_owner
              - file_day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: content_owner
            data_type: text
          - name: file_day
            data_type: date
          - name: video_id
            data_type: text
          - name: claimed_status
            data_type: text
          - name: uploader_type
            data_type: text
          - name: country_code
            data_type: text
          - name: ad_type
            data_type: text
          - name: estimated_youtube_ad_revenue
            data_type: numeric
          - name: ad_impressions
            data_type: bigint
          - name: loaded_at
            data_type: timestamptz
      - name: content_owner_ad_revenue_raw
        description: One row per line of the content_owner_ad_revenue_raw report. A month's final revenue from advertising, by video, day and country.
        config:
          meta:
            key:
              - content_owner
              - file_day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: content_owner
            data_type: text
          - name: file_day
            data_type: date
          - name: video_id
            data_type: text
          - name: adjustment_type
            data_type: text
          - name: partner_revenue
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
      - name: content_owner_basic
        description: One row per line of the content_owner_basic report. Views, watch time, likes and subscribers by video and country.
        config:
          meta:
            key:
              - content_owner
              - file_day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: content_owner
            data_type: text
          - name: file_day
            data_type: date
          - name: video_id
            data_type: text
          - name: claimed_status
            data_type: text
          - name: uploader_type
            data_type: text
          - name: country_code
            data_type: text
          - name: views
            data_type: bigint
          - name: engaged_views
            data_type: bigint
          - name: watch_time_minutes
            data_type: numeric
          - name: average_view_duration_seconds
            data_type: numeric
          - name: average_view_duration_percentage
            data_type: numeric
          - name: comments
            data_type: bigint
          - name: likes
            data_type: bigint
          - name: shares
            data_type: bigint
          - name: subscribers_gained
            data_type: bigint
          - name: subscribers_lost
            data_type: bigint
          - name: loaded_at
            data_type: timestamptz
      - name: content_owner_demographics
        description: One row per line of the content_owner_demographics report. views_percentage is a share, so it must not be summed.
        config:
          meta:
            key:
              - content_owner
              - file_day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: content_owner
            data_type: text
          - name: file_day
            data_type: date
          - name: video_id
            data_type: text
          - name: claimed_status
            data_type: text
          - name: uploader_type
            data_type: text
          - name: country_code
            data_type: text
          - name: age_group
            data_type: text
          - name: gender
            data_type: text
          - name: views_percentage
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
      - name: content_owner_device_os
        description: One row per line of the content_owner_device_os report. Views by device and operating system.
        config:
          meta:
            key:
              - content_owner
              - file_day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: content_owner
            data_type: text
          - name: file_day
            data_type: date
          - name: video_id
            data_type: text
          - name: claimed_status
            data_type: text
          - name: uploader_type
            data_type: text
          - name: country_code
            data_type: text
          - name: device_type
            data_type: text
          - name: views
            data_type: bigint
          - name: engaged_views
            data_type: bigint
          - name: watch_time_minutes
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
      - name: content_owner_estimated_revenue
        description: One row per line of the content_owner_estimated_revenue report. Estimated revenue in US dollars, by video and country.
        config:
          meta:
            key:
              - content_owner
              - file_day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: content_owner
            data_type: text
          - name: file_day
            data_type: date
          - name: video_id
            data_type: text
          - name: claimed_status
            data_type: text
          - name: uploader_type
            data_type: text
          - name: country_code
            data_type: text
          - name: estimated_partner_revenue
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
      - name: content_owner_payments_summary
        description: One row per line of the content_owner_payments_summary report. A month's payment, by kind of revenue.
        config:
          meta:
            key:
              - content_owner
              - file_day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: content_owner
            data_type: text
          - name: file_day
            data_type: date
          - name: revenue_type
            data_type: text
          - name: adjustment_type
            data_type: text
          - name: partner_revenue_usd
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
      - name: content_owner_reach_basic
        description: One row per line of the content_owner_reach_basic report. Thumbnail impressions and click-through.
        config:
          meta:
            key:
              - content_owner
              - file_day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: content_owner
            data_type: text
          - name: file_day
            data_type: date
          - name: video_id
            data_type: text
          - name: video_thumbnail_impressions
            data_type: bigint
          - name: video_thumbnail_impressions_ctr
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
      - name: content_owner_traffic_source
        description: One row per line of the content_owner_traffic_source report. Views by how viewers found the video.
        config:
          meta:
            key:
              - content_owner
              - file_day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'reports' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: date
            data_type: date
          - name: channel_id
            data_type: text
          - name: content_owner
            data_type: text
          - name: file_day
            data_type: date
          - name: video_id
            data_type: text
          - name: claimed_status
            data_type: text
          - name: uploader_type
            data_type: text
          - name: country_code
            data_type: text
          - name: traffic_source_type
            data_type: text
          - name: views
            data_type: bigint
          - name: engaged_views
            data_type: bigint
          - name: watch_time_minutes
            data_type: numeric
          - name: loaded_at
            data_type: timestamptz
      - name: country_months
        description: One row per channel, month and country, from the Analytics API. YouTube withholds countries with few views.
        config:
          meta:
            key:
              - channel_id
              - month
              - country_code
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, month, country_code)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: month
            data_type: date
            description: The month's first day.
            data_tests:
              - not_null
          - name: country_code
            data_type: text
            description: As in ISO 3166-1. ZZ is unknown.
            data_tests:
              - not_null
          - name: views
            data_type: bigint
            description: Views.
          - name: engaged_views
            data_type: bigint
            description: Views by the definition from before YouTube changed it.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: device_days
        description: One row per channel, Pacific day and kind of device, from the Analytics API.
        config:
          meta:
            key:
              - channel_id
              - day
              - device_type
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, day, device_type)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: day
            data_type: date
            description: The day in Pacific time.
            data_tests:
              - not_null
          - name: device_type
            data_type: text
            description: YouTube's word for it, such as MOBILE or TV.
            data_tests:
              - not_null
          - name: views
            data_type: bigint
            description: Views.
          - name: engaged_views
            data_type: bigint
            description: Views by the definition from before YouTube changed it.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: playback_location_days
        description: One row per channel, Pacific day and kind of page or app that played its videos, from the Analytics API.
        config:
          meta:
            key:
              - channel_id
              - day
              - location_type
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, day, location_type)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: day
            data_type: date
            description: The day in Pacific time.
            data_tests:
              - not_null
          - name: location_type
            data_type: text
            description: YouTube's word for it, such as WATCH or EMBEDDED.
            data_tests:
              - not_null
          - name: views
            data_type: bigint
            description: Views.
          - name: engaged_views
            data_type: bigint
            description: Views by the definition from before YouTube changed it.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: playlist_months
        description: One row per month and playlist that has been among its channel's top 200 in that month, from the Analytics API.
        config:
          meta:
            key:
              - channel_id
              - month
              - playlist_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, month, playlist_id)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: month
            data_type: date
            description: The month's first day.
            data_tests:
              - not_null
          - name: playlist_id
            data_type: text
            description: The playlist.
            data_tests:
              - not_null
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
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: referrer_months
        description: One row per channel, month and suggesting video or outside site that has been among the month's top 25 of its kind.
        config:
          meta:
            key:
              - channel_id
              - month
              - traffic_source
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, month, traffic_source, referrer)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: month
            data_type: date
            description: The month's first day.
            data_tests:
              - not_null
          - name: traffic_source
            data_type: text
            description: RELATED_VIDEO for a video that suggested the channel's, or EXT_URL for an outside site or app.
            data_tests:
              - not_null
          - name: referrer
            data_type: text
            description: The video's id, or the name of the site or app.
            data_tests:
              - not_null
          - name: views
            data_type: bigint
            description: Views that it brought in the month, as of when it was last among the top 25.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: search_terms
        description: One row per channel, period and term that has been among its top 25 on YouTube's search. Periods never overlap.
        config:
          meta:
            key:
              - channel_id
              - period_start
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, period_start, term)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: period_start
            data_type: date
            description: The first day of a month, or of a year if that had ended when the channel was first read.
            data_tests:
              - not_null
          - name: period_end
            data_type: date
            description: The period's last day, which may still lie ahead.
          - name: term
            data_type: text
            description: What was searched for.
            data_tests:
              - not_null
          - name: views
            data_type: bigint
            description: Views that it brought in the period, as of when it was last among the top 25.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: sharing_months
        description: One row per channel, month and service on which its videos were shared, from the Analytics API.
        config:
          meta:
            key:
              - channel_id
              - month
              - sharing_service
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, month, sharing_service)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: month
            data_type: date
            description: The month's first day.
            data_tests:
              - not_null
          - name: sharing_service
            data_type: text
            description: YouTube's word for it, such as WHATS_APP or COPY_PASTE.
            data_tests:
              - not_null
          - name: shares
            data_type: bigint
            description: Shares made with YouTube's button.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: stream_minutes
        description: One row per past stream and minute of it, from the Analytics API.
        config:
          meta:
            key:
              - video_id
              - minute
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (video_id, minute)
        columns:
          - name: channel_id
            data_type: text
            description: The channel that streamed.
          - name: video_id
            data_type: text
            description: The stream's video.
            data_tests:
              - not_null
          - name: minute
            data_type: integer
            description: Minutes since the stream began.
            data_tests:
              - not_null
          - name: average_concurrent_viewers
            data_type: numeric
            description: How many were watching, on average over that minute.
          - name: peak_concurrent_viewers
            data_type: bigint
            description: The most who were watching at once in that minute.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: subscribed_status_days
        description: One row per channel, Pacific day and whether the viewers were its subscribers, from the Analytics API.
        config:
          meta:
            key:
              - channel_id
              - day
              - subscribed_status
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, day, subscribed_status)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: day
            data_type: date
            description: The day in Pacific time.
            data_tests:
              - not_null
          - name: subscribed_status
            data_type: text
            description: SUBSCRIBED or UNSUBSCRIBED, as they were when they watched.
            data_tests:
              - not_null
          - name: views
            data_type: bigint
            description: Views.
          - name: engaged_views
            data_type: bigint
            description: Views by the definition from before YouTube changed it.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: traffic_source_days
        description: One row per channel, Pacific day and way in which viewers found its videos, from the Analytics API.
        config:
          meta:
            key:
              - channel_id
              - day
              - source_type
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, day, source_type)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: day
            data_type: date
            description: The day in Pacific time.
            data_tests:
              - not_null
          - name: source_type
            data_type: text
            description: YouTube's word for it, such as YT_SEARCH.
            data_tests:
              - not_null
          - name: views
            data_type: bigint
            description: Views.
          - name: engaged_views
            data_type: bigint
            description: Views by the definition from before YouTube changed it.
          - name: watch_time_minutes
            data_type: numeric
            description: Minutes watched.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: video_days
        description: One row per video and Pacific day, from the Analytics API. An idle day may have no row.
        config:
          meta:
            key:
              - video_id
              - day
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (video_id, day)
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
            data_tests:
              - not_null
          - name: day
            data_type: date
            description: The day in Pacific time.
            data_tests:
              - not_null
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
            description: The average length of a view.
          - name: average_view_percentage
            data_type: numeric
            description: The average part of the video that was watched, from 0 to 100 or more.
          - name: likes
            data_type: bigint
            description: Likes given, less those taken back.
          - name: dislikes
            data_type: bigint
            description: Dislikes given, less those taken back.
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
            description: People who unsubscribed from the video's watch page.
          - name: estimated_revenue
            data_type: numeric
            description: The owner's net revenue, in US dollars. NULL where it may not be read.
          - name: estimated_ad_revenue
            data_type: numeric
            description: The part of it that came from advertising.
          - name: estimated_premium_revenue
            data_type: numeric
            description: The part of it that came from YouTube Premium.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: video_types
        description: One row per video whose kind the Analytics API has told.
        config:
          meta:
            key:
              - video_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'analytics' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: video_id
            data_type: text
            description: The video.
            data_tests:
              - unique
              - not_null
          - name: content_type
            data_type: text
            description: "What most of its views were counted as: shorts, video_on_demand or live_stream."
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
