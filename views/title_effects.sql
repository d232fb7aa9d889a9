--: One row per change of a current video's title: its views in the days after, against what its usual decay would have left.
--: The figures are NULL unless the change's date is known to a day, with a whole day before it and three after.
create or replace view reporting.title_effects as
with changes as (
  select
    c.channel_id, c.video_id, observed_at, old_title, new_title, format, published_at, pipeline.pacific_day(published_at) as first_day,
    -- Two hours more than a day, for a daily sync that runs late or meets a change of the clocks.
    observed_at - old_title_seen_at <= interval '26 hours' as is_dated,
    -- Whole Pacific days under one title. The day of publishing is not whole.
    greatest(
      pipeline.pacific_day(old_title_seen_at) - 7, pipeline.pacific_day(published_at) + 1, pipeline.pacific_day(lag(observed_at) over in_order) + 1
    ) as before_from,
    pipeline.pacific_day(old_title_seen_at) - 1 as before_until,
    pipeline.pacific_day(observed_at) + 1 as after_from,
    least(pipeline.pacific_day(observed_at) + 7, pipeline.pacific_day(lead(old_title_seen_at) over in_order) - 1) as after_until
  from reporting.title_changes as c
  join pipeline.video_formats using (channel_id, video_id)
  window in_order as (partition by c.channel_id, c.video_id order by observed_at)
),
judged as (
  select *, is_dated and before_from <= before_until and after_from + 2 <= after_until as can_be_judged from changes
)
select
  channel_id, --: The video's channel.
  video_id, --: The video.
  observed_at, --: When the new title was first seen.
  old_title, --: The title before.
  new_title, --: The title after.
  is_dated, --: Whether the old title was seen within 26 hours before the new one.
  case when can_be_judged then before_until - before_from + 1 end as days_before, --: The whole Pacific days before the change that are counted, up to 7.
  case when can_be_judged then after_until - after_from + 1 end as days_after, --: Those after it: 7, or fewer if the title changed again.
  own_before as views_before, --: Views on the days before.
  own_after as views_after, --: Views on the days after. NULL until all of them are known.
  nullif(peers, 0) as videos_compared, --: Of the ten watchable videos of its format before it, those whose views at the same ages are known.
  own_before * decay as expected_views_after, --: views_before, times the median of those videos' views after over their views before.
  own_after / nullif(own_before * decay, 0) - 1 as effect, --: How far views_after is above what was expected: 0.2 is 20% more. Other causes count too.
  pipeline.spans_view_redefinition(observed_at - interval '216 hours', observed_at + interval '192 hours')
    as spans_view_redefinition, --: True when YouTube redefined a view around those days.
  channel_handle, --: The channel's handle.
  video_title --: The video's current title.
from judged as c
cross join lateral (
  with videos as (
    select c.video_id, 0 as days_older
    union all (
      select video_id, c.first_day - pipeline.pacific_day(published_at)
      from pipeline.video_formats as f
      where (f.channel_id, f.format) = (c.channel_id, c.format) and f.is_watchable and f.published_at < c.published_at
      order by published_at desc limit 10
    )
  ),
  periods as (
    select v.video_id, side, from_day - days_older as from_day, until_day - days_older as until_day, covered.first_day, covered.last_day
    from videos as v
    left join pipeline.video_coverage as covered on (covered.channel_id, covered.video_id) = (c.channel_id, v.video_id)
    cross join (values ('before', before_from, before_until), ('after', after_from, after_until)) as sides (side, from_day, until_day)
    where can_be_judged
  ),
  -- The owner's days where there are any, and otherwise the public counts at the two midnights.
  watched as (
    select video_id, side, case
      when p.first_day <= from_day and last_day >= until_day then
        (select coalesce(sum(views), 0)::bigint from analytics.video_days as d where d.video_id = p.video_id and day between from_day and until_day)
      when last_day is null then
        (select * from pipeline.observed_views(video_id, (until_day + 1)::timestamp at time zone 'America/Los_Angeles'))
        - (select * from pipeline.observed_views(video_id, from_day::timestamp at time zone 'America/Los_Angeles'))
    end as views
    from periods as p
  ),
  pairs as (
    select video_id = c.video_id as is_own, max(views) filter (where side = 'before') as before, max(views) filter (where side = 'after') as after
    from watched
    group by video_id
  )
  select
    max(before) filter (where is_own) as own_before, max(after) filter (where is_own) as own_after,
    count(after) filter (where not is_own and before > 0) as peers,
    percentile_cont(0.5) within group (order by after::float8 / before) filter (where not is_own and before > 0) as decay
  from pairs
) as measured
left join pipeline.channel_handles using (channel_id)
left join pipeline.video_titles using (video_id);
