import { addDays } from '../../common/time.ts';
import { REVENUE_SCOPES } from '../../sandbox/sandbox.ts';
import { dayOf } from '../../sandbox/watching.ts';
import { everything } from './mirror.ts';
import { openWorld } from './world.ts';

const QUERY = 'GET v2/reports';

/** An owner's channel, with what tests of its analytics need. */
export async function ownerWorld({ videos = 6, owner = REVENUE_SCOPES, ...options } = {}) {
  const world = await openWorld({ channels: [{ videos, threads: 0, playlists: 0 }], owner, ...options });
  return Object.assign(world, {
    /** A sync, with the queries that it made and their number. */
    async load(request) {
      const run = await world.sync({ only: ['channel', 'videos', 'analytics'], ...request });
      const asked = run.calls.filter(({ name }) => name === QUERY).map(({ params }) => Object.fromEntries(params));
      return { ...run, asked, queries: asked.length };
    },
    /** Meets the queries whose parameters match with a fault. */
    spoil(pattern, fault) {
      world.sandbox.intercept = ({ name, params }) =>
        name === QUERY && pattern.test(decodeURIComponent(params.toString())) ? fault : undefined;
    },
    /** Meets the queries whose parameters pass a test with a fault. */
    spoilIf(isSpoilt, fault) {
      world.sandbox.intercept = ({ name, params }) =>
        name === QUERY && isSpoilt(Object.fromEntries(params)) ? fault : undefined;
    },
    mend: () => world.spoil(/^$/),
    daysAgo: (days) => addDays(dayOf(world.now()), -days),
    notice: () => world.value("select notice from reporting.freshness where resource = 'analytics'"),
    figures: () => everything(world, ['analytics']),
    /** Without loaded_at, which is the last column, and is new in a row that has been mended. */
    bareFigures: async () => (await everything(world, ['analytics'])).replace(/,"\d{4}-[^"]+"\)$/gm, ')'),
  });
}
