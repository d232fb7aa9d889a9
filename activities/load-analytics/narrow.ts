// What to ask instead of a query that Google does not answer: half of it, or the same without a metric.

import { addDays, daysIn, earlier } from '../../common/time.ts';
import type { Column } from '../../schema/analytics.ts';
import { isUnsupported, mayBeTooLarge, metricsOf, type Query } from '../../youtube/analytics.ts';
import { REPORTS } from '../../youtube/analytics-reports.ts';
import type { YouTubeError } from '../../youtube/errors.ts';
import type { Reading } from '../paging/reader.ts';
import { ask } from './reply.ts';

export interface Stepped extends Query {
  /** The most days that one call may cover. It is set when a longer one has failed. */
  stepDays?: number | undefined;
}

/** The part of a query that its next call covers. */
export const nextStepOf = <Asked extends Stepped>(query: Asked): Asked =>
  query.stepDays ? { ...query, until: earlier(query.until, addDays(query.from, query.stepDays - 1)) } : query;

/** Two queries with half of the videos each, or else one that goes in steps of half the days. None if it is that small already. */
export function halvesOf<Asked extends Stepped>(query: Asked): Asked[] {
  const { report, videoIds = [] } = query;
  const middle = Math.ceil(videoIds.length / 2);
  if (videoIds.length > 1)
    return [videoIds.slice(0, middle), videoIds.slice(middle)].map((some) => ({ ...query, videoIds: some }));
  const { series } = REPORTS[report];
  const days = daysIn(nextStepOf(query));
  return series && days > (series === 'month' ? 31 : 1) ? [{ ...query, stepDays: Math.ceil(days / 2) }] : [];
}

/** The least that can be asked of a query: one day, and one video if it has any. */
function leastOf(query: Query, day: string, place: 0 | -1): Query {
  const videoIds = query.videoIds && [query.videoIds.at(place) ?? ''];
  return { ...query, videoIds, ...(REPORTS[query.report].series && { from: day, until: day }) };
}

const isAnswered = (reading: Reading, query: Query, isRefusal: (error: unknown) => boolean, canShrink = false) =>
  ask(reading, query, canShrink).then(
    () => true,
    (error) => (isRefusal(error) ? false : Promise.reject(error)),
  );

export const mayBeNarrowed = (error: unknown): error is YouTubeError => isUnsupported(error) || mayBeTooLarge(error);

/** If Google fails even the least of a query, halving it would only multiply the failures. One video or day may be at fault, so two are tried. */
export const isAnsweredInPart = async (reading: Reading, query: Query): Promise<boolean> =>
  (await isAnswered(reading, leastOf(query, query.until, 0), mayBeNarrowed, true)) ||
  (await isAnswered(reading, leastOf(query, query.from, -1), mayBeNarrowed, true));

/** The metrics that Google refuses, found by adding one at a time. None if it refuses the first, which the report needs. */
export async function refusedMetrics(reading: Reading, query: Query): Promise<Column[]> {
  const metrics = metricsOf(query);
  const refused: Column[] = [];
  for (const [place, metric] of metrics.length > 1 ? metrics.entries() : []) {
    const without = [...(query.without ?? []), ...refused, ...metrics.slice(place + 1)];
    if (await isAnswered(reading, { ...leastOf(query, query.until, 0), without }, isUnsupported)) continue;
    if (place === 0) return [];
    refused.push(metric);
  }
  return refused;
}
