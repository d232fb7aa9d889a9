-- What `quota set` stored. daily_quota is the budget in force, which YOUTUBE_DAILY_QUOTA may have set instead.
alter table pipeline.settings add column stored_quota integer check (stored_quota >= 0);
