import { shuffled } from '../../common/lists.ts';
import { parseItems } from '../../schema/page.ts';
import { superChatEventSchema } from '../../schema/super-chat-event.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import { ownersPlaylistIds, playlistChecks } from '../../warehouse/youtube/playlists.ts';
import { currentKeys } from '../../warehouse/youtube/samples.ts';
import { type Rows, specOf, type TableName } from '../../warehouse/youtube/tables.ts';
import { fetchChannels } from '../channels/resolve.ts';
import { broadcasts } from '../load-broadcasts.ts';
import { heldComments } from '../load-held-comments.ts';
import { members } from '../load-members/index.ts';
import { playlistItems, playlists } from '../load-playlists.ts';
import { sections } from '../load-sections.ts';
import { streams } from '../load-streams.ts';
import { ofChannel, rowsIn, type Snapshot } from '../paging/snapshot.ts';
import { type Audit, type Comparison, pagesIn } from './audit.ts';

interface Expectation<Row> extends Comparison<Row> {
  subject?: string;
  /** The keys of stored rows that the listing cannot show. */
  hidden?: string[];
  /** A stored row that the listing lacks may have gone since the last sync. */
  mayHaveGone?: boolean;
}

/** Reads a listing as its loader does, compares it with the stored rows, and returns the rows that it gave. */
async function* compareListing<Name extends TableName, State>(
  audit: Audit,
  listing: Snapshot<Name, State>,
  how: Expectation<Rows[Name]>,
) {
  const { reading } = audit;
  const { table, method, subjectColumn = 'channel_id' } = listing;
  const stored = await currentKeys(reading.db, table, subjectColumn, how.subject ?? reading.channelId);
  const listed: Rows[Name][] = [];
  const cursor = () =>
    ({ subject: how.subject, state: { seen: listed.map((row) => row[specOf(table).key]) } }) as Cursor<State>;
  let isSure = true;
  for await (const page of pagesIn(reading, method, listing.params(cursor(), reading), listing.options)) {
    const { rows, rejected } = await rowsIn(listing, page, cursor(), reading);
    listed.push(...rows);
    await audit.compare(table, rows, how);
    isSure &&= rejected.length === 0;
    if (isSure && !page.nextToken)
      for (const id of stored.filter((each) => !audit.has(table, each) && !how.hidden?.includes(each)))
        audit.differ({ table, id, fault: 'wrongly_marked', is_old: !how.mayHaveGone });
    yield;
  }
  return listed;
}

export async function* sampleChannel(audit: Audit) {
  const { youtube, channelId } = audit.reading;
  const rows = await fetchChannels(youtube, { id: channelId });
  await audit.compare('channels', rows, { columns: ['title', 'handle', 'description'] });
  yield;
}

export async function* sampleSections(audit: Audit) {
  yield* compareListing(audit, sections, { columns: ['type', 'title', 'position'] });
}

/** All playlists, then the items of each, in an order of chance. */
export async function* samplePlaylists(audit: Audit) {
  const { db, youtube, channelId } = audit.reading;
  const listed = yield* compareListing(audit, playlists, {
    columns: ['title', 'description'],
    came: (row) => row.published_at,
    hidden: (await youtube.seesPrivate('playlists.list')) ? [] : await ownersPlaylistIds(db, channelId),
  });
  const lengths = new Map((await playlistChecks(db, channelId)).map((check) => [check.playlist_id, check.item_count]));
  for (const { playlist_id, item_count } of shuffled(listed)) {
    // A playlist whose length has changed since the sync has shifted its items.
    const hasChanged = lengths.get(playlist_id) !== item_count;
    yield* compareListing(audit, playlistItems, {
      subject: playlist_id,
      columns: hasChanged ? ['video_id'] : ['video_id', 'position'],
      came: (row) => row.added_at,
      mayHaveGone: hasChanged,
    });
  }
}

/** Members leave and change level every day, and YouTube dates neither. */
export async function* sampleMembers(audit: Audit) {
  yield* compareListing(audit, members, {
    columns: ['level_id'],
    came: (row) => row.member_since,
    changed: () => audit.reading.context.now().toISOString(),
    mayHaveGone: true,
  });
}

/** For what the owner may change or drop at any time, which YouTube does not date. */
const sinceTheSync = (audit: Audit) => ({
  changed: () => audit.reading.context.now().toISOString(),
  mayHaveGone: true,
});

export async function* sampleBroadcasts(audit: Audit) {
  yield* compareListing(audit, broadcasts, {
    columns: ['title'],
    came: (row) => row.published_at,
    ...sinceTheSync(audit),
  });
}

export async function* sampleStreams(audit: Audit) {
  yield* compareListing(audit, streams, {
    columns: ['title'],
    came: (row) => row.published_at,
    ...sinceTheSync(audit),
  });
}

export async function* sampleHeldComments(audit: Audit) {
  yield* compareListing(audit, heldComments, {
    columns: ['text'],
    came: (row) => row.published_at,
    ...sinceTheSync(audit),
  });
}

/** The feed's token never runs out, and its one page is all there is. */
export async function* sampleSuperChats(audit: Audit) {
  const { items } = await audit.reading.youtube.list('superChatEvents.list', { part: 'id,snippet', maxResults: 50 });
  const rows = ofChannel(parseItems(superChatEventSchema, items).rows, audit.reading.channelId);
  await audit.compare('super_chat_events', rows, {
    columns: ['amount_micros', 'currency'],
    came: (row) => row.created_at,
  });
  yield;
}
