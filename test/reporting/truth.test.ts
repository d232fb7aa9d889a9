// Each view, after irregular syncs of a living channel, against a calculation that uses neither it nor its tables.

import { afterAll, beforeAll, expect, test } from 'vitest';
import { livedWorld } from '../support/irregular-syncs.ts';
import * as community from './truth/community.ts';
import * as owner from './truth/owner.ts';
import * as past from './truth/past.ts';
import * as counts from './truth/public.ts';

const TRUTHS = { ...counts, ...community, ...owner, ...past };
/** These describe the pipeline, YouTube, labels or a content owner, and have tests of their own. */
const TESTED_ELSEWHERE = [
  'channel_labels',
  'video_labels',
  'label_totals',
  'erasures',
  'watermark',
  'runs',
  'followed_videos',
  'freshness',
  'network_ad_revenue',
  'network_channels',
  'network_monthly',
  'network_payments',
  'open_gaps',
  'problems',
  'view_redefinitions',
];

let world;
let close;
beforeAll(async () => {
  world = await livedWorld((cleanup) => {
    close = cleanup;
  });
});
afterAll(() => close());

/** A sync takes a moment, so a figure that depends on its time may be out by a little. So may a rounded share of the views. */
const INEXACT = /gained_\d|per_day$|^views_(at|day)_|^views_brought$/;

function agrees(name, found, wanted) {
  if (typeof found !== 'number' || typeof wanted !== 'number') return found === wanted;
  return (
    Math.abs(found - wanted) <=
    (INEXACT.test(name) ? 1.5 + Math.abs(wanted) / 200 : 1e-3 * Math.min(1, Math.abs(wanted)) + 1e-9)
  );
}

test.each(Object.keys(TRUTHS))('%s', async (view) => {
  const { from = `reporting.${view}` } = TRUTHS[view];
  const wanted = TRUTHS[view](world);
  const extra = await world.column(`select to_json(t) from (select * from ${from}) as t`);
  const missing = wanted.filter((row) => {
    const index = extra.findIndex((found) => Object.keys(row).every((name) => agrees(name, found[name], row[name])));
    return index < 0 || !extra.splice(index, 1);
  });
  expect({ missing: missing.slice(0, 3), extra: extra.slice(0, 3) }).toEqual({ missing: [], extra: [] });
  const neverKnown = Object.keys(wanted[0]).filter((name) => wanted.every((row) => row[name] === null));
  expect(neverKnown).toEqual([]);
});

test('no view is left out', async () => {
  const views = await world.column("select viewname::text from pg_views where schemaname = 'reporting'");
  expect(views.sort()).toEqual([...Object.keys(TRUTHS), ...TESTED_ELSEWHERE].sort());
});

test("each view ends in its channel's handle, and then in its video's title", async () => {
  const views = await world.rows(`
    select table_name as name, array_agg(column_name::text order by ordinal_position) as columns
    from information_schema.columns join information_schema.views using (table_schema, table_name)
    where table_schema = 'reporting' group by 1 having bool_or(column_name = 'channel_id')`);
  expect(views.length).toBeGreaterThan(40);
  for (const { name, columns } of views) {
    const hasVideo = columns.includes('video_id');
    const added = ['channel_handle', ...(hasVideo ? ['video_title'] : [])];
    expect(columns.slice(-added.length), name).toEqual(added);
    const isWrong = `channel_handle is distinct from (select handle from youtube.channels as c where c.channel_id = t.channel_id)
      ${hasVideo ? 'or video_title is distinct from (select title from youtube.videos as v where v.video_id = t.video_id)' : ''}`;
    expect(await world.count(`reporting.${name} as t where ${isWrong}`), name).toBe(0);
  }
});

test('a query that joins a view to its videos for their titles is not made ambiguous', async () => {
  const query =
    'select title, handle from reporting.watch_time_daily join youtube.videos using (channel_id, video_id) join (select channel_id, handle from youtube.channels) as c using (channel_id)';
  expect(await world.rows(`${query} limit 1`)).toEqual([{ title: expect.any(String), handle: world.channel.handle }]);
});

test("no answer depends on the reader's own time zone", async () => {
  const client = await world.session.pool.connect();
  const answersIn = async (zone) => {
    await client.query(`set timezone = '${zone}'`);
    const answers = [];
    for (const view of Object.keys(TRUTHS)) {
      const { rows } = await client.query(`table reporting.${view}`);
      answers.push(rows.map((row) => JSON.stringify(row)).sort());
    }
    return answers;
  };
  expect(await answersIn('Pacific/Kiritimati')).toEqual(await answersIn('America/Santiago'));
  client.release(true);
});
