import { expect, test } from 'vitest';
import { openCapture } from '../../activities/record-chat/open-capture.ts';
import { MINUTE } from '../../common/time.ts';
import { followCapture } from '../../runtime/follow.ts';
import { PASSING_FAULTS, refuse } from '../../sandbox/faults.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { engineOf } from '../support/engine.ts';
import { openWorld } from '../support/world.ts';

/** A stream whose every poll moves the clock on, and a worker that has only the chats' task queue. */
async function recording() {
  const world = await openWorld({ channels: [{ videos: 1, threads: 0 }] });
  const video = addLiveStream(world.channel, world.now(), 3 * MINUTE, 30);
  world.sandbox.quirks.pollingIntervalMs = 0;
  await openCapture(world.context, { video_id: video.id, transport: 'poll', interval_seconds: 0 });
  const engine = await engineOf(world, { queues: ['chatQueue'] });
  const workflow = engine.temporal.client.workflow.getHandle(engine.temporal.idOf('captureLiveChat', video.id));
  return { world, video, workflow, follow: () => followCapture(engine, video.id, {}) };
}

test('a chat needs no slot of the syncs, and Temporal retries its failed poll', async () => {
  const { world, video, workflow, follow } = await recording();
  world.sandbox.intercept = (call) => {
    if (call.name === 'GET liveChat/messages') world.pass(MINUTE);
    return call === world.callsTo('GET liveChat/messages')[1] ? PASSING_FAULTS.reset : undefined;
  };
  expect(await follow()).toMatchObject({
    status: 'done',
    messages: new Set(video.live.messages.map(({ id }) => id)).size,
  });
  await workflow.result();
  const { events } = await workflow.fetchHistory();
  expect(events.flatMap((event) => event.activityTaskStartedEventAttributes?.attempt ?? [])).toEqual([2]);
});

test('a chat that YouTube refuses is a failed workflow, and leaves a gap', async () => {
  const { world, workflow, follow } = await recording();
  world.sandbox.intercept = () => refuse(403, 'forbidden');
  expect(await follow()).toMatchObject({ status: 'failed', gaps: 1, error: expect.stringContaining('forbidden') });
  expect((await workflow.result().catch((error) => error)).cause.cause.message).toBe('YouTube refused (forbidden)');
});
