import { expect, test } from 'vitest';
import { expectMirror } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

test('--no-wait gives the id of a run that a worker then does', async () => {
  const world = await openWorld({ channels: [{ videos: 3, threads: 20 }], realTime: true });
  const statusOf = ({ channels }) =>
    world.value('select status from reporting.runs where run_id = $1', [channels[0].run_id]);
  const { stdout, stderr } = await world.run(['sync', world.channel.id, '--no-wait', '--json']);
  expect([stderr, await world.count('youtube.videos')]).toEqual([expect.stringContaining('No worker is running'), 0]);

  world.start(['worker']);
  await expect.poll(() => statusOf(JSON.parse(stdout))).toBe('done');
  await expectMirror(world, world.channel);
  const second = await world.json(['backfill', '--no-wait']);
  expect(second).toMatchObject({ is_worker_running: true, channels: [{ run_id: '2' }] });
  await expect.poll(() => statusOf(second)).toBe('done');
  const { round_id } = (await world.json(['sync', '--changed', '--no-wait'])).look_out;
  await expect
    .poll(() => world.value('select status from pipeline.rounds where round_id = $1', [round_id]))
    .toBe('done');
});

test('with --json, wrong usage is JSON too', async () => {
  const world = await openWorld({ channels: [], embedded: true });
  for (const [words, cause] of [
    ['sync --nonsense --json', "unknown option '--nonsense'"],
    ['--json sync --only nothing', '"nothing" is not one of'],
    ['synk --json', 'Did you mean sync?'],
    ['--json export x', "required option '--out <file>'"],
    ['--json forget', 'Name a command'],
    ['--json alerts add --format https://hooks.invalid/secret', "argument '…' is invalid"],
  ]) {
    const { code, stdout } = await world.run(words.split(' '));
    expect([code, JSON.parse(stdout)], words).toEqual([2, { error: expect.stringContaining(cause) }]);
  }
  expect((await world.run(['migrate', '--', '--json'])).stdout).toBe('');
});
