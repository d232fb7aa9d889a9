--: Caption cues that match a search, in any language.
create or replace function reporting.search_captions(words text) returns setof youtube.caption_cues
language sql stable parallel safe
as $$
  select * from youtube.caption_cues
  where to_tsvector('simple', reporting.searchable(text)) @@ reporting.search_query(words)
    and reporting.reads_every_channel()
  union all
  select * from reporting.search_own_captions(words) where not reporting.reads_every_channel()
$$;
