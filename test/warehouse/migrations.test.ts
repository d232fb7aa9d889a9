import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { sha256 } from '../../common/hash.ts';
import { refuse } from '../../sandbox/faults.ts';
import { Vault } from '../../warehouse/credentials/vault.ts';
import { openWarehouse } from '../../warehouse/database.ts';
import { migrate } from '../../warehouse/migrate.ts';
import { createDatabase } from '../support/database.ts';
import { expectMirror } from '../support/mirror.ts';
import { rewind } from '../support/rewind.ts';
import { openWorld } from '../support/world.ts';

const files = readdirSync('migrations').filter((name) => name.endsWith('.sql'));

async function emptyWarehouse() {
  const warehouse = openWarehouse(await createDatabase(onTestFinished, { isEmpty: true }));
  onTestFinished(warehouse.close);
  return warehouse;
}

test('three runs at once apply each migration once, and a later run none', async () => {
  const { db } = await emptyWarehouse();
  const ran = await Promise.all([migrate(db), migrate(db), migrate(db)]);
  expect(ran.flatMap(({ migrated }) => migrated).map((name) => `${name}.sql`)).toEqual(files);
  expect(await migrate(db)).toEqual({ migrated: [], views: [] });
});

test('a database that is newer than the code is refused', async () => {
  const { db, pool } = await emptyWarehouse();
  await migrate(db);
  await pool.query("insert into pipeline.migrations values ('9999-future', now())");
  await expect(migrate(db)).rejects.toThrow('newer than this Tubewell');
});

test("someone else's schema of the same name is left as it is", async () => {
  const { db, pool } = await emptyWarehouse();
  await pool.query('create schema analytics; create table analytics.theirs as select 1 as kept');
  await expect(migrate(db)).rejects.toThrow("database of Tubewell's own");
  expect((await pool.query("select kept, to_regnamespace('youtube') as ours from analytics.theirs")).rows).toEqual([
    { kept: 1, ours: null },
  ]);
});

test('a released migration never changes: add a new one, and a line for it', () => {
  const lines = files.map((name) => `${sha256(readFileSync(`migrations/${name}`, 'utf8'))}  ${name}\n`);
  expect(lines.join('')).toBe(readFileSync('test/warehouse/released-migrations.sha256', 'utf8'));
});

test('a secret sealed in the first format still opens, and only with its key and in its row', () => {
  const sealed = 'v1.QiRJWjXd0uA-DMLvm3rRLbNQDVr03u-Y0-3NMCfNj-4';
  const vault = (byte) => new Vault(() => Buffer.alloc(32, byte));
  expect([vault(1).open(sealed, 'row'), vault(2).open(sealed, 'row'), vault(1).open(sealed, 'other row')]).toEqual([
    'kept',
    undefined,
    undefined,
  ]);
});

test('gifts, tombstones and refused look-ups that release 0.1.0 stored are taken up', async () => {
  const world = await openWorld({ channels: [{ videos: 60, threads: 0 }] });
  world.sandbox.intercept = ({ name }) => (name === 'GET videos' ? refuse(403, 'forbidden') : undefined);
  await world.sync();
  await rewind(world);
  await world.rows(`
    insert into youtube.live_chat_messages (message_id, video_id, channel_id, published_at, changed_at, type, other_details) values
      ('gift', 'v', 'c', now(), now(), 'giftEvent', '{"giftEventDetails": {"giftMetadata": {"giftName": "Kite", "jewelsAmount": 30}}}'),
      ('stone', 'v', 'c', now(), now(), 'tombstone', null)`);
  await migrate(world.db);
  expect(
    await world.rows(
      'select gift_name, gift_jewels, erased_at is not null as is_erased from youtube.live_chat_messages order by message_id',
    ),
  ).toEqual([
    { gift_name: 'Kite', gift_jewels: 30, is_erased: false },
    { gift_name: null, gift_jewels: null, is_erased: true },
  ]);
  world.sandbox.intercept = () => {};
  await world.sync();
  await expectMirror(world, world.channel);
  expect(await world.count('reporting.open_gaps')).toBe(0);
});
