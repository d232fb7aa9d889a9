create or replace function pipeline.reader_channels() returns text[] language sql stable parallel safe security definer
return array(select distinct l.channel_id from pipeline.own_readers() as r join pipeline.channel_labels as l on l.label_key = any (r.label_keys));
