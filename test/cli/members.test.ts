import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY } from '../../common/time.ts';
import { parseMembers } from '../../inputs/members/index.ts';
import { importMembers } from '../../owner/members/import.ts';
import { forgetAuthor } from '../../warehouse/forget.ts';
import { exportOf, idOf } from '../support/members-export.ts';
import { everything } from '../support/mirror.ts';
import { openWorld, START } from '../support/world.ts';

const daysAgo = (days) => START - days * DAY;
const PEOPLE = [...'abcdefghi'].map((name, index) => ({
  name,
  level: index < 6 ? 'Fan' : 'Patron',
  since: daysAgo(400 - 30 * index),
}));
const [A, B, C, D] = PEOPLE;
const changed = (...people) => [...PEOPLE.filter(({ name }) => !people.some((each) => each.name === name)), ...people];

async function membersWorld(options) {
  const world = await openWorld({ channels: [{ videos: 1, threads: 0, members: 8 }], ...options });
  await world.register();
  return Object.assign(world, {
    /** Imports what Studio would have exported that many days before the start. */
    async load(people, days, more) {
      const members = parseMembers(exportOf(people, daysAgo(days)));
      const result = await importMembers(world.db, {
        channelId: world.channel.id,
        members,
        asOf: new Date(daysAgo(days)),
        now: world.context.now(),
        ...more,
      });
      const names = (changes) =>
        changes
          .map(({ member_name }) => member_name)
          .sort()
          .join('');
      return [result.joined, result.left, result.changed_level].map(names);
    },
    levels: () => world.column("select level_name || ' ' || members from reporting.members_by_level order by 1"),
    changes: () =>
      world.value(
        "select concat_ws(' ', sum(joins), coalesce(sum(departures), 0), coalesce(sum(level_changes), 0)) from reporting.member_changes",
      ),
    stored: () => everything(world, ['youtube']),
    /** The sandbox's members, as Studio has them. */
    people: () =>
      world.channel.members
        .filter(({ isHidden }) => !isHidden)
        .map(({ person, level, since }) => ({
          name: person?.name ?? '',
          id: person?.id ?? null,
          level: level.name,
          since: Math.floor(since),
        })),
  });
}

test('a second export shows who joined, left, changed level and came back', async () => {
  const world = await membersWorld();
  await world.load(PEOPLE, 90);
  expect(await world.levels()).toEqual(['Fan 6', 'Patron 3']);
  const later = changed(
    { ...B, level: 'Patron', event: 'Upgraded', eventAt: daysAgo(70) },
    { ...C, event: 'Re-joined', eventAt: daysAgo(62), awayMs: 3 * DAY },
    { ...D, event: 'Wieder beigetreten', eventAt: daysAgo(61), awayMs: 20 * DAY },
    { name: 'z', since: daysAgo(80) },
  );
  expect(await world.load(later.slice(1), 60)).toEqual(['cdz', 'acd', 'b']);
  expect(
    await world.load([...later.slice(1), { ...A, event: 'Re-joined', eventAt: daysAgo(40), awayMs: 30 * DAY }], 30),
  ).toEqual(['a', '', '']);
  expect([await world.levels(), await world.changes()]).toEqual([['Fan 6', 'Patron 4'], '13 3 1']);
  expect(
    await world.rows(
      "select member_since, left_at, total_months from youtube.members where member_name = 'a' order by 1",
    ),
  ).toEqual([
    { member_since: new Date(A.since), left_at: new Date(daysAgo(60)), total_months: 10 },
    { member_since: new Date(daysAgo(40)), left_at: null, total_months: 11 },
  ]);
  expect(await world.count('reporting.member_retention')).toBeGreaterThan(0);
});

test('the time of an upgrade is not taken for the time of joining', async () => {
  const world = await membersWorld();
  await world.load([{ ...A, event: 'Subió de nivel', eventAt: daysAgo(20) }], 10);
  const [{ member_since, level_since }] = await world.rows('select member_since, level_since from youtube.members');
  expect([Math.round((member_since - A.since) / DAY) + 0, level_since]).toEqual([
    expect.closeTo(0),
    new Date(daysAgo(20)),
  ]);
});

test('a renamed level is the same level, and members without a link are told apart', async () => {
  const world = await membersWorld();
  const people = [
    ...PEOPLE,
    { name: '', id: null, since: daysAgo(99) },
    { name: '', id: null, since: daysAgo(99) },
    { name: 'y', id: null, since: daysAgo(98) },
  ];
  await world.load(people, 20);
  expect(
    await world.load(
      people.map((each) => (each.level === 'Patron' ? { ...each, level: 'Pillar' } : each)),
      10,
    ),
  ).toEqual(['', '', '']);
  expect([await world.levels(), await world.changes()]).toEqual([['Fan 9', 'Pillar 3'], '12 0 0']);
});

