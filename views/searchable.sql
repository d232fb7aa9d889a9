-- Folds case and accents, and sets apart each character of scripts that are written without spaces, so that a phrase
-- search finds their words. It needs no extension and no dictionary.
-- Indexes store its results, so a change here needs a migration that makes those indexes anew.
--: Text as the search indexes read it.
create or replace function reporting.searchable(words text) returns text
language sql immutable parallel safe
return case
  when octet_length(words) = length(words) then words
  else regexp_replace(
    regexp_replace(normalize(words, nfkd), '[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]', '', 'g'),
    '[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u2010-\u2bff\u3001-\u30ff\u3400-\u9fff\U0001f000-\U0001faff]', ' \& ', 'g')
end;
