import type { Generated } from 'kysely';
import type { AlertFormat, ProblemKind } from '../../common/problems.ts';
import type { Resource } from '../../resources/index.ts';
import type { ReportType } from '../../resources/report-types.ts';
import type { Column } from '../../schema/analytics.ts';
import type { Report } from '../../youtube/analytics-reports.ts';
import type { Bucket } from '../../youtube/methods.ts';
import type { ChannelReference } from '../../youtube/references.ts';
import type { Counter, Flag, MaybeText, MaybeTime, OfChannel, Text } from '../columns.ts';
import type { StoredProblem } from '../reporting/problems.ts';
import type { Cursor } from './cursors.ts';

export type Status = 'running' | 'paused' | 'done' | 'failed';
export type Transport = 'poll' | 'stream';
/** Why a video's stored comments may be wrong: its count may only lag, a change is still to be found, or rows were lost. */
export type Doubt = 'lag' | 'change' | 'loss';
export type ScheduleKind = 'sync' | 'backfill' | 'retention' | 'videos';

export interface SyncRequest {
  /** A poll looks only at the head of the named resources. */
  kind: 'sync' | 'backfill' | 'poll';
  only?: Resource[];
  since?: string;
  until?: string;
  /** What was refused is asked for again now, however long its gap was to wait. */
  retry?: true;
  /** The look-out has just read the videos' counts, so they are not read again. */
  isCounted?: true | undefined;
  /** For a poll: it reads nothing new, and only takes up the sweep. One that is overdue is paid for as a backfill is. */
  sweep?: 'due' | 'overdue';
  /** This backfill found its history being read already, so it only reads again what had been read by then. */
  repeat?: Repeat | undefined;
}

/** How far a listing had come, by its last item's time and in pages. Without them, all of it is repeated. */
export type Repeat = { stopAt?: number; leastPages?: number };

