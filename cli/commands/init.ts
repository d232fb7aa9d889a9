import { messageOf, SetupError } from '../../common/errors.ts';
import type { Config } from '../../runtime/config.ts';
import { Scope } from '../../runtime/scope.ts';
import { openSession, type Session } from '../../runtime/session.ts';
import { CLIENT_STEPS } from '../init/console.ts';
import { setUpKey, walkThrough } from '../init/key.ts';
import { ask, hasTerminal, wants } from '../init/questions.ts';
import { EXIT, exitCodeOf, type Handler } from '../run.ts';
import { writeLines } from '../terminal.ts';
import { login } from './auth.ts';
import { invite } from './invitations.ts';
import { plan } from './plan.ts';
import { report } from './report.ts';
import { sync } from './sync.ts';

interface Options {
  channel?: string;
  keyFile?: string;
  sync?: boolean;
  report?: string;
  client?: string;
  revenue?: boolean;
  json?: boolean;
}

const REPORT_FILE = 'tubewell-report.html';

/** Runs other commands in turn, each as if it had been typed. `values` has what each would have answered with --json. */
class Steps {
  readonly values: Record<string, unknown> = {};
  exitCode: number = EXIT.done;

  constructor(
    private readonly outer: Scope,
    private readonly config: Config,
    private readonly isQuiet: boolean,
  ) {}

  async run<Given>(name: string, handler: Handler<Given>, options: Given & object): Promise<void> {
    const scope = new Scope(this.config, this.outer.say, this.outer.signal);
    this.outer.defer(() => scope.close());
    this.outer.whatGoesOn = async () => (await scope.whatGoesOn?.()) ?? '`tubewell init` goes on from here.';
    this.outer.say('');
    try {
      const { value, lines = [], exitCode } = (await handler(scope, options)) ?? {};
      if (!this.isQuiet) await writeLines(lines);
      this.values[name] = value;
      this.exitCode ||= exitCode ?? EXIT.done;
    } finally {
      if (!scope.signal.aborted) await scope.close();
    }
  }
}

/** Asks until `use` takes the answer, and returns that. A slip is explained and asked for again. An empty answer skips the step. */
async function askUntil(
  scope: Scope,
  question: string,
  given: string | undefined,
  use: (answer: string) => Promise<void>,
) {
  for (let answer = given ?? (await ask(question)); answer; answer = await ask(question)) {
    try {
      await use(answer);
      return answer;
    } catch (error) {
      if (scope.signal.aborted || exitCodeOf(error) === EXIT.paused) throw error;
      scope.say(messageOf(error));
    }
  }
  return undefined;
}

async function offerSignIn(
  session: Session,
  steps: Steps,
  channel: string,
  { client, revenue: isForRevenue }: Options,
): Promise<void> {
  session.scope.say('');
  if (!client) {
    session.scope.say("Watch time, revenue and audience need a sign-in by the channel's owner.");
    if (!(await wants('Set that up now?', false))) return;
    await walkThrough(session, CLIENT_STEPS);
  }
  const isHere = await wants(
    'Can the owner sign in with a browser on this machine? If not, you get a link to send.',
    true,
  );
  const revenue = isForRevenue ?? (await wants('Read revenue too?', true));
  const file = await askUntil(session.scope, "The path of the client's JSON, or Enter to skip:", client, (path) => {
    // Dragging a file into a terminal quotes its path.
    const asking = { channel, client: path.replace(/^(["'])(.*)\1$/, '$2'), revenue };
    return isHere
      ? steps.run('sign_in', login, { ...asking, browser: true })
      : steps.run('invitation', invite, { ...asking, expires: '7d' });
  });
  if (file && isHere && (await wants("Load the owner's figures now?", true)))
    await steps.run('sync', sync, { channels: [channel] });
}

function nextSteps(channel: string | undefined, { values }: Steps): string[] {
  const named = `"${channel ?? '@handle'}"`;
  const advice = [
    !values.sync && [`tubewell sync ${named}`, 'loads the channel'],
    !values.report && ['tubewell report', 'writes a page to explore'],
    values.invitation && ['tubewell auth accept', "takes the owner's answer"],
    ['tubewell query "table video_performance limit 5"', 'asks in SQL'],
    ['tubewell up', 'keeps it all current'],
  ].filter((each) => Array.isArray(each));
  return ['', 'Next:', ...advice.map(([command, does]) => `  ${command}   # ${does}`)];
}

export const init: Handler<Options> = async (scope, options) => {
  const mayAsk = hasTerminal() && !options.json && options.keyFile !== '-';
  if (!mayAsk && !options.channel && (options.sync || options.report || options.client))
    throw new SetupError(
      'Name the channel, as in `tubewell init "@handle" --sync`. In PowerShell, it needs its quotes.',
    );
  const session = await openSession(scope);
  const { key, isNew } = await setUpKey(session, options.keyFile, mayAsk);
  const steps = new Steps(scope, { ...scope.config, YOUTUBE_API_KEY: key }, options.json ?? false);
  const offers = async (question: string) => mayAsk && steps.exitCode === EXIT.done && wants(question, true);

  const showPlan = (channel: string) => steps.run('plan', plan, { channels: [channel] });
  let { channel } = options;
  if (mayAsk)
    channel = await askUntil(
      scope,
      'Which channel? Give its @handle or its address, or Enter to skip:',
      channel,
      showPlan,
    );
  else if (channel) await showPlan(channel);

  if (channel) {
    // Every command takes an id, but not the address of a video, which the user may have given.
    const channels = (steps.values.plan as { channels: { channel_id: string }[] }).channels.map(
      ({ channel_id }) => channel_id,
    );
    const [channelId = channel] = channels;
    if (options.sync || options.report || (await offers('Load it now?'))) await steps.run('sync', sync, { channels });
    if (steps.values.sync && (options.report || (await offers(`Write its report to ${REPORT_FILE}?`))))
      await steps.run('report', report, {
        channels,
        out: options.report ?? REPORT_FILE,
        revenue: true,
      });
    if (mayAsk) await offerSignIn(session, steps, channelId, options);
    else if (options.client)
      await steps.run('invitation', invite, {
        channel: channelId,
        client: options.client,
        revenue: options.revenue ?? false,
        expires: '7d',
      });
  }
  return { value: { wrote_key: isNew, ...steps.values }, lines: nextSteps(channel, steps), exitCode: steps.exitCode };
};
