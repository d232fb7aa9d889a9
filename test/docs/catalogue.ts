/** Each table and view of these schemas, with its comment, and its columns as name, type, comment and whether it is never NULL. */
export const relationsIn = ({ rows }, schemas) =>
  rows(
    `select c.oid::regclass::text as name, n.nspname as schema, obj_description(c.oid) as about, relkind = 'v' as "isView",
      json_agg(json_build_array(attname, replace(format_type(atttypid, null), 'timestamp with time zone', 'timestamptz'), col_description(c.oid, attnum), attnotnull) order by attnum) as columns
    from pg_class as c join pg_namespace as n on n.oid = relnamespace join pg_attribute on attrelid = c.oid and attnum > 0 and not attisdropped
    where relkind in ('r', 'v') and nspname = any ($1) and relname not like 'migration%'
    group by c.oid, n.nspname order by c.oid::regclass::text collate "C"`,
    [schemas],
  );
