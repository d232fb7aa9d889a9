import type * as z from 'zod';
import { claimOf, type Declared } from '../../resources/index.ts';
import type { captionTrackSchema } from '../../schema/caption.ts';
import type { ChannelRow } from '../../schema/channel.ts';
import type { channelSectionSchema } from '../../schema/channel-section.ts';
import type { CommentRow } from '../../schema/comment.ts';
import type { Count } from '../../schema/fields.ts';
import type { HeldComment } from '../../schema/held-comment.ts';
import type { liveBroadcastSchema } from '../../schema/live-broadcast.ts';
import type { LiveChatMessageRow } from '../../schema/live-chat-message.ts';
import type { liveStreamSchema } from '../../schema/live-stream.ts';
import type { memberSchema, membershipLevelSchema } from '../../schema/member.ts';
import type { playlistItemSchema, playlistSchema } from '../../schema/playlist.ts';
import type { superChatEventSchema } from '../../schema/super-chat-event.ts';
import type { VideoRow } from '../../schema/video.ts';
import type { ColumnType } from './column-arrays.ts';

type OfChannel<Row> = Omit<Row, 'channel_id'> & { channel_id: string };

/** The rows that the one upsert takes, by their table in `youtube`. */
export interface Rows {
  channels: ChannelRow;
  videos: OfChannel<VideoRow>;
  comments: CommentRow;
  held_comments: OfChannel<HeldComment>;
  channel_sections: OfChannel<z.output<typeof channelSectionSchema>>;
  playlists: OfChannel<z.output<typeof playlistSchema>>;
  playlist_items: OfChannel<z.output<typeof playlistItemSchema>> & { playlist_id: string };
  membership_levels: OfChannel<z.output<typeof membershipLevelSchema>>;
  members: OfChannel<z.output<typeof memberSchema>> & {
    spell_id: string;
    source: 'api' | 'file';
    exact_months?: number | null;
    last_event?: string | null;
    last_event_at?: string | null;
  };
  super_chat_events: OfChannel<z.output<typeof superChatEventSchema>>;
  live_broadcasts: OfChannel<z.output<typeof liveBroadcastSchema>>;
  live_streams: OfChannel<z.output<typeof liveStreamSchema>>;
  caption_tracks: OfChannel<z.output<typeof captionTrackSchema>> & { video_id: string };
  live_chat_messages: OfChannel<LiveChatMessageRow> & { video_id: string };
}
export type TableName = keyof Rows;

/** What the upsert must know of a table beyond its declaration. */
interface Writing<Column extends string = string> {
  /** Where each new combination of these columns is kept. */
  history?: { table: string; columns: Column[] };
  /** When a repeat may replace the stored row, as SQL. */
  replaceIf?: string;
  /** The columns that are not text. Giving them has a large table's rows sent as arrays, which is faster. */
  types?: Partial<Record<Column, ColumnType>>;
}

const WRITING: { [Name in TableName]?: Writing<keyof Rows[Name] & string> } = {
  channels: { history: { table: 'channel_versions', columns: ['title', 'handle', 'description', 'thumbnail_url'] } },
  videos: { history: { table: 'video_versions', columns: ['title', 'description', 'thumbnail_url'] } },
  comments: {
    types: { like_count: 'bigint', reply_count: 'bigint', published_at: 'timestamptz', edited_at: 'timestamptz' },
  },
  members: { history: { table: 'member_levels', columns: ['level_id'] } },
  live_chat_messages: {
    // Gifts and polls come again under one id; a late copy must not undo a combo, reopen a poll or bring back words.
    replaceIf: `stored.erased_at is null and coalesce(excluded.gift_combo_count, 0) >= coalesce(stored.gift_combo_count, 0)
      and (stored.poll_status is distinct from 'closed' or excluded.poll_status = 'closed' and excluded.poll_tallies[1] is not null)`,
  },
};

/** A table that the upsert writes has a key of one column. */
export function specOf<Name extends TableName>(table: Name) {
  const { key, removal, namesPerson } = claimOf(`youtube.${table}`);
  return { ...(WRITING[table] as Writing), key: key[0] as keyof Rows[Name] & string, removal, namesPerson };
}

/** Times are read back as dates and 64-bit numbers as strings. A list, or what may be left out, can be null. */
type Value<Column, Given> = Column extends `${string}_${'at' | 'since'}`
  ? Date
  : Printed<Column extends 'duration_seconds' ? Count : Given>;
type Printed<Given> = Count extends Given ? string : Given extends (infer Each)[] ? Printed<Each>[] : Given;
type OrNull<Given> = Extract<Given, null | undefined | unknown[]> extends never ? never : null;
type Stored<Row> = { [Column in keyof Row]-?: NonNullable<Value<Column, Row[Column]>> | OrNull<Row[Column]> };

type OfVideo = { video_id: string; channel_id: string };

type Removal<Name extends TableName> = Declared[`youtube.${Name}`] extends { removal: infer Column extends string }
  ? Column
  : never;

export type YouTubeTables = {
  [Name in TableName as `youtube.${Name}`]: Stored<Rows[Name]> &
    Record<Removal<Name>, Date | null> & { changed_at: Date };
} & {
  'youtube.live_chat_messages': { erased_at: Date | null };
  'youtube.caption_tracks': { text_updated_at: Date | null };
  'youtube.caption_cues': OfVideo & { caption_id: string; position: number };
  'youtube.channel_statistics': { channel_id: string; observed_at: Date };
  'youtube.video_statistics': OfVideo & { observed_at: Date };
  'youtube.live_viewer_samples': OfVideo & { observed_at: Date; concurrent_viewers: string };
};
