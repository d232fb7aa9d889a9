create schema reporting;

create function reporting.time_zone() returns text
language sql stable parallel safe
return (select time_zone from pipeline.settings);
comment on function reporting.time_zone is 'The time zone that days in this schema follow.';

--: One row per date on which YouTube changed what counts as a view. Series break there.
create view reporting.view_redefinitions as
select
  day, --: The first day of the new definition.
  change --: What changed.
from (values
  (date '2025-03-31', 'Shorts count every start or replay'),
  (date '2026-08-24', 'All formats count from the first frame')
) as changes (day, change);

-- The dates of reporting.view_redefinitions, written out because a stored column cannot read a view.
create function pipeline.spans_view_redefinition(since_at timestamptz, until_at timestamptz) returns boolean
language sql immutable parallel safe
return coalesce(
  since_at < timestamptz '2025-04-01 America/Los_Angeles' and until_at >= timestamptz '2025-03-31 America/Los_Angeles'
  or since_at < timestamptz '2026-08-25 America/Los_Angeles' and until_at >= timestamptz '2026-08-24 America/Los_Angeles',
  false);

create function pipeline.days_between(since_at timestamptz, until_at timestamptz) returns float8
language sql immutable parallel safe
return date_part('epoch', until_at - since_at) / 86400;

--: One row per video and day on which its counts changed. It materialises the costly part of reporting.video_daily.
create table pipeline.video_days (
  video_id text collate "C" not null,
  channel_id text collate "C" not null,
  day date not null,
  view_count bigint,
  like_count bigint,
  comment_count bigint,
  views_gained bigint,
  likes_gained bigint,
  comments_gained bigint,
  since_at timestamptz,
  day_ends_at timestamptz not null,
  -- When the counts were last seen to hold. NULL for a video's latest row: see video_checks.counted_at.
  held_until timestamptz,
  -- These hold once held_until is known.
  elapsed_days float8 generated always as (pipeline.days_between(since_at, least(day_ends_at, held_until))) stored,
  views_per_day float8 generated always as (views_gained / nullif(pipeline.days_between(since_at, least(day_ends_at, held_until)), 0)) stored,
  spans_view_redefinition boolean generated always as (pipeline.spans_view_redefinition(since_at, least(day_ends_at, held_until))) stored,
  primary key (video_id, day)
);
create index on pipeline.video_days (channel_id, day);
create index on pipeline.video_days (channel_id) where held_until is null or held_until >= day_ends_at;

-- Recomputes each video from its latest materialised day on. With no such day, that is its whole history.
create function pipeline.refresh_video_days(video_ids text[]) returns void
language sql
begin atomic
  with zone as (select reporting.time_zone() as name),
  cutoffs as (
    select ids.video_id, coalesce(latest.day::timestamp at time zone zone.name, '-infinity') as cutoff
    from (select unnest(video_ids) collate "C" as video_id) as ids
    cross join zone
    cross join lateral (select max(day) as day from pipeline.video_days as d where d.video_id = ids.video_id) as latest
  ),
  spans as (
    select
      s.*, cutoffs.cutoff, (s.observed_at at time zone zone.name)::date as day,
      lead((s.observed_at at time zone zone.name)::date) over by_time as next_day,
      lead(coalesce(s.previous_observed_at, s.observed_at)) over by_time as held_until
    from cutoffs
    cross join zone
    cross join lateral (
      select * from youtube.video_statistics as s
      where s.video_id = cutoffs.video_id and s.observed_at >= coalesce(
        (select max(observed_at) from youtube.video_statistics as e where e.video_id = cutoffs.video_id and e.observed_at < cutoffs.cutoff),
        '-infinity')
    ) as s
    window by_time as (partition by s.video_id order by s.observed_at)
  ),
  closings as (
    select
      spans.*,
      view_count - lag(view_count) over by_day as views_gained,
      like_count - lag(like_count) over by_day as likes_gained,
      comment_count - lag(comment_count) over by_day as comments_gained,
      lag(held_until) over by_day as earlier_held_until
    from spans
    where next_day is distinct from day
    window by_day as (partition by video_id order by day)
  )
  insert into pipeline.video_days
  select
    video_id, channel_id, day, view_count, like_count, comment_count, views_gained, likes_gained, comments_gained,
    case when earlier_held_until is not null then least(earlier_held_until, day::timestamp at time zone zone.name) end,
    (day + 1)::timestamp at time zone zone.name, held_until
  from closings
  cross join zone
  where observed_at >= cutoff
  on conflict (video_id, day) do update set
    view_count = excluded.view_count, like_count = excluded.like_count, comment_count = excluded.comment_count,
    views_gained = excluded.views_gained, likes_gained = excluded.likes_gained, comments_gained = excluded.comments_gained,
    since_at = excluded.since_at, held_until = excluded.held_until;
end;

