import type { Generated } from 'kysely';
import type { Resource } from '../../common/resources.ts';
import type { ReportType } from '../../schema/report.ts';
import type { Bucket, MethodName } from '../../youtube/methods.ts';
import type { Paging } from './cursors.ts';
import type { Tier } from './ledger.ts';

export type Status = 'running' | 'paused' | 'done' | 'failed';
export type Transport = 'poll' | 'stream';
export type ScheduleKind = 'sync' | 'backfill' | 'retention';

export interface SyncRequest {
  /** A poll looks only at the head of the named resources. */
  kind: 'sync' | 'backfill' | 'poll';
  only?: Resource[];
  since?: string;
  until?: string;
}

export interface PipelineTables {
  'pipeline.settings': { warehouse_id: string; time_zone: string; daily_quota: number };
  'pipeline.channels': {
    channel_id: string;
    added_at: Date;
    is_tracked: Generated<boolean>;
    captions: Generated<'off' | 'tracks' | 'text'>;
    live_chat: Generated<'off' | Transport>;
    report_types: ReportType[] | null;
    lease: Generated<number>;
    leases: Generated<Partial<Record<Resource, number>>>;
    counted_at: Date | null;
    grant_ended_at: Date | null;
  };
  'pipeline.pending_channels': { kind: 'id' | 'handle' | 'username' | 'video'; value: string };
  'pipeline.requests': {
    request_id: Generated<number>;
    channel_id: string;
    request: SyncRequest;
    requested_at: Generated<Date>;
  };
  'pipeline.runs': {
    run_id: Generated<string>;
    channel_id: string;
    kind: SyncRequest['kind'];
    status: Status;
    started_at: Date;
    finished_at: Date | null;
    resume_at: Date | null;
    units: Generated<number>;
    pages: Generated<number>;
    rows_changed: Generated<string>;
    error: string | null;
    needs_setup: Generated<boolean>;
  };
  'pipeline.cursors': {
    channel_id: string;
    kind: string;
    subject: string;
    resource: Resource;
    tier: Tier;
    rank: number;
    failures: number;
    paging: Paging | null;
    state: unknown;
  };
  'pipeline.resources': {
    channel_id: string;
    resource: Resource;
    started_at: Date | null;
    synced_at: Date | null;
    read_whole_at: Date | null;
    skip_reason: string | null;
    watermark: Date | null;
    reached_at: Date | null;
    unlisted_count: number | null;
    feed_token: string | null;
    next_poll_at: Date | null;
    is_due: Generated<boolean>;
    error: string | null;
  };
  'pipeline.video_checks': {
    video_id: string;
    channel_id: string;
    read_at: Date;
    counted_at: Date | null;
    walked_at: Date | null;
    base_count: string | null;
    base_at: Date | null;
    unlisted_count: string | null;
    retry_at: Date | null;
    captions_read_at: Date | null;
    captions_signature: string | null;
    walks: Generated<number>;
  };
  'pipeline.playlist_checks': { playlist_id: string; channel_id: string; item_count: number | null; walked_at: Date };
  'pipeline.rejected_items': {
    channel_id: string;
    resource: string;
    item_id: string;
    reason: string;
    item: unknown;
    rejected_at: Date;
  };
  'pipeline.gaps': {
    channel_id: string;
    resource: string;
    subject: string;
    reason: string;
    detail: string;
    missed_from: Date | null;
    missed_until: Date | null;
    noticed_at: Date;
    filled_at: Date | null;
  };
  'pipeline.quota_ledger': {
    day: string;
    bucket: Bucket;
    units: Generated<number>;
    closed_until: Date | null;
    paced_until: Date | null;
  };
  'pipeline.quota_usage': {
    day: string;
    channel_id: string;
    resource: string;
    method: MethodName;
    bucket: Bucket;
    calls: number;
    units: number;
  };
  'pipeline.schedules': {
    kind: ScheduleKind;
    channel_id: string;
    every_seconds: number | null;
    cron: string | null;
    time_zone: Generated<string>;
    is_paused: Generated<boolean>;
    revision: Generated<string>;
    installed_revision: string | null;
  };
  'pipeline.forgotten_authors': { author_hash: string; forgotten_at: Date };
  'pipeline.live_captures': {
    video_id: string;
    channel_id: string;
    live_chat_id: string;
    transport: Transport;
    interval_seconds: number | null;
    status: Status;
    lease: Generated<number>;
    page_token: string | null;
    started_at: Date;
    polled_at: Date | null;
    not_before: Date | null;
    sampled_at: Date | null;
    resume_at: Date | null;
    error: string | null;
  };
  'pipeline.actions': {
    action_id: Generated<number>;
    channel_id: string;
    method: MethodName;
    description: string;
    requested_by: string;
    requested_at: Date;
    outcome: 'started' | 'done' | 'failed';
    error: string | null;
  };
  'pipeline.report_jobs': { channel_id: string; job_id: string; report_type_id: string; created_at: Date };
  'pipeline.report_days': {
    channel_id: string;
    report_type: ReportType;
    day: string;
    report_id: string;
    version: number;
    created_at: Date;
    loaded_at: Date;
    row_count: string;
  };
  'pipeline.video_days': { video_id: string; channel_id: string };
  'pipeline.migrations': { name: string };
}
