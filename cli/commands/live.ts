import { checkCredentials } from '../../activities/channels/admit.ts';
import type { Context } from '../../activities/context.ts';
import { openCapture } from '../../activities/record-chat/open-capture.ts';
import { CHAT_CALL_COST, pacedIntervalMs, STREAM_SECONDS, unitsPerHour } from '../../activities/record-chat/pace.ts';
import { SetupError } from '../../common/errors.ts';
import { counted, figure, moment, span } from '../../common/words.ts';
import { startEngine } from '../../runtime/engine.ts';
import { followCapture } from '../../runtime/follow.ts';
import type { Session } from '../../runtime/session.ts';
import { readCapture } from '../../warehouse/pipeline/captures.ts';
import { balanceOf, reopenBuckets } from '../../warehouse/pipeline/ledger.ts';
import { isWorkerRunning } from '../../warehouse/pipeline/schedules.ts';
import type { Transport } from '../../warehouse/pipeline/tables.ts';
import { parseVideoReference } from '../../youtube/references.ts';
import { createProgress } from '../progress.ts';
import { EXIT, type Handler } from '../run.ts';

/** About the least that YouTube's pollingIntervalMillis allows. */
const SHORTEST_POLL_SECONDS = 1;

interface CaptureOptions {
  video: string;
  transport: Transport;
  interval?: number;
  wait?: boolean;
}

function costs({ transport, interval }: CaptureOptions, unitsLeft: number): string[] {
  const paced = pacedIntervalMs({ unitsLeft, captures: 1, lastPageSize: 0, now: new Date() }) / 1000;
  const seconds = Math.max(interval ?? paced, SHORTEST_POLL_SECONDS);
  const perHour = { poll: unitsPerHour(seconds), stream: unitsPerHour(STREAM_SECONDS) };
  return [
    `At ${CHAT_CALL_COST} units a call, polling every ${span(seconds)} costs about ${figure(perHour.poll)} units an hour, and streaming about ${figure(perHour.stream)}.`,
    `Using ${transport}, today's ${counted(unitsLeft, 'unit')} last about ${span((unitsLeft / perHour[transport]) * 3600, 2)}.`,
  ];
}

export const capture: Handler<CaptureOptions> = async (scope, options) => {
  const { transport, interval, wait } = options;
  const video_id = parseVideoReference(options.video);
  if (transport === 'stream' && interval !== undefined)
    throw new SetupError('--interval is for --transport poll: a stream has no pauses.');
  const prepare = async (context: Context, { db }: Session) => {
    await checkCredentials(context);
    await reopenBuckets(db);
    const title = await openCapture(context, { video_id, transport, interval_seconds: interval ?? null });
    if ((await readCapture(db, video_id))?.status === 'done') scope.say('This chat is recorded to its end already.');
    else for (const line of costs(options, (await balanceOf(db, 'shared', context.now())).left)) scope.say(line);
    return title;
  };
  const engine = await startEngine(scope, prepare, { recordsChats: true });
  const title = engine.prepared;
  scope.whatGoesOn = async () =>
    (await isWorkerRunning(engine.session.db))
      ? 'The recording goes on in the worker that is running, until the chat ends.'
      : 'The same command, or a worker, goes on from here.';
  const progress = createProgress();
  const state = await followCapture(engine, video_id, {
    wait,
    onProgress: ({ messages }) => progress.show([`${title}: ${counted(messages, 'message')}`]),
  });
  progress.clear();
  if (state.error) scope.say(state.error);
  const ending = state.status === 'running' ? 'failed' : state.status;
  const paused = `paused for quota until ${moment(state.resume_at)}`;
  const outcome = { done: 'the chat has ended', paused, failed: 'failed' }[ending];
  const gaps =
    state.gaps > 0 ? ` ${counted(state.gaps, 'span')} of time could not be seen: see reporting.open_gaps.` : '';
  return {
    value: { video_id, title, ...state },
    lines: [`${title}: ${outcome}, ${counted(state.messages, 'message')} recorded.${gaps}`],
    exitCode: EXIT[ending],
  };
};