--: One row per video and day on which its counts are known. A day with no row was not observed; its gain is in the next row.
create view reporting.video_daily as
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  day, --: The day, in the warehouse's time zone.
  least(day_ends_at, held_until) as observed_at, --: The latest moment of the day at which the counts are known.
  true as is_changed, --: False when the same counts were seen before and after, so nothing was gained.
  view_count, --: Views at observed_at.
  like_count, --: Likes at observed_at.
  comment_count, --: Comments at observed_at.
  views_gained, --: Views since the video's previous row. It can be negative, and is NULL on the first row.
  likes_gained, --: Likes since the previous row.
  comments_gained, --: Comments since the previous row.
  elapsed_days, --: The real time since the previous row.
  views_per_day, --: views_gained over elapsed_days.
  spans_view_redefinition --: True when YouTube redefined a view within this gain.
from pipeline.video_days
where held_until is not null
union all
-- What cannot be stored yet: each video's latest change, and the later days through which its counts held.
select
  d.channel_id, d.video_id, d.day + later, span.until_at, later = 0, d.view_count, d.like_count, d.comment_count,
  gains.views, gains.likes, gains.comments, pipeline.days_between(span.since_at, span.until_at),
  gains.views / nullif(pipeline.days_between(span.since_at, span.until_at), 0),
  pipeline.spans_view_redefinition(span.since_at, span.until_at)
from pipeline.video_days as d
join pipeline.video_checks as c using (video_id)
cross join (select reporting.time_zone() as name offset 0) as zone
cross join generate_series(
  (d.held_until is not null)::integer, (coalesce(d.held_until, c.counted_at) at time zone zone.name)::date - d.day) as later
cross join lateral (
  select
    case when later = 0 then d.since_at else (d.day + later)::timestamp at time zone zone.name end as since_at,
    least((d.day + later + 1)::timestamp at time zone zone.name, coalesce(d.held_until, c.counted_at)) as until_at
  offset 0
) as span
cross join lateral (
  select
    case when later = 0 then d.views_gained else d.view_count * 0 end as views,
    case when later = 0 then d.likes_gained else d.like_count * 0 end as likes,
    case when later = 0 then d.comments_gained else d.comment_count * 0 end as comments
) as gains
where d.held_until is null or d.held_until >= d.day_ends_at;

-- A video's views at a moment: exact if they were seen to hold then, interpolated between close observations, else NULL.
create function reporting.views_at(wanted_video_id text, moment timestamptz) returns table (view_count bigint)
language sql stable parallel safe
as $$
  select case
    when moment <= coalesce(later.previous_observed_at, earlier.observed_at) then earlier.view_count
    when later.observed_at is null then
      case when moment <= (select counted_at from pipeline.video_checks where video_id = wanted_video_id) then earlier.view_count end
    when later.observed_at - coalesce(later.previous_observed_at, earlier.observed_at) <= interval '36 hours' then
      earlier.view_count + round((later.view_count - earlier.view_count)
        * extract(epoch from moment - coalesce(later.previous_observed_at, earlier.observed_at))
        / extract(epoch from later.observed_at - coalesce(later.previous_observed_at, earlier.observed_at)))::bigint
  end
  from (
    select observed_at, view_count from youtube.video_statistics
    where video_id = wanted_video_id and observed_at <= moment order by observed_at desc limit 1
  ) as earlier
  left join (
    select observed_at, previous_observed_at, view_count from youtube.video_statistics
    where video_id = wanted_video_id and observed_at > moment order by observed_at limit 1
  ) as later on true
$$;
comment on function reporting.views_at is
  'A video''s views at a moment, interpolated between observations at most 36 hours apart. NULL or no row where it was not observed.';

--: One row per current video: its views at 1, 7 and 28 days old, interpolated between observations at most 36 hours apart.
create view reporting.video_at_age as
select
  v.channel_id, --: The video's channel.
  v.video_id, --: The video.
  v.title, --: Its title.
  v.published_at, --: When it was published.
  (select * from reporting.views_at(v.video_id, v.published_at + interval '24 hours')) as views_at_1_day, --: NULL if not observed then.
  (select * from reporting.views_at(v.video_id, v.published_at + interval '168 hours')) as views_at_7_days, --: NULL if not observed then.
  (select * from reporting.views_at(v.video_id, v.published_at + interval '672 hours')) as views_at_28_days, --: NULL if not observed then.
  (select count(*) from reporting.view_redefinitions as r where r.day <= (v.published_at at time zone 'America/Los_Angeles')::date)
    as view_definition, --: How many redefinitions of a view came before it. Compare videos that have the same number.
  exists (select from reporting.view_redefinitions as r where r.day - (v.published_at at time zone 'America/Los_Angeles')::date between 1 and 28)
    as spans_view_redefinition --: True when YouTube redefined a view in its first 28 days.
from youtube.videos as v
where v.removed_at is null;