test('the same export changes nothing, and one that is older or lacks many is refused', async () => {
  const world = await membersWorld();
  await world.load(PEOPLE, 60);
  await world.load(PEOPLE.slice(1), 30);
  const before = await world.stored();
  const undated = { asOf: undefined };
  for (const more of [{}, undated])
    expect(await world.load(PEOPLE.slice(1).toReversed(), 30, more)).toEqual(['', '', '']);
  for (const [people, days, more, cause] of [
    [PEOPLE, 60, undated, /older.*it was imported as of 2026-04-11/],
    [PEOPLE, 45, {}, /older.*known as of 2026-05-11/],
    [PEOPLE, 45, undated, /older.*fewer months/],
    [[...PEOPLE, { name: 'z', since: daysAgo(5) }], 0, { asOf: new Date(daysAgo(20)) }, /an event on 2026-06-05/],
    [PEOPLE.slice(0, 5), 10, {}, /lacks 4 of the 8 members, so it seems cut short/],
  ])
    await expect(world.load(people, days, more)).rejects.toThrow(cause);
  expect(await world.load(PEOPLE.slice(2), 10, { dryRun: true })).toEqual(['', 'b', '']);
  expect(await world.stored()).toBe(before);
  expect(await world.load(PEOPLE.slice(1, 5), 10, { force: true })).toEqual(['', 'fghi', '']);
});

test.each(['file', 'api'])('levels and members never double, when the %s comes first', async (first) => {
  const world = await membersWorld({ owner: true });
  const { channel } = world;
  channel.members[0].person = undefined;
  // The export can only estimate when this one joined.
  const exported = () =>
    world
      .people()
      .map((each, index) =>
        index === 1 ? { ...each, since: each.since - 9 * DAY, event: 'Upgraded', eventAt: daysAgo(1) } : each,
      );
  const steps = {
    file: () => world.load(exported(), (START - world.now()) / DAY),
    api: () => world.sync({ only: ['members'] }),
  };
  for (const name of first === 'file' ? ['file', 'api', 'file', 'api'] : ['api', 'file', 'api', 'file']) {
    world.pass(DAY);
    await steps[name]();
    expect([await world.count('youtube.members'), await world.changes()]).toEqual([8, '8 0 0']);
  }
  expect(await world.column('select level_id from youtube.membership_levels order by 1')).toEqual(
    channel.levels.map(({ id }) => id).sort(),
  );
  expect(await world.levels()).toEqual(
    channel.levels
      .map((level) => `${level.name} ${channel.members.filter((each) => each.level === level).length}`)
      .sort(),
  );
  expect(
    await world.value('select member_since from youtube.members where member_channel_id = $1', [
      channel.members[1].person.id,
    ]),
  ).toEqual(new Date(channel.members[1].since));
  await expect(world.load(exported(), 0.5)).rejects.toThrow(/older/);
});

test('retention leaves what was imported, and a forgotten person is not imported again', async () => {
  const world = await membersWorld();
  await world.load(PEOPLE, 90);
  await world.load(PEOPLE.slice(1), 60);
  await world.rows('update pipeline.channels set grant_ended_at = now()');
  expect(await world.purge()).toEqual([]);
  await forgetAuthor(world.db, idOf('b'), world.context.now(), true);
  expect(await world.load(PEOPLE.slice(1), 30)).toEqual(['', '', '']);
  expect(await world.stored()).not.toContain(idOf('b'));
});

test('the command needs no credentials, names the changes safely, and refuses with 2', async () => {
  const world = await membersWorld();
  const run = (people, days, ...args) => {
    writeFileSync(join(world.folder, 'members.csv'), exportOf(people, daysAgo(days)));
    return world.run(['members', 'import', 'members.csv', '--channel', world.channel.handle, ...args], {
      YOUTUBE_API_KEY: '',
    });
  };
  expect((await run(PEOPLE, 40, '--as-of', '2026-05-01')).stdout).toContain('has 9 members as of 2026-05-0');
  const later = changed(
    { ...B, level: 'Patron', event: 'Upgraded', eventAt: daysAgo(25) },
    { name: '\u001b[2Jz', since: daysAgo(30) },
  ).slice(1);
  expect((await run(later, 20, '--as-of', '2026-05-21')).stdout).toContain(
    'Joined: 1\n  ␛[2Jz (Fan)\nLeft: 1\n  a (Fan)\nChanged level: 1\n  b (Fan to Patron)\n',
  );
  expect(await run(PEOPLE, 50)).toMatchObject({ code: 2, stderr: expect.stringContaining('Nothing was imported') });
  expect((await world.run(['status'])).stdout).toContain('Members were imported from an export of 2026-05-2');
});

test("Studio's own file mends months that an earlier release believed", async () => {
  const world = await membersWorld();
  await world.load(PEOPLE, 10);
  const right = await world.rows('select spell_id, exact_months, member_since from youtube.members order by 1');
  await world.rows(
    "update youtube.members set exact_months = 163.548, total_months = 163, member_since = '2013-01-01'",
  );
  await world.rows("update pipeline.member_imports set digest = 'of the changed file'");
  expect(await world.load(PEOPLE, 10, { asOf: undefined })).toEqual(['', '', '']);
  expect(await world.rows('select spell_id, exact_months, member_since from youtube.members order by 1')).toEqual(
    right,
  );
});
