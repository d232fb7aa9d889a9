-- The death of a grant that a newer one has replaced starts no clock.
alter table credentials.environment_owners add column noted_at timestamptz;

-- Any refusal by the token endpoint used to end a grant. Only invalid_grant does, so the others are taken back.
update pipeline.channels as c set grant_ended_at = null
where grant_ended_at is not null
  and channel_id in (select channel_id from credentials.grants union select channel_id from credentials.environment_owners)
  and not exists (select from credentials.grants as g where g.channel_id = c.channel_id and g.dead_reason like '%(invalid_grant)%')
  and not exists (
    select from pipeline.gaps as g
    where g.channel_id = c.channel_id and g.filled_at is null and g.reason = 'grantDead' and g.detail like '%(invalid_grant)%'
  );
update credentials.grants set dead_reason = null where dead_reason not like '%(invalid_grant)%';
