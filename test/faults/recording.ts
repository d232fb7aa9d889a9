import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { MINUTE } from '../../common/time.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';

/** A busy chat on another channel, whose recording shares the servers, the budget and the blows with the sync. */
export function beginRecording(world, run) {
  const { id, live } = addLiveStream(world.sandbox.channels[1], Date.now(), 5 * MINUTE, 4000);
  world.sandbox.quirks.pollingIntervalMs = 500;
  const codes = [];
  const isRunning = () => run.capture?.child.exitCode === null && !run.capture.child.signalCode;

  /** Runs the command again after a kill or a pause, as an operator would. */
  async function resume() {
    if (isRunning()) return;
    if (run.capture) {
      const { code, stderr } = await run.capture.ended;
      expect([75, null], stderr).toContain(code);
      expect(codes.push(code)).toBeLessThan(12);
    }
    run.capture = world.start(['live', 'capture', id, '--interval', '1']);
  }

  return {
    resume,
    async end() {
      const polls = () => world.callsTo('GET liveChat/messages').length;
      const before = polls();
      // A command that was still starting when a worker recorded the end would rightly find no open chat.
      const isFollowing = () => isRunning() && /: [\d,]+ messages?$/m.test(run.capture.said.stderr);
      while (polls() < before + 2 || !isFollowing()) await Promise.all([resume(), sleep(200)]);
      live.endsAt = Date.now();
      live.messages = live.messages.filter(({ at }) => at <= live.endsAt);
      while ((await run.capture.ended).code !== 0) await resume();
    },
    /** From the first message that was stored, each is either stored or inside a gap. */
    async check() {
      const stored = new Set(await world.column('select message_id from youtube.live_chat_messages'));
      const gaps = await world.rows("select * from pipeline.gaps where resource = 'live_chat'");
      const isInGap = ({ at }) => gaps.some((gap) => at >= gap.missed_from && at <= gap.missed_until);
      // An open poll comes with every page, however old it is.
      const first = live.messages.findIndex((message) => message.type === 'textMessageEvent' && stored.has(message.id));
      const due = live.messages.slice(first);
      expect(stored.has(live.messages.at(-1).id)).toBe(true);
      expect(due.filter((message) => !stored.has(message.id) && !isInGap(message))).toEqual([]);
      if (world.sandbox.quirks.tokenEpoch === 0) expect(due.filter((message) => !stored.has(message.id))).toEqual([]);
    },
  };
}
