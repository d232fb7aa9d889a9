alter table pipeline.channels add column caption_videos text not null default 'flagged' check (caption_videos in ('flagged', 'all'));
comment on column youtube.videos.has_captions is 'Whether YouTube says that it has captions. Automatic ones may not count.';

-- Temporal read some cron expressions in its own way, so they are installed again as the values that they allow.
update pipeline.schedules set installed_revision = null where cron is not null;
