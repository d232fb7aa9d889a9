-- Views and functions are defined in views/. These say which revision was last applied, and the SHA-256 of each file.
alter table pipeline.settings
  add column views_revision integer not null default 0,
  add column view_digests jsonb not null default '{}';
