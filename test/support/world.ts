import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { admitChannels } from '../../activities/channels/admit.ts';
import { PACING } from '../../common/policies.ts';
import { DAY } from '../../common/time.ts';
import { parseConfig } from '../../runtime/config.ts';
import { openContext } from '../../runtime/context.ts';
import { runChannels, runRound } from '../../runtime/follow.ts';
import { Scope } from '../../runtime/scope.ts';
import { openSession } from '../../runtime/session.ts';
import { generateChannel } from '../../sandbox/generate.ts';
import { Sandbox } from '../../sandbox/sandbox.ts';
import { ownerEnv, serveSandbox } from '../../sandbox/server.ts';
import { balanceOf } from '../../warehouse/pipeline/ledger.ts';
import { setDailyQuota } from '../../warehouse/pipeline/settings.ts';
import { problemsAt } from '../../warehouse/reporting/problems.ts';
import { applyRetention } from '../../warehouse/retention.ts';
import { createDatabase } from './database.ts';
import { sharedEngineOf } from './shared-worker.ts';

const CLI = resolve('dist/bin/tubewell.js');
/** Morning in California, so that no test meets a quota reset that it did not ask for. */
export const START = Date.parse('2026-06-10T16:00:00Z');
/** That hour when it next comes. Staleness goes by Postgres's own clock, by which START is long ago. */
export const SOON = START + Math.ceil((Date.now() - START) / DAY) * DAY;

const inherited = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(YOUTUBE_|GOOGLE_|TUBEWELL_|DATABASE_URL|NODE_ENV|npm_|TEMPORAL_(?!CLI_PATH))/.test(name),
  ),
);

/** A sandbox, a warehouse and a folder of one test's own. */
class World {
  #offsetMs;
  #engine;
  now = () => Date.now() + this.#offsetMs;

  constructor(startAt) {
    this.#offsetMs = startAt === undefined ? 0 : startAt - Date.now();
  }

  pass(milliseconds) {
    this.#offsetMs += milliseconds;
  }

  rows = async (text, values) => (await this.session.pool.query(text, values)).rows;
  column = async (text, values) => (await this.rows(text, values)).map((row) => Object.values(row)[0]);
  value = async (text, values) => (await this.column(text, values))[0];
  count = (from) => this.value(`select count(*)::int from ${from}`);
  callsTo = (name) => this.sandbox.calls.filter((call) => call.name === name);

  /** Each problem's kind and resource, by this world's clock. */
  problems = async () =>
    (await problemsAt(this.db, this.context.now())).map(({ kind, resource }) => `${kind} ${resource ?? ''}`.trim());

  /** Later syncs run as if these variables had been changed. */
  async useEnv(changes) {
    const config = parseConfig({ ...this.env, ...changes });
    const { google, owners } = await openContext(
      { ...this.session, config },
      { now: this.context.now, retryPauseMs: 1 },
    );
    Object.assign(this.context, { google, owners });
  }

  /** Leaves the day this many more shared units. */
  leaveUnits = async (units) =>
    setDailyQuota(this.db, (await balanceOf(this.db, 'shared', this.context.now())).spent + units);

  /** Deletes what the storage rules ask to be deleted. */
  purge = () => applyRetention(this.db, this.context.now(), true);

  engine() {
    this.#engine ??= sharedEngineOf(this);
    return this.#engine;
  }

  /** Wakes the channel's workflow, as its timer would, and returns the run once it has ended or paused again. */
  async advance(channel = this.channel) {
    return this.#run(channel, { kind: 'poll', only: [] });
  }

