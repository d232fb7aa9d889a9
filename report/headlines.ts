// A channel's totals for a period. A day whose figure is not known is never counted as 0: each total says which days it covers.

import { sumOf } from '../common/lists.ts';
import { daysIn } from '../common/time.ts';
import { holds, isSame, overlapOf, POSSIBLE, type Range, spanOf, yardsticksFor } from './calendar.ts';
import { tidy } from './earned.ts';
import { daySpan, dollars, hours, type Show, signed, whole } from './figures.ts';
import type { Channel, Figure } from './model.ts';

export interface Total {
  value: number;
  /** From its first known day to its last, and how many of those days are known. */
  span: Range;
  days: number;
}

export interface Yardstick {
  period: Range;
  total: Total | undefined;
  /** The change since then, such as 0.1 for a tenth more. It is null unless every day of both is known. */
  growth: Figure;
}

export interface Headline {
  key: 'views' | 'minutes' | 'subscribers' | 'revenue' | 'uploads';
  name: string;
  show: Show;
  remark?: string;
  period: Range;
  now: Total | undefined;
  /** The period before, and the same period a year ago. */
  yardsticks: Yardstick[];
}

type Measure = (range: Range) => Total | undefined;
type Kind = Pick<Headline, 'key' | 'name' | 'show' | 'remark'> & { measure: Measure };

const summing =
  <Row extends { day: string }>(rows: Row[], figureOf: (row: Row) => Figure): Measure =>
  (range) => {
    const known = rows.filter((row) => holds(range, row.day) && figureOf(row) !== null);
    const span = spanOf(known);
    return span && { value: tidy(sumOf(known, (row) => figureOf(row) ?? 0)), span, days: known.length };
  };

type OwnersDay = Channel['watching'][number];

/** Subscribers gained less those lost. If the losses of any of the days are not known, it is the gains alone, and says so. */
export function subscribersIn(watching: OwnersDay[], range: Range) {
  const lacksLosses = watching.some(({ day, gained, lost }) => holds(range, day) && gained !== null && lost === null);
  const net = ({ gained, lost }: OwnersDay) => (gained === null || lost === null ? null : gained - lost);
  return lacksLosses
    ? {
        name: 'Subscribers gained',
        remark: 'Gains only, since those lost are not known.',
        figureOf: (day: OwnersDay) => day.gained,
      }
    : { name: 'New subscribers', remark: '', figureOf: net };
}

function ownersKinds({ watching }: Channel, period: Range): Kind[] {
  const { figureOf, ...subscribers } = subscribersIn(watching, period);
  const kinds: Kind[] = [
    { key: 'views', name: 'Views', show: whole, measure: summing(watching, ({ views }) => views) },
    { key: 'minutes', name: 'Hours watched', show: hours, measure: summing(watching, ({ minutes }) => minutes) },
    { key: 'subscribers', ...subscribers, show: signed, measure: summing(watching, figureOf) },
    { key: 'revenue', name: 'Revenue', show: dollars, measure: summing(watching, ({ revenue }) => revenue) },
  ];
  return kinds.filter(({ measure }) => measure(POSSIBLE));
}

function publicKinds({ counts }: Channel): Kind[] {
  const kinds: Kind[] = [
    { key: 'views', name: 'Views gained', show: whole, measure: summing(counts, (day) => day.viewsGained) },
    {
      key: 'subscribers',
      name: 'New subscribers',
      show: signed,
      remark: 'From counts that YouTube rounds.',
      measure: summing(counts, (day) => day.subscribersGained),
    },
  ];
  return kinds.filter(({ key, measure }) => key === 'views' || measure(POSSIBLE));
}

function uploadsKind({ videos, lastDay }: Channel): Kind {
  const measure: Measure = (range) => {
    const span = overlapOf(range, { from: POSSIBLE.from, until: lastDay });
    const published = videos.filter(({ day, unwatchable }) => !unwatchable && holds(range, day));
    return span && { value: published.length, span, days: daysIn(span) };
  };
  return { key: 'uploads', name: 'Videos published', show: whole, measure };
}

export function headlinesOf(channel: Channel, period: Range): Headline[] {
  const kinds = channel.watching.length > 0 ? ownersKinds(channel, period) : publicKinds(channel);
  return [...kinds, uploadsKind(channel)].map(({ measure, ...kind }) => {
    const now = measure(period);
    const yardsticks = (now ? yardsticksFor(period, now.span) : [])
      .filter(({ until }) => until >= POSSIBLE.from)
      .map((earlier): Yardstick => {
        const total = measure(earlier);
        const isWhole = now && total && now.days === daysIn(now.span) && total.days === daysIn(earlier);
        // A share of a loss, or of nothing, means nothing.
        const growth = isWhole && total.value > 0 && now.value >= 0 ? now.value / total.value - 1 : null;
        return { period: earlier, total, growth };
      });
    return { ...kind, period, now, yardsticks };
  });
}

/** Which of the period's days a headline covers, unless that is all of them. */
export function coverageOf({ period, now }: Headline): string {
  if (!now) return 'No figures for these days.';
  const { span, days } = now;
  if (days < daysIn(span)) return `Covers ${days} of the days of ${daySpan(span.from, span.until)}.`;
  return isSame(span, period) ? '' : `Covers ${daySpan(span.from, span.until)}.`;
}
