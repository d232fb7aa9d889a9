--: One row per channel whose grant stands, and for which Google has said when it will end.
create or replace view pipeline.grant_ends as
select channel_id, expires_at from credentials.grants where flow = 'code' and dead_reason is null and expires_at is not null
union all
select channel_id, expires_at from credentials.environment_owners
where is_in_use and expires_at is not null and channel_id not in (select channel_id from credentials.grants);
