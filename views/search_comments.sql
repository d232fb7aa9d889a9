-- Its index is built after a first load: see warehouse/youtube/analysis-indexes.ts.
--: Current comments that match a search, in any language.
create or replace function reporting.search_comments(words text) returns setof youtube.comments
language sql stable parallel safe
as $$
  select * from youtube.comments
  where to_tsvector('simple', reporting.searchable(text)) @@ reporting.search_query(words) and removed_at is null
    and reporting.reads_every_channel()
  union all
  select * from reporting.search_own_comments(words) where not reporting.reads_every_channel()
$$;