  async #run(channel, request) {
    return (await runChannels(await this.engine(), [channel.id], request))[0];
  }

  register = (channels = this.sandbox.channels) =>
    admitChannels(
      this.context,
      channels.map(({ id }) => ({ kind: 'id', value: id })),
    );

  /** A sync by the real workflow. Returns its run, with the calls that it made and what the sandbox charged for them. */
  async sync(request = {}, channel = this.channel) {
    const [units, calls] = [this.sandbox.units, this.sandbox.calls.length];
    await this.register([channel]);
    return {
      ...(await this.#run(channel, { kind: 'sync', ...request })),
      charged: this.sandbox.units - units,
      calls: this.sandbox.calls.slice(calls),
    };
  }

  /** A round of the look-out by the real workflow. Returns it with its runs, its calls and what the sandbox charged for them. */
  async look(channels = this.sandbox.channels, withFollowed = false) {
    const [units, calls] = [this.sandbox.units, this.sandbox.calls.length];
    await this.register(channels);
    const looked = await runRound(await this.engine(), { channelIds: channels.map(({ id }) => id), withFollowed });
    const synced = looked.runs.map(({ channel_id }) => channel_id).sort();
    return { ...looked, synced, charged: this.sandbox.units - units, calls: this.sandbox.calls.slice(calls) };
  }

  /** Starts the built command. In a terminal, which util-linux's `script` makes, all that it shows is in `said.stdout`. */
  start(args, env = {}, { inTerminal = false } = {}) {
    const words = [process.execPath, CLI, ...args];
    const line = `stty cols 200 rows 50; exec ${words.map((word) => `'${word}'`).join(' ')}`;
    const [program, ...rest] = inTerminal ? ['script', '--quiet', '--return', '--command', line, '/dev/null'] : words;
    const child = spawn(program, rest, {
      cwd: this.folder,
      env: { ...inherited, ...this.env, ...env },
      stdio: ['pipe', 'pipe', 'pipe'],
    });
    const said = { stdout: '', stderr: '' };
    for (const name of Object.keys(said))
      child[name].setEncoding('utf8').on('data', (text) => {
        said[name] += text;
      });
    const ended = once(child, 'close').then(([code]) => ({ code, ...said }));
    this.scope.defer(() => child.kill('SIGCONT') && child.kill() && ended);
    return { child, said, ended };
  }

  run = (args, env) => this.start(args, env).ended;

  /** Runs a command that must succeed, and returns its JSON. */
  async json(args, env) {
    const { code, stdout, stderr } = await this.run([...args, '--json'], env);
    if (code !== 0) throw new Error(`tubewell ${args.join(' ')} exited ${code}: ${stderr}`);
    return JSON.parse(stdout);
  }
}

/**
 * `owner` is true, or the scopes of the first channel's grant. Commands keep the real time, so tests that run them set
 * `realTime`. With `embedded` they start their own servers, and nothing here opens the warehouse.
 */
export async function openWorld({
  channels = [{}],
  owner,
  env,
  realTime,
  embedded,
  startAt = START,
  rate = { requests: 10_000, windowMs: 200 },
  whenFinished = onTestFinished,
} = {}) {
  const world = new World(realTime || embedded ? undefined : startAt);
  const outer = new Scope();
  whenFinished(() => outer.close());
  world.folder = mkdtempSync(join(tmpdir(), 'tubewell-test-'));
  outer.defer(() => rmSync(world.folder, { recursive: true, force: true, maxRetries: 5 }));
  world.sandbox = new Sandbox(
    channels.map((options, index) => generateChannel({ seed: index + 1, now: world.now(), ...options })),
    world.now,
  );
  [world.channel] = world.sandbox.channels;
  const server = await serveSandbox(world.sandbox);
  outer.defer(server.close);

  world.env = {
    ...server.env,
    ...(owner && ownerEnv(world.sandbox.grant(world.channel, owner === true ? undefined : owner))),
    ...(!embedded && {
      DATABASE_URL: await createDatabase((cleanup) => outer.defer(cleanup)),
      TEMPORAL_ADDRESS: inject('servers').temporalAddress,
    }),
    TUBEWELL_HOME: join(world.folder, 'home'),
    ...env,
  };
  world.scope = new Scope(parseConfig({ TEMPORAL_CLI_PATH: process.env.TEMPORAL_CLI_PATH, ...world.env }));
  outer.defer(() => world.scope.close());
  if (embedded) return world;
  world.session = await openSession(world.scope);
  world.db = world.session.db;
  world.context = await openContext(world.session, { now: () => new Date(world.now()), retryPauseMs: 1, rate });
  world.context.pacing = { load: { ...PACING.load, pausesMs: [1, 1] }, chat: { ...PACING.chat } };
  return world;
}
