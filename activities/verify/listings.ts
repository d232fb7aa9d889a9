import type * as z from 'zod';
import { shuffled } from '../../common/lists.ts';
import { channelSectionSchema } from '../../schema/channel-section.ts';
import { memberSchema } from '../../schema/member.ts';
import { parseItems } from '../../schema/page.ts';
import { playlistItemSchema, playlistSchema } from '../../schema/playlist.ts';
import { superChatEventSchema } from '../../schema/super-chat-event.ts';
import { currentPlaylistIds, ownersPlaylistIds, playlistChecks } from '../../warehouse/youtube/playlists.ts';
import { currentKeys } from '../../warehouse/youtube/samples.ts';
import type { Rows, TableName } from '../../warehouse/youtube/tables.ts';
import type { Params } from '../../youtube/client.ts';
import type { MethodName } from '../../youtube/methods.ts';
import { fetchChannels } from '../channels/resolve.ts';
import { toSpells } from '../load-members/spells.ts';
import { ofChannel } from '../paging/snapshot.ts';
import { type Audit, type Comparison, pagesIn } from './audit.ts';

interface Listing<Name extends TableName, Parsed> extends Comparison<Rows[Name]> {
  table: Name;
  method: MethodName;
  params: Params;
  schema: z.ZodType<Parsed>;
  toRows(parsed: Parsed[]): Rows[Name][] | Promise<Rows[Name][]>;
  /** The stored rows that it must show by its end, and whether the lack of one is older than the last sync. */
  expected?: { ids: string[]; isOld: boolean };
}

async function* compareListing<Name extends TableName, Parsed>(audit: Audit, listing: Listing<Name, Parsed>) {
  const { table, method, params, schema, expected } = listing;
  let isSure = true;
  for await (const page of pagesIn(audit.reading, method, params)) {
    const { rows, rejected } = parseItems(schema, page.items);
    await audit.compare(table, await listing.toRows(rows), listing);
    isSure &&= rejected.length === 0;
    if (expected && isSure && !page.nextToken)
      for (const id of expected.ids.filter((each) => !audit.has(table, each)))
        audit.differ({ table, id, fault: 'wrongly_marked', is_old: expected.isOld });
    yield;
  }
}

export async function* sampleChannel(audit: Audit) {
  const { youtube, channelId } = audit.reading;
  const rows = await fetchChannels(youtube, { id: channelId });
  await audit.compare('channels', rows, { columns: ['title', 'handle', 'description'] });
  yield;
}

export async function* sampleSections(audit: Audit) {
  const { db, channelId } = audit.reading;
  yield* compareListing(audit, {
    table: 'channel_sections',
    method: 'channelSections.list',
    params: { part: 'snippet,contentDetails', channelId },
    schema: channelSectionSchema,
    toRows: (parsed) => ofChannel(parsed, undefined, channelId),
    columns: ['type', 'title', 'position'],
    expected: { ids: await currentKeys(db, 'channel_sections', 'channel_id', channelId), isOld: true },
  });
}

/** All playlists, then the items of each, in an order of chance. */
export async function* samplePlaylists(audit: Audit) {
  const { db, youtube, channelId } = audit.reading;
  const hidden = (await youtube.seesPrivate('playlists.list')) ? [] : await ownersPlaylistIds(db, channelId);
  const listed: Rows['playlists'][] = [];
  yield* compareListing(audit, {
    table: 'playlists',
    method: 'playlists.list',
    params: { part: 'snippet,contentDetails,status', channelId, maxResults: 50 },
    schema: playlistSchema,
    toRows(parsed) {
      const rows = ofChannel(parsed, undefined, channelId);
      listed.push(...rows);
      return rows;
    },
    columns: ['title', 'description'],
    came: (row) => row.published_at,
    expected: { ids: (await currentPlaylistIds(db, channelId)).filter((id) => !hidden.includes(id)), isOld: true },
  });

  const lengths = new Map((await playlistChecks(db, channelId)).map((check) => [check.playlist_id, check.item_count]));
  for (const { playlist_id, item_count } of shuffled(listed)) {
    // A playlist whose length has changed since the sync has shifted its items.
    const isOld = lengths.get(playlist_id) === item_count;
    yield* compareListing(audit, {
      table: 'playlist_items',
      method: 'playlistItems.list',
      params: { part: 'snippet,contentDetails,status', playlistId: playlist_id, maxResults: 50 },
      schema: playlistItemSchema,
      toRows: (items) => items.map((item) => ({ ...item, playlist_id, channel_id: channelId })),
      columns: isOld ? ['video_id', 'position'] : ['video_id'],
      came: (row) => row.added_at,
      expected: { ids: await currentKeys(db, 'playlist_items', 'playlist_id', playlist_id), isOld },
    });
  }
}

/** Members leave and change level every day, and YouTube dates neither. */
export async function* sampleMembers(audit: Audit) {
  const { db, channelId } = audit.reading;
  const seen: string[] = [];
  yield* compareListing(audit, {
    table: 'members',
    method: 'members.list',
    params: { part: 'snippet', maxResults: 1000, mode: 'all_current' },
    schema: memberSchema,
    async toRows(parsed) {
      const spells = await toSpells(db, parsed, channelId, seen);
      seen.push(...spells.map(({ spell_id }) => spell_id));
      return spells;
    },
    columns: ['level_id'],
    came: (row) => row.member_since,
    changed: () => audit.reading.context.now().toISOString(),
    expected: { ids: await currentKeys(db, 'members', 'channel_id', channelId), isOld: false },
  });
}

/** The feed's token never runs out, and its one page is all there is. */
export async function* sampleSuperChats(audit: Audit) {
  const { items } = await audit.reading.youtube.list('superChatEvents.list', { part: 'id,snippet', maxResults: 50 });
  const rows = ofChannel(parseItems(superChatEventSchema, items).rows, undefined, audit.reading.channelId);
  await audit.compare('super_chat_events', rows, {
    columns: ['amount_micros', 'currency'],
    came: (row) => row.created_at,
  });
  yield;
}
