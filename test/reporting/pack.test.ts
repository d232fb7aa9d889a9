import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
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
