// The columns that tables of videos share.

import { during, isSame, overlapOf, type Range, spanOf } from '../../calendar.ts';
import { type Totals, unreadIn } from '../../earned.ts';
import { counted, dollars, fullDay, hours, type Show, signed, whole } from '../../figures.ts';
import type { Channel, Metric, Video } from '../../model.ts';
import { about } from '../parts.tsx';
import { knowing } from '../periods.ts';
import { type Column, words } from '../table.tsx';
import { titleOf, VideoLink, YouTubeLink } from '../video/link.tsx';

export const TITLE: Column<Video> = words('Title', titleOf, (video) => (
  <span class="title">
    <VideoLink video={video} />
    {video.unwatchable && <span class="badge">{video.unwatchable}</span>}
    <YouTubeLink videoId={video.id} label={`Watch ${titleOf(video)} on YouTube`}>
      ↗
    </YouTubeLink>
  </span>
));

export const PUBLISHED: Column<Video> = {
  name: 'Published',
  value: ({ day }) => Date.parse(day),
  cell: ({ day }) => fullDay(day),
};

export const METRICS: { metric: Metric; name: string; show: Show }[] = [
  { metric: 'views', name: 'Views', show: whole },
  { metric: 'minutes', name: 'Hours', show: hours },
  { metric: 'subscribers', name: 'Subscribers', show: signed },
  { metric: 'revenue', name: 'Revenue', show: dollars },
];

/** A column for each metric that any of the period's totals has. */
export const earnedColumns = <Row,>(all: Totals[], totalsOf: (row: Row) => Totals | undefined): Column<Row>[] =>
  METRICS.filter(({ metric }) => all.some((totals) => totals[metric] !== null)).map(({ metric, name, show }) => ({
    name,
    value: (row) => totalsOf(row)?.[metric] ?? null,
    cell: (row) => about(show(totalsOf(row)?.[metric]), totalsOf(row)?.isEstimate),
  }));

export const estimatesNote = (all: Totals[]): string =>
  all.some(({ isEstimate }) => isEstimate) ? ' ≈ marks an estimate: this file has that video by month or by year.' : '';

/** The days that the videos' figures cover, such as "in November 2026". Revenue comes later, so it may cover fewer. */
export function daysOfEarnings({ earned, watching }: Channel, range: Range): string | undefined {
  const days = overlapOf(range, earned);
  const paid = days && overlapOf(days, spanOf(knowing(watching, 'revenue')));
  return days && during(days) + (paid && !isSame(paid, days) ? `, with revenue ${during(paid)}` : '');
}

export function unreadNote(videos: Video[], range: Range): string {
  const { length } = unreadIn(videos, range);
  return length > 0
    ? `The figures of ${counted(length, 'video')} are not all loaded yet, so rankings and totals of videos fall short.`
    : '';
}
