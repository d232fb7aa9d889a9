// Each view, after irregular syncs of a living channel, against a calculation that uses neither it nor its tables.

import { afterAll, beforeAll, expect, test } from 'vitest';
import { livedWorld } from '../support/irregular-syncs.ts';
import * as community from './truth/community.ts';
import * as owner from './truth/owner.ts';
import * as counts from './truth/public.ts';

const TRUTHS = { ...counts, ...community, ...owner };
/** These describe the pipeline or YouTube, and no channel's figures. */
const TESTED_ELSEWHERE = ['freshness', 'open_gaps', 'problems', 'view_redefinitions'];

let world;
let close;
beforeAll(async () => {
  world = await livedWorld((cleanup) => {
    close = cleanup;
  });
});
afterAll(() => close());

/** A sync takes a moment, so a figure that depends on its time may be out by a little. */
const INEXACT = /gained_\d|per_day$|^views_(at|day)_/;

function agrees(name, found, wanted) {
  if (typeof found !== 'number' || typeof wanted !== 'number') return found === wanted;
  return (
    Math.abs(found - wanted) <=
    (INEXACT.test(name) ? 1.5 + Math.abs(wanted) / 200 : 1e-3 * Math.min(1, Math.abs(wanted)) + 1e-9)
  );
}

test.each(Object.keys(TRUTHS))('%s', async (view) => {
  const { from = `reporting.${view}` } = TRUTHS[view];
  const wanted = TRUTHS[view](world);
  const extra = await world.column(`select to_json(t) from (select * from ${from}) as t`);
  const missing = wanted.filter((row) => {
    const index = extra.findIndex((found) => Object.keys(row).every((name) => agrees(name, found[name], row[name])));
    return index < 0 || !extra.splice(index, 1);
  });
  expect({ missing: missing.slice(0, 3), extra: extra.slice(0, 3) }).toEqual({ missing: [], extra: [] });
  const neverKnown = Object.keys(wanted[0]).filter((name) => wanted.every((row) => row[name] === null));
  expect(neverKnown).toEqual([]);
});

test('no view is left out', async () => {
  const views = await world.column("select viewname::text from pg_views where schemaname = 'reporting'");
  expect(views.sort()).toEqual([...Object.keys(TRUTHS), ...TESTED_ELSEWHERE].sort());
});

test("no answer depends on the reader's own time zone", async () => {
  const client = await world.session.pool.connect();
  const answersIn = async (zone) => {
    await client.query(`set timezone = '${zone}'`);
    const answers = [];
    for (const view of Object.keys(TRUTHS)) {
      const { rows } = await client.query(`table reporting.${view}`);
      answers.push(rows.map((row) => JSON.stringify(row)).sort());
    }
    return answers;
  };
  expect(await answersIn('Pacific/Kiritimati')).toEqual(await answersIn('America/Santiago'));
  client.release(true);
});
