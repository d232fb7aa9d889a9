import { join } from 'node:path';
import { admitChannels } from '../../activities/channels/admit.ts';
import { openCapture } from '../../activities/record-chat/open-capture.ts';
import { SetupError } from '../../common/errors.ts';
import { DAY } from '../../common/time.ts';
import type { Resource } from '../../resources/index.ts';
import { parseConfig } from '../../runtime/config.ts';
import { type Engine, startEngine } from '../../runtime/engine.ts';
import { followCapture, type RunOptions, runChannels } from '../../runtime/follow.ts';
import { Scope } from '../../runtime/scope.ts';
import { databaseUrl, openSession, secretKeyOf } from '../../runtime/session.ts';
import { evolve } from '../../sandbox/evolve.ts';
import { generateChannel } from '../../sandbox/generate.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import type { Channel } from '../../sandbox/model.ts';
import { REVENUE_SCOPES, Sandbox } from '../../sandbox/sandbox.ts';
import { ownerEnv, serveSandbox } from '../../sandbox/server.ts';
import { openWarehouse } from '../../warehouse/database.ts';
import { emptyWarehouse, lastMigration } from '../../warehouse/migrate.ts';
import { addLabel } from '../../warehouse/pipeline/labels.ts';
import type { ChannelRun } from '../../warehouse/pipeline/runs.ts';

const SECONDS_PER_POLL = 45;
const SERIES = { Builds: 'Building', Restorations: 'Restoring' };
const NEIGHBOURS = [
  { title: 'Rain Barrel Weekly', videos: 70, daysApart: 7, threads: 900, subscribers: 31_500 },
  { title: 'Off-Grid Water', videos: 220, daysApart: 2.2, threads: 1500, subscribers: 212_000 },
].map((channel) => ({ ...channel, handle: `@${channel.title.toLowerCase().replace(/\W/g, '')}` }));

async function refuseWarehouse(scope: Scope): Promise<void> {
  const { db, close } = openWarehouse(await databaseUrl(scope));
  if (await lastMigration(db).finally(close))
    throw new SetupError(
      'DATABASE_URL holds a warehouse, and the demo would mix simulated data into it. Give it an empty database.',
    );
}

/** The real pipeline beside a simulated YouTube, on a clock that can be put forward. */
export class Simulation {
  private constructor(
    readonly engine: Engine,
    readonly channel: Channel,
    private readonly sandbox: Sandbox,
    private readonly clock: { behindMs: number },
  ) {}

  /** It begins `days` ago, in a home of its own, and takes none of the user's servers or credentials unless asked. */
  static async start(outer: Scope, days: number, DATABASE_URL?: string): Promise<Simulation> {
    const clock = { behindMs: days * DAY };
    const now = () => Date.now() - clock.behindMs;
    const channel = generateChannel({
      seed: 'demo',
      now: now(),
      title: 'The Well Workshop',
      handle: '@wellworkshop',
      videos: 140,
      threads: 9000,
      playlists: 5,
      members: 310,
      superChats: 30,
    });
    const sandbox = new Sandbox([channel], now);
    const server = await serveSandbox(sandbox);
    outer.defer(() => server.close());
    const { TUBEWELL_HOME, TEMPORAL_CLI_PATH } = outer.config;
    const google = { ...server.env, ...ownerEnv(sandbox.grant(channel, REVENUE_SCOPES)) };
    // Later commands on that database must be able to unseal the analyst's password.
    const own = DATABASE_URL && { DATABASE_URL, TUBEWELL_SECRET_KEY: secretKeyOf(outer.config) };
    const config = parseConfig({
      ...google,
      ...own,
      TEMPORAL_CLI_PATH,
      TUBEWELL_HOME: join(TUBEWELL_HOME, 'demo'),
    });
    const scope = new Scope(config, outer.say, outer.signal);
    outer.defer(() => scope.close());

    if (DATABASE_URL) await refuseWarehouse(scope);
    else await emptyWarehouse((await openSession(scope)).db);
    const engine = await startEngine(scope, (context) => admitChannels(context, [{ kind: 'id', value: channel.id }]), {
      now: () => new Date(now()),
      rate: { windowMs: 0 },
      recordsChats: true,
    });
    return new Simulation(engine, channel, sandbox, clock);
  }

  async sync({ only, ...options }: { only?: Resource[] } & RunOptions<ChannelRun[]> = {}): Promise<ChannelRun> {
    const [run] = await runChannels(this.engine, [this.channel.id], { kind: 'sync', only }, options);
    if (run?.status !== 'done') throw new Error(`The demo's sync did not finish. ${run?.error ?? ''}`);
    return run;
  }

  /** Two other channels, read with only the key, to compare with. */
  async addNeighbours(): Promise<void> {
    const channels = NEIGHBOURS.map((each) => generateChannel({ ...each, seed: each.handle, now: this.sandbox.now() }));
    this.sandbox.channels.push(...channels);
    const references = channels.map(({ id }) => ({ kind: 'id' as const, value: id }));
    const { channelIds } = await admitChannels(this.engine.context, references);
    await runChannels(this.engine, channelIds, { kind: 'sync' });
  }

  /** Labels two series of the channel's videos, by the first words of their titles. */
  async labelSeries(): Promise<void> {
    for (const [label, opening] of Object.entries(SERIES)) {
      const videoIds = this.channel.videos.filter(({ title }) => title.startsWith(opening)).map(({ id }) => id);
      await addLabel(this.engine.session.db, label, { channelIds: [], videoIds });
    }
  }

  /** Moves on to the same time of day, `daysLeft` days ago. */
  passTimeUntil(daysLeft: number): void {
    const from = this.sandbox.now();
    this.clock.behindMs = daysLeft * DAY;
    evolve(this.channel, from, this.sandbox.now());
  }

  /** An hour's stream, in which each poll puts the clock forward. */
  async recordStream(): Promise<number> {
    const { sandbox, clock, engine } = this;
    const { id } = addLiveStream(this.channel, sandbox.now());
    sandbox.quirks.pollingIntervalMs = 0;
    sandbox.intercept = ({ name }): undefined => {
      if (name === 'GET liveChat/messages') clock.behindMs -= SECONDS_PER_POLL * 1000;
    };
    await openCapture(engine.context, { video_id: id, transport: 'poll', interval_seconds: 0 });
    return (await followCapture(engine, id, {})).messages;
  }
}
