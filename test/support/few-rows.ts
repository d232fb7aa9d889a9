import { recordVideoCounts } from '../../warehouse/youtube/statistics.ts';
import { noteVideosRead } from '../../warehouse/youtube/videos.ts';
import { openWorld } from './world.ts';

export const at = (time) => new Date(`2026-${time}Z`);
const DEFAULTS = {
  'pipeline.resources': { is_due: false, is_own_view: false, is_sweep_overdue: false },
  'youtube.members': { source: 'api' },
  'youtube.videos': { title: 'T', published_at: at('01-01T00:00'), duration_seconds: 600 },
  'youtube.comments': { video_id: 'v', text: 'hi', published_at: at('01-01T00:00'), like_count: 0 },
  'youtube.super_chat_events': {
    is_sticker: false,
    supporter_channel_id: 'ann',
    currency: 'USD',
    created_at: at('01-01T12:00'),
  },
  'youtube.live_chat_messages': { video_id: 'v', type: 'superChatEvent', author_channel_id: 'ann', currency: 'USD' },
};

/** An empty warehouse, to be given a few rows whose answers are worked out without the view. */
export async function warehouse() {
  const world = await openWorld({ channels: [] });
  const insert = (table, ...rows) =>
    world.rows(`insert into ${table} select * from json_populate_recordset(null::${table}, $1)`, [
      JSON.stringify(
        rows.map((row) => ({
          channel_id: 'c',
          changed_at: at('01-01T00:00'),
          loaded_at: at('01-01T00:00'),
          ...DEFAULTS[table],
          ...row,
        })),
      ),
    ]);
  await world.rows("insert into pipeline.channels (channel_id, added_at) values ('c', now())");
  const observe = async (video_id, views) => {
    await noteVideosRead(world.db, 'c', [video_id], at('01-01T00:00'));
    for (const [time, view_count] of Object.entries(views))
      await recordVideoCounts(world.db, [{ video_id, view_count }], at(time));
  };
  /** Rows as lines of text, with - for NULL. */
  const lines = async (select) =>
    (await world.session.pool.query({ text: `select ${select}`, rowMode: 'array' })).rows.map((row) =>
      row.map((cell) => cell ?? '-').join(' '),
    );
  return { ...world, insert, observe, lines };
}
