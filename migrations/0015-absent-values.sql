-- An item is kept even if YouTube leaves its title out.
alter table youtube.channels alter column title drop not null;
alter table youtube.channel_versions alter column title drop not null;
alter table youtube.videos alter column title drop not null;
alter table youtube.video_versions alter column title drop not null;
alter table youtube.playlists alter column title drop not null;

alter table youtube.live_chat_messages add column erased_at timestamptz;
comment on column youtube.live_chat_messages.erased_at is
  'When YouTube was found to have deleted the message. Its words are erased, and what was paid stays.';
update youtube.live_chat_messages set erased_at = changed_at where type = 'tombstone';

-- Gifts whose details came nested were kept as JSON.
update youtube.live_chat_messages
set (gift_name, gift_jewels, gift_combo_count) = (
  select gift ->> 'giftName', substring(gift ->> 'jewelsAmount' from '^\d{1,9}$')::integer, substring(gift ->> 'comboCount' from '^\d{1,9}$')::integer
  from (select other_details #> '{giftEventDetails,giftMetadata}' as gift) as nested
)
where gift_name is null and other_details #> '{giftEventDetails,giftMetadata}' is not null;

-- A gain that follows days on which the count was left out is measured from the last day that had one.
create index on pipeline.video_days (video_id)
where view_count is not null and views_gained is null or like_count is not null and likes_gained is null
  or comment_count is not null and comments_gained is null;

create function pipeline.bridge_video_days(video_ids text[]) returns void
language sql
begin atomic
  with unmeasured as (
    select video_id, day from pipeline.video_days
    where video_id = any (video_ids) and since_at is not null
      and (view_count is not null and views_gained is null or like_count is not null and likes_gained is null
        or comment_count is not null and comments_gained is null)
  ),
  last_known as (
    select
      u.video_id, u.day,
      (array_agg(e.view_count order by e.day desc) filter (where e.view_count is not null))[1] as view_count,
      (array_agg(e.like_count order by e.day desc) filter (where e.like_count is not null))[1] as like_count,
      (array_agg(e.comment_count order by e.day desc) filter (where e.comment_count is not null))[1] as comment_count,
      max(e.held_until) filter (where e.view_count is not null) as views_held_until
    from unmeasured as u
    join pipeline.video_days as e on e.video_id = u.video_id and e.day < u.day
    group by u.video_id, u.day
  )
  update pipeline.video_days as d
  set views_gained = d.view_count - k.view_count, likes_gained = d.like_count - k.like_count,
    comments_gained = d.comment_count - k.comment_count,
    since_at = case when d.view_count is null then d.since_at else least(d.since_at, k.views_held_until) end
  from last_known as k
  where (d.video_id, d.day) = (k.video_id, k.day)
    and (d.views_gained, d.likes_gained, d.comments_gained)
      is distinct from (d.view_count - k.view_count, d.like_count - k.like_count, d.comment_count - k.comment_count);
end;

alter function pipeline.refresh_video_days rename to close_video_days;
create function pipeline.refresh_video_days(video_ids text[]) returns void
language sql
begin atomic
  select pipeline.close_video_days(video_ids);
  select pipeline.bridge_video_days(video_ids);
end;

select pipeline.bridge_video_days(array_agg(video_id)) from pipeline.video_checks group by channel_id;
