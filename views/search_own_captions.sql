-- Under a row policy Postgres would not use the text index. So this runs as the warehouse's owner, and picks the channels itself.
--: What search_captions calls for a client's reader. It gives other roles nothing.
create or replace function reporting.search_own_captions(words text) returns setof youtube.caption_cues
language sql stable parallel safe security definer set search_path = pg_catalog, pg_temp
as $$
  select * from youtube.caption_cues
  where to_tsvector('simple', reporting.searchable(text)) @@ reporting.search_query(words)
    and channel_id = any ((select pipeline.reader_channels())::text[])
$$;
