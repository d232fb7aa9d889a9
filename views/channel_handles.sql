-- The names are not handle and title, which would be ambiguous in every query that joins a view to youtube.channels or youtube.videos.
--: One row per channel, with the column that each view in reporting ends in.
create or replace view pipeline.channel_handles as
select channel_id, handle as channel_handle from youtube.channels;
