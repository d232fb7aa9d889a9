import { expect } from 'vitest';
import { groupBy, sumOf } from '../../common/lists.ts';
import { addDays } from '../../common/time.ts';
import { isShown, isThreadShown } from '../../sandbox/model.ts';
import { dayOf, daysWithin, watchedOn } from '../../sandbox/watching.ts';

const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

/** What the warehouse should hold, worked out from the sandbox's model and not from its responses. */
function expectedOf(channel) {
  const comment = (each, thread) => [
    each.id,
    thread.video.id,
    each === thread ? null : thread.id,
    each.author.id,
    each.text,
    String(each.likes),
    each.publishedAt,
  ];
  const playlists = channel.playlists.filter(isShown);
  return {
    'select video_id, title, view_count, like_count from youtube.videos': channel.videos
      .filter(isShown)
      .map((video) => [video.id, video.title, String(video.views), video.likes?.toString() ?? null]),
    'select comment_id, video_id, parent_id, author_channel_id, text, like_count, (extract(epoch from published_at) * 1000)::float8 from youtube.comments':
      channel.threads
        .filter(isThreadShown)
        .flatMap((thread) => [thread, ...thread.replies.filter(isShown)].map((each) => comment(each, thread))),
    'select playlist_id, title from youtube.playlists': playlists.map(({ id, title }) => [id, title]),
    'select playlist_item_id, playlist_id, video_id, position from youtube.playlist_items': playlists.flatMap(
      ({ id, items }) => items.filter(isShown).map((item, position) => [item.id, id, item.video.id, position]),
    ),
    'select section_id, position from youtube.channel_sections': channel.sections
      .filter(isShown)
      .map(({ id }, position) => [id, position]),
  };
}

/** The warehouse's current rows are exactly the channel's, but for those that name one of the ids in `except`. */
export async function expectMirror({ session }, channel, except = []) {
  const compared = (rows) => new Set(sorted(rows.filter((row) => !except.some((id) => row.includes(id)))));
  for (const [select, expected] of Object.entries(expectedOf(channel))) {
    const { rows } = await session.pool.query({
      text: `${select} where channel_id = $1 and removed_at is null`,
      values: [channel.id],
      rowMode: 'array',
    });
    const [stored, wanted] = [compared(rows), compared(expected)];
    const differences = {
      missing: [...wanted].filter((row) => !stored.has(row)).slice(0, 5),
      extra: [...stored].filter((row) => !wanted.has(row)).slice(0, 5),
    };
    expect(differences, select).toEqual({ missing: [], extra: [] });
  }
}

/** What each video had on each day that YouTube has told, by the sandbox's own truth. */
export const factsOf = ({ channel, now }) =>
  [...daysWithin(channel, '2005-01-01', addDays(dayOf(now()), -3))].flatMap((day) =>
    watchedOn(channel.videos, day).map(({ video, activity }) => ({ day, video, ...activity })),
  );

/** The days of the channel and of its videos are those of the sandbox. Revenue comes a day later, and holds videos back. */
export async function expectAnalytics(world, { hasRevenue = true } = {}) {
  const facts = factsOf(world);
  const lastPaid = addDays(dayOf(world.now()), -4);
  const counts = [
    'views',
    'engagedViews',
    'estimatedMinutesWatched',
    'likes',
    'comments',
    'shares',
    'subscribersGained',
    'subscribersLost',
    'mills',
  ];
  const columns = `views, engaged_views, watch_time_minutes, likes, comments, shares, subscribers_gained, subscribers_lost, (estimated_revenue * 1000)::bigint`;
  const lineOf = (key, group) => {
    const isKnown = (name) => name !== 'mills' || (hasRevenue && group[0].day <= lastPaid);
    return [key, ...counts.filter(isKnown).map((name) => group.reduce((sum, fact) => sum + fact[name], 0))].join(' ');
  };
  const days = new Map();
  for (const fact of facts) days.set(fact.day, [...(days.get(fact.day) ?? []), fact]);
  const months = [...groupBy(facts, ({ day }) => `${day.slice(0, 7)}-01`)];
  const ofVideos = facts.filter(({ video, day }) => isShown(video) && (!hasRevenue || day <= lastPaid));
  const expected = {
    [`day, ${columns}) from analytics.channel_days`]: [...days].map(([day, group]) => lineOf(day, group)),
    [`day, video_id, ${columns}) from analytics.video_days join youtube.videos using (video_id) where removed_at is null and ${hasRevenue ? `day <= '${lastPaid}'` : 'true'}`]:
      ofVideos.map((fact) => lineOf(`${fact.day} ${fact.video.id}`, [fact])),
    ...Object.fromEntries(
      ['traffic_source', 'device', 'playback_location', 'subscribed_status'].map((name) => [
        `day, sum(views)) from analytics.${name}_days group by day`,
        [...days].map(([day, group]) => `${day} ${sumOf(group, ({ views }) => views)}`),
      ]),
    ),
    'month, sum(views)) from analytics.country_months group by month': months.map(
      ([month, group]) => `${month} ${sumOf(group, ({ views }) => views)}`,
    ),
    'month, round(sum(viewer_percentage))) from analytics.audience_months group by month': months.map(
      ([month]) => `${month} 100`,
    ),
  };
  for (const [select, lines] of Object.entries(expected)) {
    const [stored, wanted] = [new Set(await world.column(`select concat_ws(' ', ${select}`)), new Set(lines)];
    const lacking = (these, those) => [...these].filter((line) => !those.has(line)).slice(0, 5);
    expect({ missing: lacking(wanted, stored), extra: lacking(stored, wanted) }, select).toEqual({
      missing: [],
      extra: [],
    });
  }
}

/** The fewest calls that could fetch a channel's public data. */
export function fewestCalls({ videos, threads, playlists }) {
  const pages = (items, size) => Math.ceil(items.length / size);
  const replyPages = threads.reduce((sum, { replies }) => sum + (replies.length > 5 ? pages(replies, 100) : 0), 0);
  const itemPages = playlists.reduce((sum, { items }) => sum + pages(items, 50), 0);
  return 2 + 2 * pages(videos, 50) + pages(threads, 100) + replyPages + pages(playlists, 50) + itemPages;
}

/** Every row of these schemas as text, to show that something is nowhere. */
export async function everything({ column }, schemas = ['youtube', 'analytics', 'pipeline', 'credentials']) {
  const tables = await column("select schemaname || '.' || tablename from pg_tables where schemaname = any ($1)", [
    schemas,
  ]);
  return (await column(tables.map((table) => `select '${table} ' || t::text from ${table} as t`).join(' union all ')))
    .sort()
    .join('\n');
}

/** In no bucket and on no day is the ledger below what the sandbox charged. */
export async function expectLedgerCovers({ rows, sandbox }) {
  const ledger = await rows("select day || ' ' || bucket as key, units from pipeline.quota_ledger");
  for (const [key, units] of sandbox.charged)
    expect(ledger.find((line) => line.key === key)?.units, key).toBeGreaterThanOrEqual(units);
}

/** What `forget channel` must empty. The keys of the erased rows stay, for those who keep copies. */
export const everythingButErasures = async (world) =>
  (await everything(world)).replace(/^pipeline\.erasures .*\n?/gm, '');