export interface PipelineTables {
  'pipeline.settings': Text<'warehouse_id' | 'time_zone'> &
    Record<'daily_quota' | 'views_revision', number> & {
      stored_quota: number | null;
      start_error: string | null;
      start_failing_since: Date | null;
      view_digests: Record<string, string>;
    };
  'pipeline.channel_labels': OfChannel<'label_key' | 'label'>;
  'pipeline.video_labels': OfChannel<'label_key' | 'video_id' | 'label'>;
  'pipeline.pending_labels': Text<'reference' | 'label_key' | 'label'>;
  'pipeline.readers': Text<'name' | 'role_name'>;
  'pipeline.migrations': Text<'name'>;
  'pipeline.channels': OfChannel &
    MaybeTime<'counted_at' | 'grant_ended_at' | 'rejections_dismissed_at' | 'cancelled_at'> & {
      added_at: Date;
      is_tracked: Generated<boolean>;
      captions: Generated<'off' | 'tracks' | 'text'>;
      /** Those that YouTube says have captions, or all. */
      caption_videos: Generated<'flagged' | 'all'>;
      live_chat: Generated<'off' | Transport>;
      report_types: ReportType[] | null;
      skipped: Generated<Resource[]>;
      is_partial: Generated<boolean>;
      was_partial: Generated<boolean>;
      lease: Generated<number>;
      leases: Generated<Partial<Record<Resource, number>>>;
      last_pass: { number: number; requested: Resource[] } | null;
    };
  'pipeline.incomplete_channels': OfChannel;
  'pipeline.pending_channels': ChannelReference;
  'pipeline.requests': OfChannel & Counter<'request_id'> & { request: SyncRequest; requested_at: Generated<Date> };
  'pipeline.runs': OfChannel &
    Record<'run_id' | 'rows_changed', Generated<string>> &
    Counter<'units' | 'pages'> &
    MaybeTime<'finished_at' | 'resume_at'> &
    MaybeText<'error'> &
    Pick<SyncRequest, 'kind'> & { status: Status | 'cancelled'; started_at: Date; needs_setup: Generated<boolean> };
  'pipeline.rounds': Counter<'round_id' | 'videos_left_out' | 'units' | 'statistics_calls'> &
    MaybeTime<'started_at' | 'finished_at' | 'resume_at'> &
    MaybeText<'error' | 'error_reason'> &
    Flag<'wants_followed' | 'needs_setup'> & {
      status: Generated<Status | 'waiting'>;
      packing: 'mixed' | 'by_channel' | null;
    };
  'pipeline.round_channels': OfChannel &
    Flag<'is_behind' | 'is_done'> & { round_id: number; was_found: boolean | null; suspects: Generated<string[]> };
  'pipeline.round_videos': OfChannel &
    Record<'round_id' | 'call', number> &
    Flag<'has_failed'> & { video_ids: string[] };
  'pipeline.followed_playlists': Text<'playlist_id'> &
    MaybeText<'channel_id' | 'title' | 'page_token'> &
    MaybeTime<'asked_at' | 'listed_at'> &
    Counter<'pages'> &
    Record<'item_count' | 'listed_count', number | null> & { wants_comments: boolean; added_at: Date };
  'pipeline.followed_videos': Text<'video_id' | 'playlist_id'> &
    MaybeText<'channel_id'> &
    MaybeTime<'asked_at'> &
    Flag<'is_dropped'> & { wants_comments: boolean; added_at: Date };
  'pipeline.cursors': OfChannel & Cursor;
  'pipeline.resources': OfChannel &
    MaybeTime<'started_at' | 'synced_at' | 'skipped_at' | 'read_whole_at' | 'asked_again_at' | 'failing_since'> &
    MaybeTime<'watermark' | 'reached_at' | 'next_poll_at' | 'doubted_at' | 'checked_at' | 'sweep_asked_at'> &
    MaybeText<'skip_reason' | 'feed_token' | 'error' | 'error_reason' | 'notice' | 'seen_count'> &
    Flag<'is_due' | 'is_own_view' | 'is_sweep_overdue'> & {
      resource: Resource;
      shortfall: number | null;
      waiting: SyncRequest[] | null;
    };
  'pipeline.video_checks': OfChannel<'video_id'> &
    MaybeTime<'counted_at' | 'walked_at' | 'base_at' | 'retry_at' | 'captions_read_at' | 'doubted_at'> &
    MaybeText<'base_count' | 'surplus' | 'earlier_surplus' | 'seen_count' | 'captions_signature'> &
    Counter<'steps_taken'> & { read_at: Date; doubt: Doubt | null };
  'pipeline.listed_threads': OfChannel & { started_at: Date; thread_ids: string[] };
  'pipeline.video_days': OfChannel<'video_id'>;
  'pipeline.playlist_checks': OfChannel<'playlist_id'> & { item_count: number | null; read_at: Date };
  'pipeline.rejected_items': OfChannel<'resource' | 'item_id' | 'reason'> & { item: unknown; rejected_at: Date };
  'pipeline.gaps': OfChannel<'resource' | 'subject' | 'reason' | 'detail'> &
    MaybeTime<'missed_from' | 'missed_until' | 'filled_at' | 'retry_at'> &
    Flag<'is_failure' | 'is_dismissed'> & { noticed_at: Date; cursor: Cursor | null };
  'pipeline.gap_problems': OfChannel<'subject'> & { kind: ProblemKind; can_be_dismissed: boolean; opens_at: Date };
  'pipeline.quota_ledger': Text<'day'> &
    Counter<'units'> &
    MaybeTime<'closed_until' | 'paced_until'> & { bucket: Bucket; turns: Generated<Date[]> };
  'pipeline.request_windows': Text<'api'> & Counter<'refusals'>;
  'pipeline.quota_usage': OfChannel<'day' | 'resource' | 'method'> & { bucket: Bucket; calls: number; units: number };
  'pipeline.schedules': OfChannel &
    Record<'time_zone' | 'revision', Generated<string>> &
    MaybeText<'cron' | 'installed_revision'> &
    Flag<'is_paused' | 'is_changed_only'> & { kind: ScheduleKind; every_seconds: number | null };
  'pipeline.forgotten_authors': { author_hash: string; forgotten_at: Date };
  'pipeline.live_captures': OfChannel<'video_id' | 'live_chat_id'> &
    MaybeTime<'polled_at' | 'not_before' | 'sampled_at' | 'resume_at' | 'off_since'> &
    MaybeText<'page_token' | 'error'> &
    Counter<'lease'> & { transport: Transport; interval_seconds: number | null; status: Status; started_at: Date };
  'pipeline.actions': OfChannel<'method' | 'description' | 'requested_by'> &
    Counter<'action_id'> & { requested_at: Date; outcome: 'started' | 'done' | 'failed'; error: string | null };
  'pipeline.analytics_reads': OfChannel<'subject'> &
    MaybeText<'read_until' | 'reason'> & {
      report: Report;
      read_at: Date;
      outcome: 'read' | 'empty' | 'refused';
      refusals: number;
    };
  'pipeline.analytics_fallbacks': OfChannel & { report: Report; refused: Column[]; refused_at: Date };
  'pipeline.webhooks': Counter<'webhook_id'> &
    MaybeTime<'delivered_at' | 'failing_since' | 'failed_at' | 'retry_at' | 'not_before' | 'beaten_for'> &
    MaybeText<'last_error'> & { format: AlertFormat | 'heartbeat'; host: string; added_at: Generated<Date> };
  'pipeline.incidents': OfChannel &
    MaybeTime<'clear_since'> & {
      webhook_id: number;
      kind: ProblemKind;
      told: StoredProblem[];
      told_at: Date;
      is_flapping: boolean;
    };
  'pipeline.alerts': Counter<'alert_id'> & {
    webhook_id: number;
    event: 'opened' | 'resolved';
    problems: StoredProblem[];
  };
  'pipeline.member_imports': OfChannel<'digest'> & { as_of: Date; members: number };
  'pipeline.content_owners': Text<'content_owner'> &
    MaybeTime<'grant_ended_at' | 'round_started_at' | 'progress_at' | 'jobs_listed_at' | 'channels_listed_at'> &
    Flag<'is_signed_out' | 'registers_new'> &
    Counter<'round'> & { added_at: Date; report_types: string[] | null };
  'pipeline.managed_channels': OfChannel<'content_owner'> &
    MaybeText<'title' | 'handle'> &
    MaybeTime<'joined_at' | 'noticed_at' | 'missing_since'> &
    Flag<'has_left' | 'is_dismissed'> &
    Counter<'served_round'>;
  'pipeline.content_owner_files': Text<'content_owner' | 'report_type' | 'day' | 'row_count'> & {
    version: number;
    created_at: Date;
    is_financial: boolean;
  };
  'pipeline.forgotten_channels': Text<'channel_hash'>;
  'pipeline.report_jobs': OfChannel<'job_id' | 'report_type_id'> & { created_at: Date };
  'pipeline.report_days': OfChannel<'report_type' | 'day'> & { version: number; created_at: Date };
}
