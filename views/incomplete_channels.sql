--: One row per channel of which only some videos are stored. One that was then added whole counts until its uploads have been listed.
create or replace view pipeline.incomplete_channels as
select channel_id from pipeline.channels as c
where is_partial or was_partial
  and not exists (select from pipeline.resources as r where r.channel_id = c.channel_id and resource = 'videos' and watermark is not null);
