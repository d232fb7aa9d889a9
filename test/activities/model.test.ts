// Random changes to a channel, mixed with everything that an operator can do, against a model of what must then hold.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { summariseSync } from '../../cli/sync-summary.ts';
import { DAY, HOUR } from '../../common/time.ts';
import { addDiscussion, addMember, addReply, addSuperChat, addThread, addVideo } from '../../sandbox/changes.ts';
import { EMPTY_LIST, PASSING_FAULTS } from '../../sandbox/faults.ts';
import { addHeldThread, catchUp, lagCounts } from '../../sandbox/habits.ts';
import { isShown } from '../../sandbox/model.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { ownerEnv } from '../../sandbox/server.ts';
import { forgetAuthor, forgetChannel } from '../../warehouse/forget.ts';
import { cancelRun } from '../../warehouse/pipeline/channels.ts';
import { setDailyQuota } from '../../warehouse/pipeline/settings.ts';
import { problemsAt } from '../../warehouse/reporting/problems.ts';
import { freshnessOf } from '../../warehouse/reporting/status.ts';
import { hasRemedy } from '../../youtube/errors.ts';
import { everything, expectAnalytics, expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const SCOPES = [...REVENUE_SCOPES, 'youtube.force-ssl'];
const at = (list, index) => list[index % list.length];

/** What the test knows apart from the warehouse. */
class Model {
  /** Ids of what has at some time been deleted, held or hidden. Nothing else may ever be marked. */
  everGone = new Set();
  /** Videos and playlists with a change that moved no count, which has 30 days to arrive and not a week. */
  silent = new Set();
  /** The ways in which each one's count has moved since a sync last saw it. */
  #moves = new Map();
  forgotten = new Set();
  /** Rows that cannot be fetched again, with when they were first stored and whose they are. */
  irreplaceable = new Map();
  isRevoked = false;
  /** What a step knows to have gone wrong, which only a later sync can mend. */
  trouble;
  /** The run that the step ended with, if it asked for a whole sync. */
  run;
  /** When a sync last began. */
  triedAt;
  hasHadEmptyAnswers = false;
  /** To a key, a private video that is deleted looks the same as before. */
  everPrivate = new Set();

  moved({ id }, direction) {
    if (this.#moves.get(id) === -direction) this.silent.add(id);
    this.#moves.set(id, direction);
  }

  toggle(item, counted) {
    if (!item) return;
    item.isHidden = !item.isHidden;
    this.everGone.add(item.id);
    if (counted) this.moved(counted, item.isHidden ? -1 : 1);
  }

  synced({ channel }, { status }) {
    if (
      status === 'done' &&
      channel.staleCount === undefined &&
      !channel.videos.some((video) => video.privacy || video.hasCommentsOff)
    )
      this.#moves.clear();
  }
}

const CHANGES = {
  upload: ({ channel, now }) => addDiscussion(channel, addVideo(channel, now()), now(), now()),
  // One from before the first video would give the sandbox's analytics a past that they did not have when they were read.
  backdatedUpload({ channel, now }, _model, index) {
    const publishedAt = Math.max(now() - (3 + (index % 90)) * DAY, channel.videos[0].publishedAt + HOUR);
    addThread(channel, addVideo(channel, publishedAt), now() - DAY);
  },
  privateUpload: ({ channel, now }) =>
    addThread(channel, Object.assign(addVideo(channel, now()), { privacy: 'private' }), now()),
  thread: ({ channel, now }, model, index) =>
    model.moved(addThread(channel, at(channel.videos, index), now()).video, 1),
  oldThread: ({ channel, now }, model, index) =>
    model.moved(addThread(channel, at(channel.videos, index), now() - 9 * DAY).video, 1),
  replies({ channel, now }, model, index) {
    const thread = at(channel.threads, index);
    for (let count = 0; count <= index % 8; count++) addReply(channel, thread, now());
    model.moved(thread.video, 1);
  },
  toggleVideo: ({ channel }, model, index) => model.toggle(at(channel.videos, index), channel),
  toggleThread: ({ channel }, model, index) =>
    model.toggle(at(channel.threads, index), at(channel.threads, index).video),
  toggleReply({ channel }, model, index) {
    const thread = at(
      channel.threads.filter(({ replies }) => replies.length > 0),
      index,
    );
    model.toggle(at(thread.replies, index), thread.video);
  },
  togglePlaylist: ({ channel }, model, index) => model.toggle(at(channel.playlists, index)),
  toggleItem: ({ channel }, model, index) =>
    model.toggle(at(at(channel.playlists, index).items, index), at(channel.playlists, index)),
  toggleSection: ({ channel }, model, index) => model.toggle(at(channel.sections, index)),
  toggleComments({ channel }, model, index) {
    const video = at(channel.videos, index);
    video.hasCommentsOff = !video.hasCommentsOff;
    for (const { id } of video.threads) model.everGone.add(id);
  },
  privacy({ channel }, model, index) {
    const item = at([...channel.videos, ...channel.playlists], index);
    item.privacy = at(['private', 'unlisted', undefined], index >> 4);
    model.everGone.add(item.id);
    model.everPrivate.add(item.id);
  },
  hold({ channel, now }, model, index) {
    const thread = addHeldThread(channel, at(channel.videos, index), now());
    model.moved(thread.video, 1);
  },
  approve({ channel }, model) {
    for (const thread of channel.threads.filter(({ isHeld }) => isHeld))
      model.silent.add(Object.assign(thread, { isHeld: false }).video.id);
  },
  pin: ({ channel }, _model, index) =>
    Object.assign(at(channel.threads, index).video, { pinned: at(channel.threads, index) }),
  edit: ({ channel }, model, index) =>
    model.silent.add(Object.assign(at(channel.threads, index), { text: `Edit ${index}` }).video.id),
  retitle: ({ channel }, _model, index) =>
    Object.assign(at(channel.videos, index), { title: `Title ${index}`, views: index }),
  lag: ({ channel }, _model, index) => (index % 2 ? lagCounts(channel) : catchUp(channel)),
  readZero({ channel }, _model, index) {
    lagCounts(channel);
    at(channel.videos, index).staleCount = 0;
  },
  join: ({ channel, now }) => addMember(channel, now()),
  leave: ({ channel }, model, index) =>
    model.everGone.add(Object.assign(at(channel.members, index), { isHidden: true }).person.id),
  superChat: ({ channel, now }) => addSuperChat(channel, now()),
  expireTokens: ({ sandbox }) => Object.assign(sandbox.quirks, { tokenEpoch: sandbox.quirks.tokenEpoch + 1 }),
};

const NO_GRANT = { YOUTUBE_REFRESH_TOKEN: '' };

const METHODS = [/./, /./, /^GET channels/, /^GET comment/, /^GET members$/];

async function syncWhole(world, model, request) {
  model.run = await world.sync(request);
  return model.run;
}

const OPERATIONS = {
  sync: async (world, model) => model.synced(world, await syncWhole(world, model)),
  lookOut: (world) => world.look(),
  backfill: (world, model) => syncWhole(world, model, { kind: 'backfill' }),
  async outage(world, model, index) {
    const [method, fault] = [at(METHODS, index), at([PASSING_FAULTS.unavailable, EMPTY_LIST], index >> 3)];
    let wasMet = false;
    await world.register();
    world.sandbox.intercept = ({ name }) => {
      if (!method.test(name) || (fault === EMPTY_LIST && model.hasHadEmptyAnswers)) return undefined;
      wasMet = true;
      return fault;
    };
    try {
      await syncWhole(world, model);
    } finally {
      world.sandbox.intercept = () => undefined;
    }
    // A second such outage could come three days after the first, and would rightly be believed.
    model.hasHadEmptyAnswers ||= fault === EMPTY_LIST;
    if (wasMet && (fault !== EMPTY_LIST || method.test('GET channels'))) model.trouble = 'an outage';
  },
  async cancel(world, _model, index) {
    await world.register();
    const from = world.sandbox.calls.length;
    world.sandbox.intercept = async (call) => {
      if (call === world.sandbox.calls[from + (index % 12)])
        await cancelRun(world.db, world.channel.id, world.context.now());
    };
    await world.sync({ kind: at(['sync', 'backfill'], index >> 5) }).finally(() => {
      world.sandbox.intercept = () => undefined;
    });
  },
  async quotaStop(world, _model, index) {
    await world.register();
    await world.leaveUnits(index % 20);
    await world.sync({ kind: at(['sync', 'backfill'], index >> 5) });
    await setDailyQuota(world.db);
  },
  wait: (world, _model, index) => world.pass(at([DAY, 8 * DAY, 22 * DAY, 31 * DAY], index)),
  async retention(world, model) {
    await world.purge();
    if (model.isRevoked && (await world.count('pipeline.channels where grant_ended_at is not null')))
      model.irreplaceable.clear();
  },
  async forgetAuthor(world, model, index) {
    const { id } = at(world.channel.threads, index).author;
    model.forgotten.add(id);
    await forgetAuthor(world.db, id, world.context.now(), true);
  },
  async forgetChannel(world, model, index) {
    if (index % 3 > 0) return;
    model.irreplaceable.clear();
    await forgetChannel(world.db, world.channel.id, true);
  },
  credentials: (world, _model, index) =>
    world.useEnv(
      at(
        [
          {},
          NO_GRANT,
          { YOUTUBE_CLIENT_SECRET: 'mistyped' },
          { YOUTUBE_REFRESH_TOKEN: 'mistyped' },
          { YOUTUBE_API_KEY: '' },
        ],
        index,
      ),
    ),
  async tokenTrouble(world, _model, index) {
    await world.useEnv({});
    world.sandbox.tokenError = at(['internal_failure', 'temporarily_unavailable', 'deleted_client'], index);
    await world.sync();
    world.sandbox.tokenError = undefined;
  },
  revoke({ sandbox }, model, index) {
    if (index % 3 > 0) return;
    model.isRevoked = true;
    for (const grant of sandbox.grants.values()) grant.isRevoked = true;
  },
};

/** The same mishaps, met by the look-out. */
const IN_ROUNDS = {
  async roundInOutage(world, model, index) {
    const [method, fault] = [
      at([...METHODS, /Stats$/], index),
      at([PASSING_FAULTS.unavailable, EMPTY_LIST], index >> 3),
    ];
    if (fault === EMPTY_LIST && model.hasHadEmptyAnswers) return;
    await world.register();
    model.hasHadEmptyAnswers ||= fault === EMPTY_LIST;
    world.sandbox.intercept = ({ name }) => (method.test(name) ? fault : undefined);
    await world.look().finally(() => {
      world.sandbox.intercept = () => undefined;
    });
  },
  async roundOutOfQuota(world, _model, index) {
    await world.register();
    await world.leaveUnits(index % 8);
    await world.look();
    await setDailyQuota(world.db);
  },
};

const SYNCING = ['sync', 'lookOut', 'backfill', 'outage', 'cancel', 'quotaStop', 'tokenTrouble'];
const STEPS = { ...CHANGES, ...OPERATIONS, ...IN_ROUNDS };
const stepOf = (names) => fc.tuple(fc.constantFrom(...names), fc.nat(10_000));
const step = fc.oneof(stepOf(Object.keys(CHANGES)), stepOf([...Object.keys(OPERATIONS), 'sync', 'retention']));

const IRREPLACEABLE = `
  select event_id as id, supporter_channel_id as person from youtube.super_chat_events
  union all select spell_id, member_channel_id from youtube.members`;
const MARKED = `
  select array[video_id] from youtube.videos where removed_at is not null
  union all select array[comment_id, parent_id, video_id] from youtube.comments where removed_at is not null
  union all select array[playlist_id] from youtube.playlists where removed_at is not null
  union all select array[playlist_item_id, playlist_id] from youtube.playlist_items where removed_at is not null
  union all select array[member_channel_id] from youtube.members where left_at is not null`;

/** Nothing is marked that never went, and the storage rules take nothing irreplaceable within 30 days. */
async function expectNothingLost(world, { irreplaceable, forgotten, everGone }) {
  const stored = await world.rows(IRREPLACEABLE);
  const due = [...irreplaceable].filter(
    ([, { since, person }]) => world.now() - since < 29.9 * DAY && !forgotten.has(person),
  );
  expect(due.filter(([id]) => !stored.some((row) => row.id === id))).toEqual([]);
  for (const { id, person } of stored)
    if (!irreplaceable.has(id)) irreplaceable.set(id, { since: world.now(), person });
  expect((await world.column(MARKED)).filter((ids) => !ids.some((id) => everGone.has(id)))).toEqual([]);
}

/** "Up to date" and an empty list of problems are said only when the test, which sees the sandbox, agrees. */
async function expectHonesty(world, model, calls) {
  const { db, channel, context, sandbox } = world;
  if (calls.length > 0 && (await world.count('pipeline.runs'))) model.triedAt = world.now();
  if (!(await world.count('pipeline.channels')))
    return Object.assign(model, { trouble: undefined, triedAt: undefined });
  const problems = await problemsAt(db, context.now());
  const kinds = problems.map(({ kind }) => kind);
  if (model.trouble || world.now() - model.triedAt > 3 * DAY)
    expect(kinds, model.trouble ?? 'old data').not.toEqual([]);
  if (!model.run) return;

  const resources = (await freshnessOf(db, [channel.id], context.now())).get(channel.id);
  const outcome = { runs: [{ ...model.run, resources }], errors: [], admission: { waiting: [] }, problems };
  const isSaid = /: up to date/.test(summariseSync(outcome).lines[0]);
  const ownerWorks = await context.owners.environment?.scopes().then(
    () => true,
    () => false,
  );
  if (ownerWorks === false && model.run.status === 'done') expect(kinds.join()).toMatch(/grant_/);
  if (ownerWorks && !model.trouble && !model.isRevoked && model.run.status === 'done' && !model.hadOutage)
    expect(kinds).toEqual([]);
  if (!isSaid) return;
  expect([kinds, resources.filter(({ state }) => !['current', 'skipped'].includes(state))]).toEqual([[], []]);
  // What a sync promises at once: the channel's deletions of videos, and its members.
  const current = await world.column('select video_id from youtube.videos where removed_at is null');
  const deleted = sandbox.channels[0].videos.filter(
    (video) => video.isHidden && !video.privacy && !model.everPrivate.has(video.id),
  );
  expect(deleted.filter(({ id }) => current.includes(id))).toEqual([]);
  if (ownerWorks) expect(await world.count('youtube.members where left_at is null')).toBe(membersIn(channel, model));
}

const membersIn = ({ members }, { forgotten }) =>
  members.filter((member) => isShown(member) && !forgotten.has(member.person.id)).length;

async function take(world, model, steps) {
  const { sandbox } = world;
  for (const [name, index] of steps) {
    world.pass(HOUR);
    const from = sandbox.calls.length;
    Object.assign(
      model,
      { run: undefined, hadOutage: name === 'outage' },
      SYNCING.includes(name) && { trouble: undefined },
    );
    // A command with no credentials that work stops before it starts a run.
    await Promise.resolve(STEPS[name](world, model, index)).catch(
      (error) => hasRemedy(error, 'person', 'retry') || Promise.reject(error),
    );
    await expectNothingLost(world, model);
    await expectHonesty(world, model, sandbox.calls.slice(from));
  }
}

async function play(world, steps) {
  const { channel, sandbox } = world;
  const model = new Model();
  await take(world, model, steps);

  // While comments are off, nothing can be learnt of them.
  for (const video of channel.videos) video.hasCommentsOff = false;
  // The sandbox's analytics give every video views, so its public count must not stay at 0.
  for (const video of channel.videos) video.views ||= 1;
  catchUp(channel);
  await world.useEnv(model.isRevoked ? ownerEnv(sandbox.grant(channel, SCOPES)) : {});
  const syncAfter = async (...days) => {
    for (const each of days) {
      world.pass(each * DAY);
      expect((await world.sync()).status).toBe('done');
    }
    await world.purge();
    await expectNothingLost(world, model);
  };
  await syncAfter(0, 1, 6);
  const isSilent = model.silent.has(channel.id) ? channel.videos.map(({ id }) => id) : model.silent;
  await expectMirror(world, channel, [...model.forgotten, ...isSilent]);
  expect(await world.count('youtube.members where left_at is null')).toBe(membersIn(channel, model));
  await syncAfter(22);
  await expectMirror(world, channel, [...model.forgotten]);
  await expectAnalytics(world);
  const everywhere = await everything(world);
  expect([...model.forgotten].filter((id) => everywhere.includes(id))).toEqual([]);
  expect(await world.rows('select subject, reason from reporting.open_gaps')).toEqual([]);
  expect(await world.problems()).toEqual([]);
}

/** With only a key and a daily round, each change must arrive as soon as the docs say, and retention must find nothing current. */
async function playWithLookOut(world, steps) {
  const { channel } = world;
  const model = new Model();
  await take(world, model, steps);
  for (const video of channel.videos) video.hasCommentsOff = false;
  catchUp(channel);
  const lookDaily = async (days) => {
    for (let day = 0; day < days; day++) {
      world.pass(DAY);
      const { round, runs } = await world.look();
      expect([round, ...runs].filter(({ status }) => status !== 'done')).toEqual([]);
    }
    await world.purge();
    await expectNothingLost(world, model);
    expect(await world.problems()).toEqual([]);
  };
  await lookDaily(8);
  const isSilent = model.silent.has(channel.id) ? channel.videos.map(({ id }) => id) : model.silent;
  await expectMirror(world, channel, [...model.forgotten, ...isSilent]);
  await lookDaily(22);
  await expectMirror(world, channel, [...model.forgotten]);
  expect(await world.rows('select subject, reason from reporting.open_gaps')).toEqual([]);
}

const OWNERS_ONLY = ['privateUpload', 'privacy', 'join', 'leave', 'superChat'];
const publicStep = fc.oneof(
  stepOf(Object.keys(CHANGES).filter((name) => !OWNERS_ONLY.includes(name))),
  stepOf([...Object.keys(IN_ROUNDS), 'lookOut', 'lookOut', 'lookOut', 'cancel', 'wait', 'retention', 'forgetAuthor']),
);

test.each([
  ['whatever happens, the warehouse comes to equal the channel, and loses nothing on the way', play, step, SCOPES],
  ['the look-out alone does the same', playWithLookOut, publicStep, undefined],
])('%s', { timeout: 3_600_000 }, (_name, playOut, step, owner) =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(1000),
      fc.constantFrom(30, 100),
      fc.array(step, { minLength: 15, maxLength: 40, size: 'max' }),
      async (seed, pageSize, steps) => {
        let close;
        const whenFinished = (cleanup) => {
          close = cleanup;
        };
        const world = await openWorld({ channels: [{ seed, videos: 4, threads: 600 }], owner, whenFinished });
        try {
          world.sandbox.quirks.pageSize = pageSize;
          await playOut(world, [[at(['quotaStop', 'sync'], seed), seed], ...steps]);
        } finally {
          await close();
        }
      },
    ),
    {
      seed: Number(process.env.TEST_MODEL_SEED ?? 2026),
      numRuns: Number(process.env.TEST_RUNS ?? 3),
      endOnFailure: true,
    },
  ),
);
