import { expect, test } from 'vitest';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

test('a kill makes the next sync repeat at most 25 units', async () => {
  const channels = [{ now: Date.now(), videos: 100, threads: 8000 }];
  const world = await openWorld({ channels, realTime: true });
  const killed = world.start(['sync', world.channel.id]);
  world.sandbox.intercept = () => {
    if (world.sandbox.units >= 90) killed.child.kill('SIGKILL');
  };
  expect((await killed.ended).code).toBeNull();
  await world.json(['sync']);
  await expectMirror(world, world.channel);
  expect(world.sandbox.units).toBeLessThanOrEqual((await (await openWorld({ channels })).sync()).charged + 25);
});
