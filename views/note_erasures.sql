-- Keeps the keys of deleted rows, and the old key of a row whose key has changed. Its arguments are the key's columns.
create or replace function pipeline.note_erasures() returns trigger language plpgsql
security definer set search_path = pg_catalog, pg_temp
as $$
begin
  execute format(
    'insert into pipeline.erasures (table_name, channel_id, key) select distinct $1, channel_id, jsonb_build_object(%s) from %s',
    (select string_agg(format('%1$L, %1$I', name), ', ') from unnest(tg_argv) as name),
    case tg_op when 'DELETE' then 'gone' else '(select ($2).*) as gone' end
  ) using tg_table_schema || '.' || tg_table_name, old;
  return null;
end $$;
