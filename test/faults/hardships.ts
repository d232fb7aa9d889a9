// What a channel does beside the blows. `onCall` may answer a call, and `check` runs once the faults have ended.
import { expect } from 'vitest';
import { DAY } from '../../common/time.ts';
import { DATA_TABLES } from '../../resources/index.ts';
import { addThread, addVideo } from '../../sandbox/changes.ts';
import { refuse } from '../../sandbox/faults.ts';
import { addLateReply } from '../../sandbox/habits.ts';
import { publishReports } from '../../sandbox/reports.ts';
import { DATA_SCOPES, REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { expectAnalytics, expectMirror } from '../support/mirror.ts';

/** The channel's rows and open gaps, without the times at which they were written. */
async function contentsOf({ column, channel }) {
  const tables = [
    ...DATA_TABLES.filter(({ name, key }) => name.startsWith('youtube.') && key.length === 1).map(({ name }) => name),
    ...(await column(`select 'analytics.' || table_name from information_schema.columns
      where table_schema = 'analytics' and column_name = 'channel_id'`)),
  ];
  const rows = tables.map(
    (table) =>
      `select '${table}' || (to_jsonb(t) - '{changed_at,loaded_at,total_months}'::text[])::text from ${table} as t where channel_id = $1`,
  );
  const gaps = "select concat_ws(' ', resource, subject, reason) from reporting.open_gaps where channel_id = $1";
  return (await column([...rows, gaps].join(' union all '), [channel.id])).sort();
}

async function expectSame(world, faultFree) {
  expect(await contentsOf(world)).toEqual(await contentsOf(faultFree));
}

function lastingRefusal(world, random) {
  const { threads, playlists } = world.channel;
  const longThread = threads.find(({ replies }) => replies.length > 5);
  const isRefused = random.pick([
    ({ params }) => params.get('parentId') === longThread.id,
    ({ params }) => params.get('playlistId') === playlists[0].id,
    ...['playlists', 'members', 'superChatEvents', 'channelSections'].map(
      (resource) => (call) => call.name === `GET ${resource}`,
    ),
  ]);
  const onCall = (call) => (isRefused(call) ? refuse(403, 'forbidden') : undefined);
  return {
    onCall,
    async check(loadFaultFree) {
      expect(world.sandbox.calls.some(isRefused)).toBe(true);
      await expectSame(world, await loadFaultFree(onCall));
      await world.json(['sync']);
      await world.json(['backfill']);
      await expectMirror(world, world.channel);
      expect(await world.count(`reporting.open_gaps where channel_id = '${world.channel.id}'`)).toBe(0);
    },
  };
}

/** It changes between one page and the next, so listings shift under their reader. */
function livingChannel(world, random) {
  const { channel } = world;
  const hide = (items) => Object.assign(random.pick(items), { isHidden: true });
  const changes = [
    () => addThread(channel, random.pick(channel.videos), Date.now()),
    () => addLateReply(channel, random.pick(channel.threads).video, Date.now()),
    () => hide(channel.threads),
    () => (random.chance(0.7) ? addVideo(channel, Date.now()) : hide(channel.videos)),
  ];
  const changedIds = [];
  return {
    onCall() {
      if (random.chance(0.5)) changedIds.push(random.pick(changes)()?.id ?? 'none');
    },
    async check() {
      await expectMirror(world, channel, changedIds);
      await world.json(['backfill']);
      await expectMirror(world, channel);
    },
  };
}

function ownersReports(world) {
  const { channel } = world;
  for (const typeId of ['channel_basic_a3', 'channel_traffic_source_a3'])
    channel.jobs.push({ id: `job-${typeId}`, typeId, createdAt: Date.now() - 3 * DAY });
  publishReports(channel, Date.now());
  // More would spend the test's time on the limit of 60 requests a minute.
  const days = channel.reports.slice(-4).map(({ day }) => day);
  channel.reports = channel.reports.filter(({ day }) => days.includes(day));
  return {
    onCall() {},
    async check(loadFaultFree) {
      await expectMirror(world, channel);
      await expectAnalytics(world);
      // A file waits for the next sync if its list came as `{}`, which means empty.
      await world.json(['sync', '--only', 'reports']);
      expect(await world.column('select distinct date::text from analytics.channel_basic order by 1')).toEqual(days);
      await expectSame(world, await loadFaultFree());
    },
  };
}

/** `calls` is the fewest that a load makes, over which the blows are spread. */
export const HARDSHIPS = [
  { begin: lastingRefusal, scopes: DATA_SCOPES, calls: 33 },
  { begin: livingChannel, scopes: DATA_SCOPES, calls: 33 },
  { begin: ownersReports, scopes: REVENUE_SCOPES, calls: 99 },
];
