--: A search as typed: words, "a phrase", or, and -word.
create or replace function reporting.search_query(words text) returns tsquery
language sql immutable parallel safe
return (
  -- Each word is quoted, so that the characters of a word that was set apart must stay together.
  select websearch_to_tsquery('simple', reporting.searchable(string_agg(
    case when term[1] ~* '^(-?"|or$)' then term[1] else regexp_replace(term[1], '^(-?)(.*)$', '\1"\2"') end, ' ')))
  from regexp_matches(words, '(-?"[^"]*"|[^\s"]+)', 'g') as term
);
