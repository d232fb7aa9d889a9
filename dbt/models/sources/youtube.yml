# Generated from the SQL comments by `npm run docs`.
version: 2
sources:
  - name: youtube
    description: The rows as the YouTube Data API gave them. Deleted things stay, with removed_at set.
    tables:
      - name: caption_cues
        description: One row per timed line of a downloaded caption track.
        config:
          meta:
            key:
              - caption_id
              - position
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'captions' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (caption_id, position)
        columns:
          - name: caption_id
            data_type: text
            description: The track.
            data_tests:
              - not_null
          - name: position
            data_type: integer
            description: The cue's place in the track, from 0.
            data_tests:
              - not_null
          - name: video_id
            data_type: text
            description: The video.
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: start_millis
            data_type: bigint
            description: When it appears, from the video's start.
          - name: end_millis
            data_type: bigint
            description: When it disappears.
          - name: text
            data_type: text
            description: The words.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: caption_tracks
        description: One row per caption track of a video.
        config:
          meta:
            key:
              - caption_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'captions' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: caption_id
            data_type: text
            description: YouTube's id of the track.
            data_tests:
              - unique
              - not_null
          - name: video_id
            data_type: text
            description: The video.
          - name: channel_id
            data_type: text
            description: The video's channel.
          - name: language
            data_type: text
            description: The track's language, as a BCP 47 tag.
          - name: name
            data_type: text
            description: The track's name, often empty.
          - name: track_kind
            data_type: text
            description: standard, forced, or asr for automatic captions.
          - name: audio_track_type
            data_type: text
            description: The kind of audio that it goes with.
          - name: is_closed_captions
            data_type: boolean
            description: Whether it is meant for deaf and hard of hearing viewers.
          - name: is_draft
            data_type: boolean
            description: Whether it is unpublished.
          - name: is_auto_synced
            data_type: boolean
            description: Whether YouTube timed it.
          - name: status
            data_type: text
            description: serving, syncing or failed.
          - name: updated_at
            data_type: timestamptz
            description: When the track last changed at YouTube.
          - name: text_updated_at
            data_type: timestamptz
            description: The updated_at of the version whose cues are stored. NULL if none are.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: removed_at
            data_type: timestamptz
            description: When it was found to be gone. NULL while it is there.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: channel_sections
        description: One row per shelf on a channel's page.
        config:
          meta:
            key:
              - section_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'sections' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: section_id
            data_type: text
            description: YouTube's id of the section.
            data_tests:
              - unique
              - not_null
          - name: channel_id
            data_type: text
            description: The channel whose page it is on.
          - name: type
            data_type: text
            description: Such as singlePlaylist or recentUploads.
          - name: title
            data_type: text
            description: The heading, for types that have their own.
          - name: position
            data_type: integer
            description: Its place on the page, from 0.
          - name: playlist_ids
            data_type: text[]
            description: The playlists that it features.
          - name: featured_channel_ids
            data_type: text[]
            description: The channels that it features.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: removed_at
            data_type: timestamptz
            description: When it was found to be gone. NULL while it is there.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: channel_statistics
        description: One row per change in a channel's counts. They held from observed_at until the next row's previous_observed_at, or for the latest row until pipeline.channels.counted_at. Between those spans they were not observed.
        config:
          meta:
            key:
              - channel_id
              - observed_at
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'channel' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, observed_at)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: observed_at
            data_type: timestamptz
            description: When these counts were first seen.
            data_tests:
              - not_null
          - name: previous_observed_at
            data_type: timestamptz
            description: When the counts before these were last seen.
          - name: subscriber_count
            data_type: bigint
            description: Subscribers, rounded down to three significant digits. NULL when hidden.
          - name: view_count
            data_type: bigint
            description: Views of all its videos.
          - name: video_count
            data_type: bigint
            description: Public videos.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: channel_versions
        description: One row per name, description and picture that a channel was seen with.
        config:
          meta:
            key:
              - channel_id
              - observed_at
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'channel' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (channel_id, observed_at)
        columns:
          - name: channel_id
            data_type: text
            description: The channel.
            data_tests:
              - not_null
          - name: observed_at
            data_type: timestamptz
            description: When this version was first seen.
            data_tests:
              - not_null
          - name: title
            data_type: text
            description: The name.
          - name: handle
            data_type: text
            description: The handle.
          - name: description
            data_type: text
            description: The About text.
          - name: thumbnail_url
            data_type: text
            description: The profile picture's address.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: channels
        description: One row per channel, as last read.
        config:
          meta:
            key:
              - channel_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'channel' and state <> 'skipped'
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
            description: YouTube's id of the channel.
            data_tests:
              - unique
              - not_null
          - name: title
            data_type: text
            description: The channel's name.
          - name: handle
            data_type: text
            description: The handle, usually with its @.
          - name: description
            data_type: text
            description: The About text.
          - name: published_at
            data_type: timestamptz
            description: When the channel was created.
          - name: country
            data_type: text
            description: The country that the channel gives, as an ISO 3166 code.
          - name: default_language
            data_type: text
            description: The language of the title and description.
          - name: thumbnail_url
            data_type: text
            description: The profile picture.
          - name: banner_url
            data_type: text
            description: The banner image.
          - name: keywords
            data_type: text
            description: The channel's keywords, as one string.
          - name: trailer_video_id
            data_type: text
            description: The video shown to visitors who have not subscribed.
          - name: topics
            data_type: text[]
            description: Wikipedia addresses of the channel's topics.
          - name: privacy_status
            data_type: text
            description: public, unlisted or private.
          - name: made_for_kids
            data_type: boolean
            description: Whether the channel is directed at children.
          - name: uploads_playlist_id
            data_type: text
            description: The playlist that holds the channel's uploads.
          - name: subscriber_count
            data_type: bigint
            description: Subscribers, rounded down by YouTube to three significant digits. NULL when hidden.
          - name: view_count
            data_type: bigint
            description: Views of all the channel's videos.
          - name: video_count
            data_type: bigint
            description: Public videos, as YouTube counts them.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: removed_at
            data_type: timestamptz
            description: When the channel was found to be gone. NULL while it exists.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: comments
        description: One row per comment or reply.
        config:
          meta:
            key:
              - comment_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'comments' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: comment_id
            data_type: text
            description: YouTube's id of the comment.
            data_tests:
              - unique
              - not_null
          - name: channel_id
            data_type: text
            description: The channel whose video was commented on.
          - name: video_id
            data_type: text
            description: The video. NULL for old comments on the channel itself.
          - name: parent_id
            data_type: text
            description: The top-level comment that this replies to. NULL at top level.
          - name: author_channel_id
            data_type: text
            description: The author's channel, if YouTube gives it.
          - name: author_name
            data_type: text
            description: The author's display name.
          - name: author_image_url
            data_type: text
            description: The author's profile picture.
          - name: text
            data_type: text
            description: The comment, as plain text.
          - name: like_count
            data_type: bigint
            description: Likes when it was last read.
          - name: reply_count
            data_type: bigint
            description: Replies by YouTube's count. NULL on a reply.
          - name: published_at
            data_type: timestamptz
            description: When it was posted.
          - name: edited_at
            data_type: timestamptz
            description: When it was last edited. NULL if never.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: removed_at
            data_type: timestamptz
            description: When it, or its video, was found to be gone. NULL while it is there.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: held_comments
        description: One row per comment that waits, or waited, for the owner's review. One that is approved goes on to youtube.comments.
        config:
          meta:
            key:
              - comment_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'held_comments' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: comment_id
            data_type: text
            description: YouTube's id of the comment.
            data_tests:
              - unique
              - not_null
          - name: channel_id
            data_type: text
            description: The channel whose video was commented on.
          - name: video_id
            data_type: text
            description: The video.
          - name: parent_id
            data_type: text
            description: The top-level comment that this replies to. NULL at top level.
          - name: author_channel_id
            data_type: text
            description: The author's channel, if YouTube gives it.
          - name: author_name
            data_type: text
            description: The author's display name.
          - name: text
            data_type: text
            description: The comment, as plain text.
          - name: moderation_status
            data_type: text
            description: heldForReview, or likelySpam.
          - name: published_at
            data_type: timestamptz
            description: When it was posted.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: removed_at
            data_type: timestamptz
            description: "When it was found to wait no longer: it was approved, rejected or deleted. NULL while it waits."
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: live_broadcasts
        description: One row per live broadcast of an owner's channel.
        config:
          meta:
            key:
              - broadcast_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'broadcasts' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: broadcast_id
            data_type: text
            description: YouTube's id of the broadcast, which is also its video's id.
            data_tests:
              - unique
              - not_null
          - name: channel_id
            data_type: text
            description: The channel.
          - name: title
            data_type: text
            description: The title.
          - name: description
            data_type: text
            description: The description.
          - name: published_at
            data_type: timestamptz
            description: When it was created.
          - name: thumbnail_url
            data_type: text
            description: The largest usual thumbnail.
          - name: live_chat_id
            data_type: text
            description: The id of its chat.
          - name: scheduled_start_at
            data_type: timestamptz
            description: When it was due to start. NULL if it was not scheduled.
          - name: scheduled_end_at
            data_type: timestamptz
            description: When it was due to end.
          - name: started_at
            data_type: timestamptz
            description: When it started.
          - name: ended_at
            data_type: timestamptz
            description: When it ended.
          - name: life_cycle_status
            data_type: text
            description: Such as ready, live or complete.
          - name: privacy_status
            data_type: text
            description: public, unlisted or private.
          - name: recording_status
            data_type: text
            description: Such as recording or recorded.
          - name: made_for_kids
            data_type: boolean
            description: Whether it is directed at children.
          - name: stream_id
            data_type: text
            description: The stream that feeds it.
          - name: has_dvr
            data_type: boolean
            description: Whether viewers can rewind.
          - name: is_embeddable
            data_type: boolean
            description: Whether other sites may embed it.
          - name: starts_automatically
            data_type: boolean
            description: Whether it starts when the stream does.
          - name: stops_automatically
            data_type: boolean
            description: Whether it stops when the stream does.
          - name: records_from_start
            data_type: boolean
            description: Whether it is recorded.
          - name: captions_type
            data_type: text
            description: How live captions are supplied.
          - name: latency_preference
            data_type: text
            description: normal, low or ultraLow.
          - name: projection
            data_type: text
            description: rectangular or 360.
          - name: ads_status
            data_type: text
            description: Whether mid-roll ads are on.
          - name: has_scheduled_ads
            data_type: boolean
            description: Whether ad breaks are inserted on a schedule.
          - name: ads_strategy
            data_type: text
            description: Whether viewers get ad breaks at the same time.
          - name: ads_interval_seconds
            data_type: integer
            description: Time between scheduled ad breaks.
          - name: ads_paused_until
            data_type: text
            description: Until when ad breaks are paused, as YouTube gives it.
          - name: total_chat_count
            data_type: bigint
            description: Chat messages so far. YouTube gives it only while live.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: removed_at
            data_type: timestamptz
            description: When it was found to be gone. NULL while it is there.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: live_chat_messages
        description: One row per message or event in a recorded live chat. Columns that do not apply to its type are NULL.
        config:
          meta:
            key:
              - message_id
        columns:
          - name: message_id
            data_type: text
            description: YouTube's id of the message.
            data_tests:
              - unique
              - not_null
          - name: video_id
            data_type: text
            description: The stream's video.
          - name: channel_id
            data_type: text
            description: The channel that streamed.
          - name: type
            data_type: text
            description: Such as textMessageEvent or superChatEvent.
          - name: published_at
            data_type: timestamptz
            description: When it was sent.
          - name: author_channel_id
            data_type: text
            description: The author's channel.
          - name: author_name
            data_type: text
            description: The author's display name.
          - name: is_owner
            data_type: boolean
            description: Whether the author owns the channel.
          - name: is_member
            data_type: boolean
            description: Whether the author was a member.
          - name: is_moderator
            data_type: boolean
            description: Whether the author was a moderator.
          - name: is_verified
            data_type: boolean
            description: Whether the author is verified.
          - name: text
            data_type: text
            description: What the author wrote, or else how YouTube shows the event.
          - name: amount_micros
            data_type: bigint
            description: A Super Chat's or sticker's amount, in millionths of the currency.
          - name: currency
            data_type: text
            description: The buyer's currency, as an ISO 4217 code.
          - name: amount_display
            data_type: text
            description: The amount as YouTube shows it.
          - name: tier
            data_type: integer
            description: The price tier.
          - name: sticker_id
            data_type: text
            description: The sticker's id.
          - name: sticker_alt_text
            data_type: text
            description: What the sticker shows.
          - name: member_level_name
            data_type: text
            description: The level of a new, gifted or milestone membership.
          - name: member_months
            data_type: integer
            description: The months that a milestone marks.
          - name: is_upgrade
            data_type: boolean
            description: Whether a new membership is a move to a higher level.
          - name: gifted_memberships
            data_type: integer
            description: How many memberships were bought for others.
          - name: gifter_channel_id
            data_type: text
            description: Who bought a received membership.
          - name: gifting_message_id
            data_type: text
            description: The purchase that a received membership came from.
          - name: gift_name
            data_type: text
            description: The name of a gift bought with jewels.
          - name: gift_jewels
            data_type: integer
            description: The gift's price in jewels.
          - name: gift_combo_count
            data_type: integer
            description: The highest combo count seen for the gift.
          - name: gift_duration_seconds
            data_type: double precision
            description: How long the gift shows.
          - name: banned_channel_id
            data_type: text
            description: Who was banned.
          - name: banned_name
            data_type: text
            description: Their display name.
          - name: ban_type
            data_type: text
            description: permanent or temporary.
          - name: ban_duration_seconds
            data_type: bigint
            description: The length of a temporary ban.
          - name: poll_question
            data_type: text
            description: A poll's question.
          - name: poll_status
            data_type: text
            description: active or closed.
          - name: poll_options
            data_type: text[]
            description: The poll's answers, in order.
          - name: poll_tallies
            data_type: bigint[]
            description: Votes for each answer. YouTube gives them only to the owner.
          - name: other_details
            data_type: jsonb
            description: The details of a type that Tubewell does not know.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: erased_at
            data_type: timestamptz
            description: When YouTube was found to have deleted the message. Its words are erased, and what was paid stays.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: live_streams
        description: One row per video feed that an owner can stream to. Its key and ingestion addresses are never stored.
        config:
          meta:
            key:
              - stream_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'streams' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: stream_id
            data_type: text
            description: YouTube's id of the stream. This is not the stream key.
            data_tests:
              - unique
              - not_null
          - name: channel_id
            data_type: text
            description: The channel.
          - name: title
            data_type: text
            description: The title.
          - name: description
            data_type: text
            description: The description.
          - name: published_at
            data_type: timestamptz
            description: When it was created.
          - name: ingestion_type
            data_type: text
            description: The protocol, such as rtmp or hls.
          - name: resolution
            data_type: text
            description: Such as 1080p, or variable.
          - name: frame_rate
            data_type: text
            description: Such as 30fps, or variable.
          - name: stream_status
            data_type: text
            description: Such as ready, active or inactive.
          - name: health_status
            data_type: text
            description: good, ok, bad or noData.
          - name: is_reusable
            data_type: boolean
            description: Whether several broadcasts can use it.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: removed_at
            data_type: timestamptz
            description: When it was found to be gone. NULL while it is there.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: live_viewer_samples
        description: One row per sample of a live stream's audience.
        config:
          meta:
            key:
              - video_id
              - observed_at
        data_tests:
          - unique:
              column_name: (video_id, observed_at)
        columns:
          - name: video_id
            data_type: text
            description: The stream's video.
            data_tests:
              - not_null
          - name: channel_id
            data_type: text
            description: The channel that streamed.
          - name: observed_at
            data_type: timestamptz
            description: When the sample was taken.
            data_tests:
              - not_null
          - name: concurrent_viewers
            data_type: bigint
            description: People watching.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: member_levels
        description: One row per level that a spell of membership was seen at.
        config:
          meta:
            key:
              - spell_id
              - observed_at
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'members' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (spell_id, observed_at)
        columns:
          - name: spell_id
            data_type: text
            description: The spell, as in youtube.members.
            data_tests:
              - not_null
          - name: channel_id
            data_type: text
            description: The channel that was joined.
          - name: observed_at
            data_type: timestamptz
            description: When this level was first seen.
            data_tests:
              - not_null
          - name: level_id
            data_type: text
            description: The level.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: members
        description: One row per spell of membership. Someone who leaves and rejoins has two.
        config:
          meta:
            key:
              - spell_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'members' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: spell_id
            data_type: text
            description: Tubewell's id of the spell, since YouTube gives none.
            data_tests:
              - unique
              - not_null
          - name: channel_id
            data_type: text
            description: The channel that was joined.
          - name: member_channel_id
            data_type: text
            description: The member's channel. NULL when their profile is unavailable.
          - name: member_name
            data_type: text
            description: The member's display name.
          - name: member_image_url
            data_type: text
            description: The member's profile picture.
          - name: level_id
            data_type: text
            description: The highest level that they have.
          - name: level_name
            data_type: text
            description: That level's name.
          - name: accessible_level_ids
            data_type: text[]
            description: Every level that they have access to.
          - name: member_since
            data_type: timestamptz
            description: When this spell began. For one who had changed level before an export first had them, it is an estimate.
          - name: level_since
            data_type: timestamptz
            description: Since when they have had this level.
          - name: total_months
            data_type: integer
            description: Completed months of membership, earlier spells included.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: left_at
            data_type: timestamptz
            description: When a complete snapshot or export first lacked them. NULL for a current member.
          - name: source
            data_type: text
            description: "What last listed them: api, or file for an export of Studio."
          - name: exact_months
            data_type: double precision
            description: Their months of membership in the last export that had them, with the fraction.
          - name: last_event
            data_type: text
            description: What that export said they last did, in its own language, such as Joined.
          - name: last_event_at
            data_type: timestamptz
            description: When they did it.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: membership_levels
        description: One row per membership level that a channel offers.
        config:
          meta:
            key:
              - level_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'members' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: level_id
            data_type: text
            description: "YouTube's id of the level, which survives a rename. It begins with file: while only exports have named the level."
            data_tests:
              - unique
              - not_null
          - name: channel_id
            data_type: text
            description: The channel that offers it.
          - name: name
            data_type: text
            description: The level's name.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: removed_at
            data_type: timestamptz
            description: When it was found to be gone. NULL while it is offered.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: playlist_items
        description: One row per entry in a playlist. A video can be in one playlist twice.
        config:
          meta:
            key:
              - playlist_item_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'playlists' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: playlist_item_id
            data_type: text
            description: YouTube's id of the entry.
            data_tests:
              - unique
              - not_null
          - name: playlist_id
            data_type: text
            description: The playlist.
          - name: channel_id
            data_type: text
            description: The channel that made the playlist.
          - name: video_id
            data_type: text
            description: The video, which may be another channel's.
          - name: position
            data_type: integer
            description: Its place in the playlist, from 0.
          - name: title
            data_type: text
            description: The video's title, or a placeholder such as "Private video".
          - name: added_at
            data_type: timestamptz
            description: When it was added to the playlist.
          - name: video_published_at
            data_type: timestamptz
            description: When the video was published. NULL for a placeholder.
          - name: video_owner_channel_id
            data_type: text
            description: The channel that uploaded the video.
          - name: privacy_status
            data_type: text
            description: The video's privacy.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: removed_at
            data_type: timestamptz
            description: When it was found to be gone. NULL while it is there.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: playlists
        description: One row per playlist that a channel made.
        config:
          meta:
            key:
              - playlist_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'playlists' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: playlist_id
            data_type: text
            description: YouTube's id of the playlist.
            data_tests:
              - unique
              - not_null
          - name: channel_id
            data_type: text
            description: The channel that made it.
          - name: title
            data_type: text
            description: The title.
          - name: description
            data_type: text
            description: The description.
          - name: published_at
            data_type: timestamptz
            description: When it was created.
          - name: thumbnail_url
            data_type: text
            description: The largest usual thumbnail.
          - name: privacy_status
            data_type: text
            description: public, unlisted or private.
          - name: podcast_status
            data_type: text
            description: enabled when it is a podcast.
          - name: item_count
            data_type: integer
            description: Items, as YouTube counts them.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: removed_at
            data_type: timestamptz
            description: When it was found to be gone. NULL while it is there.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: super_chat_events
        description: One row per Super Chat or Super Sticker in the owner's feed.
        config:
          meta:
            key:
              - event_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'super_chats' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: event_id
            data_type: text
            description: YouTube's id of the event.
            data_tests:
              - unique
              - not_null
          - name: channel_id
            data_type: text
            description: The channel that received it.
          - name: supporter_channel_id
            data_type: text
            description: The buyer's channel.
          - name: supporter_name
            data_type: text
            description: The buyer's display name.
          - name: amount_micros
            data_type: bigint
            description: The amount, in millionths of the currency.
          - name: currency
            data_type: text
            description: The buyer's currency, as an ISO 4217 code.
          - name: amount_display
            data_type: text
            description: The amount as YouTube shows it.
          - name: tier
            data_type: integer
            description: The price tier.
          - name: text
            data_type: text
            description: The buyer's message.
          - name: is_sticker
            data_type: boolean
            description: True for a Super Sticker.
          - name: sticker_id
            data_type: text
            description: The sticker's id.
          - name: sticker_alt_text
            data_type: text
            description: What the sticker shows.
          - name: created_at
            data_type: timestamptz
            description: When it was bought.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: video_statistics
        description: One row per change in a video's counts. They held from observed_at until the next row's previous_observed_at, or for the latest row until pipeline.video_checks.counted_at. Between those spans they were not observed.
        config:
          meta:
            key:
              - video_id
              - observed_at
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'videos' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (video_id, observed_at)
        columns:
          - name: video_id
            data_type: text
            description: The video.
            data_tests:
              - not_null
          - name: channel_id
            data_type: text
            description: Its channel.
          - name: observed_at
            data_type: timestamptz
            description: When these counts were first seen.
            data_tests:
              - not_null
          - name: previous_observed_at
            data_type: timestamptz
            description: When the counts before these were last seen.
          - name: view_count
            data_type: bigint
            description: Views. NULL when hidden.
          - name: like_count
            data_type: bigint
            description: Likes. NULL when hidden.
          - name: comment_count
            data_type: bigint
            description: Comments and replies. NULL when comments are off.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: video_versions
        description: One row per title, description and thumbnail that a video was seen with.
        config:
          meta:
            key:
              - video_id
              - observed_at
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'videos' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        data_tests:
          - unique:
              column_name: (video_id, observed_at)
        columns:
          - name: video_id
            data_type: text
            description: The video.
            data_tests:
              - not_null
          - name: channel_id
            data_type: text
            description: Its channel.
          - name: observed_at
            data_type: timestamptz
            description: When this version was first seen.
            data_tests:
              - not_null
          - name: title
            data_type: text
            description: The title.
          - name: description
            data_type: text
            description: The description.
          - name: thumbnail_url
            data_type: text
            description: The thumbnail's address. A new image at the same address cannot be seen.
          - name: previous_observed_at
            data_type: timestamptz
            description: When the version before this one was last seen, so the change came between the two times. NULL where that is not known.
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
      - name: videos
        description: One row per video, as last read.
        config:
          meta:
            key:
              - video_id
          loaded_at_query: select coalesce(max(checked_at), now()) from reporting.freshness where resource = 'videos' and state <> 'skipped'
          freshness:
            warn_after:
              count: 2
              period: day
            error_after:
              count: 7
              period: day
        columns:
          - name: video_id
            data_type: text
            description: YouTube's id of the video.
            data_tests:
              - unique
              - not_null
          - name: channel_id
            data_type: text
            description: The channel that uploaded it.
          - name: title
            data_type: text
            description: The title.
          - name: description
            data_type: text
            description: The description.
          - name: published_at
            data_type: timestamptz
            description: When it was published.
          - name: duration_seconds
            data_type: bigint
            description: Its length. NULL while unknown, as for live and upcoming streams.
          - name: view_count
            data_type: bigint
            description: Latest views. NULL when hidden.
          - name: like_count
            data_type: bigint
            description: Latest likes. NULL when hidden.
          - name: comment_count
            data_type: bigint
            description: Latest comments and replies by YouTube's count, which includes some that it does not list. NULL when comments are off.
          - name: thumbnail_url
            data_type: text
            description: The largest usual thumbnail.
          - name: tags
            data_type: text[]
            description: The uploader's tags.
          - name: topics
            data_type: text[]
            description: Wikipedia addresses of its topics.
          - name: category_id
            data_type: text
            description: YouTube's category code.
          - name: default_language
            data_type: text
            description: The language of the title and description.
          - name: audio_language
            data_type: text
            description: The language of the default audio track.
          - name: definition
            data_type: text
            description: hd or sd.
          - name: dimension
            data_type: text
            description: 2d or 3d.
          - name: projection
            data_type: text
            description: rectangular or 360.
          - name: has_captions
            data_type: boolean
            description: Whether YouTube says that it has captions. Automatic ones may not count.
          - name: is_licensed_content
            data_type: boolean
            description: Whether a content partner has claimed it.
          - name: is_age_restricted
            data_type: boolean
            description: Whether YouTube restricts it by age.
          - name: allowed_regions
            data_type: text[]
            description: The only countries where it plays, if limited.
          - name: blocked_regions
            data_type: text[]
            description: Countries where it does not play.
          - name: privacy_status
            data_type: text
            description: public, unlisted or private.
          - name: upload_status
            data_type: text
            description: Such as processed or rejected.
          - name: rejection_reason
            data_type: text
            description: Why YouTube rejected it, if it did.
          - name: license
            data_type: text
            description: youtube or creativeCommon.
          - name: is_embeddable
            data_type: boolean
            description: Whether other sites may embed it.
          - name: made_for_kids
            data_type: boolean
            description: Whether it is directed at children.
          - name: has_synthetic_media
            data_type: boolean
            description: Whether the uploader declared altered or synthetic content.
          - name: has_paid_placement
            data_type: boolean
            description: Whether the uploader declared a paid promotion.
          - name: recorded_on
            data_type: date
            description: The recording date that the uploader gave.
          - name: recording_location
            data_type: text
            description: The place that the uploader gave.
          - name: live_status
            data_type: text
            description: none, upcoming or live.
          - name: scheduled_start_at
            data_type: timestamptz
            description: When the stream or premiere was due to start.
          - name: live_started_at
            data_type: timestamptz
            description: When the stream or premiere started.
          - name: live_ended_at
            data_type: timestamptz
            description: When the stream or premiere ended.
          - name: live_chat_id
            data_type: text
            description: The id of its chat, while that is open.
          - name: concurrent_viewers
            data_type: bigint
            description: Viewers when it was last read, while live.
          - name: changed_at
            data_type: timestamptz
            description: When this row was last written.
          - name: removed_at
            data_type: timestamptz
            description: When it was found to be deleted or private, which look alike. NULL while it is there.
          - name: aspect_ratio
            data_type: double precision
            description: "Its width over its height: 1.778 for 16:9, and 0.563 for an upright video. NULL if YouTube does not give its shape."
          - name: loaded_at
            data_type: timestamptz
            description: When the row was last written, by the clock of Postgres. Incremental readers go by it.
