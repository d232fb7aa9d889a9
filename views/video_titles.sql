--: One row per video, with the column that each view of videos in reporting ends in.
create or replace view pipeline.video_titles as
select video_id, title as video_title from youtube.videos;
