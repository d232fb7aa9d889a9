--: One row per comment that waits, or waited, for the owner's review. One that is approved goes on to youtube.comments.
create table youtube.held_comments (
  comment_id text collate "C" primary key, --: YouTube's id of the comment.
  channel_id text collate "C" not null, --: The channel whose video was commented on.
  video_id text collate "C", --: The video.
  parent_id text collate "C", --: The top-level comment that this replies to. NULL at top level.
  author_channel_id text collate "C", --: The author's channel, if YouTube gives it.
  author_name text, --: The author's display name.
  text text not null, --: The comment, as plain text.
  moderation_status text not null, --: heldForReview, or likelySpam.
  published_at timestamptz not null, --: When it was posted.
  changed_at timestamptz not null, --: When this row was last written.
  removed_at timestamptz --: When it was found to wait no longer: it was approved, rejected or deleted. NULL while it waits.
);
create index on youtube.held_comments (channel_id);
