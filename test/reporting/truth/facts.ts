// What YouTube has told an owner, from the sandbox's viewing and from the files that it has published.

import { parse } from 'csv-parse/sync';
import { sumOf } from '../../../common/lists.ts';
import { addDays } from '../../../common/time.ts';
import { contentTypeOf, dayOf } from '../../../sandbox/watching.ts';
import { factsOf } from '../../support/mirror.ts';
import { total } from './sums.ts';

export const linesOf = ({ channel }, type) =>
  channel.reports
    .filter(({ typeId }) => typeId.startsWith(type))
    .flatMap(({ day, csv }) => parse([...csv()].join(''), { columns: true }).map((line) => ({ ...line, day })));

/** The lines of the days that the Analytics API has yet to give. */
export const latestLinesOf = (world, type) =>
  linesOf(world, type).filter(({ day }) => day > addDays(dayOf(world.now()), -3));

/** Each video's day as the Analytics API tells it, or a file until then. */
export const bestFactsOf = (world) => [
  ...factsOf(world).map((fact) => ({
    ...fact,
    watch_time_minutes: fact.estimatedMinutesWatched,
    subscribers_gained: fact.subscribersGained,
    subscribers_lost: fact.subscribersLost,
  })),
  ...latestLinesOf(world, 'channel_basic'),
];

/** Revenue comes a day after the other figures, and a video's wait for it. */
export const paidOf = (world) => factsOf(world).filter(({ day }) => day <= addDays(dayOf(world.now()), -4));

export const rpmOf = (facts) =>
  total(facts, 'mills') /
  sumOf(facts, (fact) => (contentTypeOf(fact.video) === 'shorts' ? fact.engagedViews : fact.views));
