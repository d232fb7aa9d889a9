import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { addDays } from '../../common/time.ts';
import { withOldDaysByMonth } from '../../report/gather/old-days.ts';
import { pack } from '../../report/pack.ts';
import { Random } from '../../sandbox/random.ts';

const unpacked = (text) => JSON.parse(gunzipSync(Buffer.from(text, 'base64')));

test('comments give way to the size of the file, those of old and little seen videos first, and no video does', () => {
  const random = new Random(1);
  const comments = () => Array.from({ length: 5 }, () => ({ text: random.id(200) }));
  const videos = Array.from({ length: 500 }, (_, age) => ({
    views: age === 400 ? 1e6 : 1000 - age,
    mostLiked: comments(),
    unanswered: comments(),
  }));
  const report = { channels: [{ videos }] };
  expect(unpacked(pack(report))).toEqual(report);

  const packed = pack(report, { characters: 400_000, videos: 500 });
  const kept = unpacked(packed).channels[0].videos.map(({ mostLiked }) => mostLiked.length);
  expect([packed.length <= 400_000, packed.length > 360_000]).toEqual([true, true]);
  expect([kept.length, kept[0], kept[400], kept[499]]).toEqual([500, 5, 5, 1]);
  expect(unpacked(pack(report, { characters: 10, videos: 500 })).channels[0].videos).toHaveLength(500);
});

test('once their comments are gone, the oldest videos lose their curves, before a leading video loses anything', () => {
  const random = new Random(2);
  const videos = Array.from({ length: 500 }, (_, age) => ({
    views: age === 450 ? 1e6 : 1000 - age,
    retention: Array.from({ length: 100 }, () => random.below(1e6)),
    mostLiked: [{ text: random.id(200) }],
    unanswered: [],
  }));
  const kept = unpacked(pack({ channels: [{ videos }] }, { characters: 150_000, videos: 500 })).channels[0].videos;
  const detailOf = (age) => [kept[age].mostLiked.length, kept[age].retention.length, kept[age].lostCurves ?? false];
  expect([0, 450, 150, 449].map(detailOf)).toEqual([
    [1, 100, false],
    [1, 100, false],
    [0, 100, false],
    [0, 0, true],
  ]);
});

test('splits of more than two years ago are kept by month, and the opening period stays apart', () => {
  const days = Array.from({ length: 62 }, (_, place) => addDays('2023-12-01', place));
  const traffic = [...days, '2026-01-01'].map((day) => ({ day, label: 'Search', views: 1 }));
  const channel = { lastDay: '2026-06-10', traffic, devices: [], places: [], subscribed: [], adTypes: [] };
  const kept = withOldDaysByMonth(channel, { from: '2024-01-10', until: '2024-01-12' }).traffic;
  expect(kept.map(({ day, until, views }) => [day, until, views])).toEqual([
    ['2023-12-01', '2023-12-31', 31],
    ['2024-01-01', '2024-01-09', 9],
    ['2024-01-10', '2024-01-12', 3],
    ['2024-01-13', '2024-01-31', 19],
    ['2026-01-01', undefined, 1],
  ]);
});
