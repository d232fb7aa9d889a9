--: One row per API that limits a project's requests by the minute, with the times of the latest.
create table pipeline.request_windows (
  api text primary key,
  sent_at timestamptz[] not null default '{}',
  -- Set by Google's own refusal.
  closed_until timestamptz,
  -- How often that has happened with no request served between.
  refusals integer not null default 0
);
insert into pipeline.request_windows (api) values ('reporting'), ('analytics');

comment on column reporting.click_through.click_through_rate is
  'Clicks per impression, as a fraction: 0.05 is 5%. A tiny row can pass 1. Weight it by impressions when you combine rows.';
