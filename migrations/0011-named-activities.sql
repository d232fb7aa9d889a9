-- Each resource is loaded by an activity of its own, so each needs a lease, a mark that it is due, and a last error.
alter table pipeline.channels add column leases jsonb not null default '{}';
alter table pipeline.resources add column is_due boolean not null default false, add column error text;
-- How often the search for late replies that is under way has walked the video.
alter table pipeline.video_checks add column walks smallint not null default 0;

-- Cursors that only kept an order give way to that mark, or to the request that they stood for. No listing is touched.
update pipeline.resources as r set is_due = true
where skip_reason is null and synced_at is distinct from started_at
  or exists (
    select from pipeline.cursors as c
    where c.channel_id = r.channel_id and c.resource = r.resource and c.kind in ('videoCheck', 'commentCheck', 'captions')
  );

insert into pipeline.requests (channel_id, request)
select channel_id, jsonb_build_object(
  'kind', case when state -> 'rereads' = 'true' then 'backfill' else 'sync' end,
  'only', coalesce(state -> 'resources', '["captions"]')
)
from pipeline.cursors
join pipeline.runs using (channel_id)
where finished_at is null and (cursors.kind = 'owner' or cursors.kind = 'captions' and not state ? 'hasListed');

delete from pipeline.cursors where kind in ('owner', 'videoCheck', 'commentCheck', 'captions', 'sweep');

-- Workers listen for this, so that a changed schedule reaches Temporal at once.
create function pipeline.announce_schedules() returns trigger language plpgsql
as $$ begin notify tubewell_schedules; return null; end $$;

create trigger announce after insert or delete or update of revision on pipeline.schedules
execute function pipeline.announce_schedules();
create trigger announce after update of live_chat on pipeline.channels
execute function pipeline.announce_schedules();
