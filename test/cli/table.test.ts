import { expect, test } from 'vitest';
import { openWorld } from '../support/world.ts';

// The flag makes Node behave as its versions 21 to 22.11 do.
test.each(['', '--no-experimental-require-module'])(
  'wide text lines up in a table, with NODE_OPTIONS "%s"',
  async (NODE_OPTIONS) => {
    const world = await openWorld({ channels: [], env: { NODE_OPTIONS } });
    const { stdout } = await world.run(['query', "values ('日本語💧', 'x'), ('e\u0301', 'y'), ('abcdefgh', 'z')"]);
    expect(stdout.split('\n').slice(1, 5)).toEqual([
      '────────  ───────',
      '日本語💧  x',
      'e\u0301         y',
      'abcdefgh  z',
    ]);
  },
);
