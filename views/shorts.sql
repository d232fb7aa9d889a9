--: One row per video that is a Short, by YouTube's own word, or else by its shape and length. A removed one needs that word.
create or replace view pipeline.shorts as
select video_id from analytics.video_types where content_type = 'shorts'
union all
select video_id from pipeline.video_formats where is_short_source is distinct from 'youtube' and coalesce(is_short, format = 'possible_short');
