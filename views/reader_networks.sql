-- Each of the reader's channels with each content owner that manages it, or has.
create or replace function pipeline.reader_networks() returns text[] language sql stable parallel safe security definer
return array(select content_owner || ' ' || channel_id from pipeline.managed_channels where channel_id = any (pipeline.reader_channels()));
