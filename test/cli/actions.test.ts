import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HOUR } from '../../common/time.ts';
import { writableChannel } from '../../owner/writes/action.ts';
import { setWatermark } from '../../owner/writes/watermark.ts';
import { PASSING_FAULTS, refuse } from '../../sandbox/faults.ts';
import { addLiveStream } from '../../sandbox/live-stream.ts';
import { CLIENT, SCOPE_PREFIX } from '../../sandbox/sandbox.ts';
import { saveGrant } from '../../warehouse/credentials/grants.ts';
import { everything } from '../support/mirror.ts';
import { openWorld } from '../support/world.ts';

const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

async function writingWorld(owner = ['youtube']) {
  const world = await openWorld({ channels: [{ videos: 1, threads: 0 }], realTime: true, owner });
  writeFileSync(join(world.folder, 'mark.png'), PIXEL);
  return Object.assign(world, {
    audit: () => world.column("select method || ' ' || outcome from pipeline.actions order by action_id"),
  });
}

test('a watermark is set and unset only when agreed to, is charged, and is audited', async () => {
  const world = await writingWorld();
  const set = ['watermark', 'set', 'mark.png', '--from-end', '--offset', '15s', '--duration', '10s'];
  expect(await world.json([...set, '--dry-run'])).toMatchObject({ done: false, units: 50 });
  expect([(await world.run(set)).code, world.channel.watermark, await world.audit()]).toEqual([2, undefined, []]);
  await world.json([...set, '--yes']);
  expect(world.channel.watermark).toEqual({
    image: PIXEL,
    settings: { timing: { type: 'offsetFromEnd', offsetMs: '15000', durationMs: '10000' } },
  });
  await world.json(['watermark', 'unset', '--yes']);
  expect([world.channel.watermark, await world.audit()]).toEqual([
    undefined,
    ['watermarks.set done', 'watermarks.unset done'],
  ]);
  expect(await world.value('select sum(units)::int from pipeline.quota_ledger')).toBe(101);
});

test('an image and its timing are checked before anything is spent', async () => {
  const { folder } = await openWorld({ channels: [], embedded: true });
  const check = (bytes, options) => {
    writeFileSync(join(folder, 'image.png'), bytes);
    return setWatermark({ image: join(folder, 'image.png'), offset: '0s', ...options });
  };
  await expect(check('GIF89a\u0001\0\u0001\0\0\0\0')).rejects.toThrow('not a JPEG or PNG');
  await expect(check(PIXEL.subarray(0, 40))).rejects.toThrow('cut off');
  await expect(check(Buffer.concat([PIXEL, Buffer.alloc(10 * 2 ** 20)]))).rejects.toThrow('limit of 10 MB');
  await expect(check(PIXEL, { offset: '15' })).rejects.toThrow('with its unit');
  await expect(check(PIXEL, { fromEnd: true })).rejects.toThrow('never show');
});

test('a scope that was granted for reading comments does not allow a write', async () => {
  const world = await writingWorld(false);
  const scopes = ['youtube.readonly', 'youtube.force-ssl'];
  const credential = {
    clientId: CLIENT.id,
    clientSecret: CLIENT.secret,
    refreshToken: world.sandbox.grant(world.channel, scopes),
  };
  await saveGrant(
    world.db,
    world.session.vault,
    { channelId: world.channel.id, credential, scopes: scopes.map((scope) => SCOPE_PREFIX + scope) },
    new Date(),
  );
  await expect(writableChannel(world.context, undefined)).rejects.toThrow('--features write');
});

test('a refusal is explained, and a write whose outcome is unknown is not repeated', async () => {
  const world = await writingWorld();
  const faults = [refuse(400, 'imageTooWide'), PASSING_FAULTS.reset];
  world.sandbox.intercept = ({ name }) => (name.includes('watermarks') ? faults.shift() : undefined);
  const set = () => world.run(['watermark', 'set', 'mark.png', '--yes']);
  expect(await set()).toMatchObject({ code: 1, stderr: expect.stringContaining('Scale it down') });
  expect(await set()).toMatchObject({ code: 1, stderr: expect.stringContaining('may or may not') });
  expect([await world.audit(), world.channel.watermark]).toEqual([
    ['watermarks.set failed', 'watermarks.set started'],
    undefined,
  ]);
});

test("updating a stream's title keeps its description, and shows its key nowhere", async () => {
  const world = await writingWorld();
  const [stream] = world.channel.streams;
  const { stdout, stderr } = await world.run(['stream', 'update', '--title', 'Yard camera', '--yes', '--', stream.id]);
  expect(stream).toMatchObject({ title: 'Yard camera', description: 'The bench view.' });
  expect(await world.column('select title from youtube.live_streams')).toEqual(['Yard camera']);
  expect(stdout + stderr + (await everything(world))).not.toContain(stream.key);
});

test('closing a poll stores its final tally', async () => {
  const world = await writingWorld();
  const { id } = addLiveStream(world.channel, world.now() - HOUR / 2, HOUR, 5);
  expect((await world.run(['poll', 'close', `youtu.be/${id}`, '--yes'])).stdout).toBe(
    'Done.\nLeather: 41\nRubber: 17\n',
  );
  expect(await world.rows('select video_id, poll_status, poll_tallies from youtube.live_chat_messages')).toEqual([
    { video_id: id, poll_status: 'closed', poll_tallies: ['41', '17'] },
  ]);
});
