create or replace function pipeline.reader_labels() returns text[] language sql stable parallel safe security definer
return array(select unnest(label_keys) from pipeline.own_readers());
