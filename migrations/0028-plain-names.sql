-- "Unlisted" is a video's privacy, and a "walk" is a reading of one video's threads. These meant other things.
alter table pipeline.video_checks rename unlisted_count to surplus;
alter table pipeline.video_checks rename earlier_unlisted_count to earlier_surplus;
alter table pipeline.video_checks rename walks to steps_taken;
alter table pipeline.resources rename unlisted_count to shortfall;
alter table pipeline.playlist_checks rename walked_at to read_at;
update pipeline.cursors set kind = 'lackingThreads' where kind = 'unlistedThreads';
