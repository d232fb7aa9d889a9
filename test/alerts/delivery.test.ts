import { expect, test } from 'vitest';
import { alertRound } from '../../runtime/alerts/index.ts';
import { forgetChannel } from '../../warehouse/forget.ts';
import { NO_FAILURE, noteFailure, noteResource } from '../../warehouse/pipeline/resources.ts';
import { saveWebhook } from '../../warehouse/pipeline/webhooks.ts';
import { everything, everythingButErasures } from '../support/mirror.ts';
import { openReceiver, SECRET_PATH } from '../support/receiver.ts';
import { openWorld } from '../support/world.ts';

async function alerting(format = 'json', changeUrl = (url) => url) {
  const world = await openWorld({ channels: [{ videos: 1, threads: 0 }], realTime: true });
  const { db, session, channel } = world;
  await world.register();
  const receiver = await openReceiver();
  await saveWebhook(db, session.vault, new URL(changeUrl(receiver.url)), format);
  const warnings = [];
  const warn = (line) => warnings.push(line);
  return Object.assign(world, {
    receiver,
    warnings,
    round: (more) => alertRound(session, { now: new Date(), isWorker: false, mayBeat: true, warn, ...more }),
    fail: (resource = 'videos') =>
      noteFailure(db, channel.id, { resource, error: 'Broken.', reason: 'YouTubeFailure' }, new Date()),
    mend: (resource = 'videos') => noteResource(db, channel.id, resource, { ...NO_FAILURE, started_at: new Date() }),
  });
}

test('four rounds at once send each alert once', async () => {
  const { receiver, round, fail, mend } = await alerting();
  for (const change of [fail, fail, mend]) {
    await change();
    await Promise.all([round(), round(), round({ isWorker: true }), round({ isWorker: true })]);
  }
  expect([receiver.events(), receiver.tries]).toEqual([['opened failing', 'resolved failing'], 2]);
});

test('alerts that were not taken wait in order, become a problem, and leave the address nowhere', async () => {
  const world = await alerting();
  const { receiver, round } = world;
  receiver.answer = () => [500];
  await world.fail();
  await round();
  await world.mend();
  await round({ isWorker: true });
  expect(receiver.tries, 'a worker pauses after a failure').toBe(1);
  await world.rows("update pipeline.webhooks set failing_since = now() - interval '2 hours'");
  expect(await world.problems()).toEqual(['alerts_failing']);
  expect(`${await everything(world)} ${world.warnings}`).not.toContain(SECRET_PATH);
  receiver.answer = () => [204];
  await round();
  await round();
  expect([receiver.events(), await world.problems()]).toEqual([['opened failing', 'resolved failing'], []]);
});

test('a short Retry-After is waited for, and a long one is kept even by a command', async () => {
  const { receiver, round, fail, mend } = await alerting('discord', (url) =>
    `${url}?thread_id=7`.replace('//', '//bot:p%40ss@'),
  );
  receiver.answer = () => (receiver.tries === 1 ? [429, { 'retry-after': '0.2' }] : [200]);
  await fail();
  await round();
  expect(receiver.taken).toMatchObject([
    { url: `/${SECRET_PATH}?thread_id=7&wait=true`, headers: { authorization: `Basic ${btoa('bot:p@ss')}` } },
  ]);
  receiver.answer = () => [429, { 'retry-after': '600' }];
  await mend();
  await round();
  await round();
  expect(receiver.tries).toBe(3);
});

test.each([
  ['never answers', () => new Promise(() => {}), 'no answer in time'],
  ['redirects', () => [307, { location: '/elsewhere' }], 'redirects are not followed'],
])('a receiver that %s is tried once, and its alert is kept', async (_name, answer, cause) => {
  const world = await alerting();
  world.receiver.answer = answer;
  await world.fail();
  await world.round();
  expect([world.receiver.tries, await world.count('pipeline.alerts')]).toEqual([1, 1]);
  expect(world.warnings).toEqual([expect.stringContaining(cause)]);
});

test('a worker says nothing of one failed poll, and a forgotten channel leaves no alert behind', async () => {
  const world = await alerting();
  world.receiver.answer = () => [500];
  await world.fail('super_chats');
  await world.round({ isWorker: true });
  expect(await world.count('pipeline.alerts')).toBe(0);
  await world.round();
  expect(await world.count('pipeline.alerts')).toBe(1);
  await forgetChannel(world.db, world.channel.id, true);
  expect(await everythingButErasures(world)).not.toContain(world.channel.id);
});

test('a heartbeat is called once for each healthy round', async () => {
  const { receiver, round, fail, mend } = await alerting('heartbeat');
  const beatsAfter = async (change, options) => {
    await change();
    await round(options);
    return receiver.taken.length;
  };
  const nothing = () => {};
  const syncOther = () => mend('sections');
  expect([
    await beatsAfter(nothing),
    await beatsAfter(mend),
    await beatsAfter(nothing),
    await beatsAfter(() => fail().then(syncOther)),
    await beatsAfter(mend, { mayBeat: false }),
    await beatsAfter(syncOther),
  ]).toEqual([0, 1, 1, 1, 1, 2]);
  expect(receiver.taken[0].method).toBe('GET');
});
