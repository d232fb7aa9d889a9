import { sumOf } from '../../../common/lists.ts';
import { addDays, daysIn } from '../../../common/time.ts';
import {
  change,
  compact,
  counted,
  daySpan,
  fullDay,
  percent,
  roundDollars,
  type Show,
  signed,
  whole,
} from '../../figures.ts';
import type { Channel, Figure } from '../../model.ts';
import { type Shown, type Tile, Tiles } from '../parts.tsx';
import { median, overlapOf, type Range, ratioOf, spanOf, totalOf, within } from '../periods.ts';
import { yardsticksOf } from '../video/link.tsx';

export const netSubscribers = (rows: Channel['watching']): Figure => {
  const gained = totalOf('gained')(rows);
  return gained === null ? null : gained - (totalOf('lost')(rows) ?? 0);
};

/** A total over the part of the range that is known, against as many days before it. */
function totalTile<Row extends { day: string }>(
  label: string,
  rows: Row[],
  range: Range,
  of: (rows: Row[]) => Figure,
  show: Show,
): Tile | false {
  const known = spanOf(rows);
  const span = overlapOf(range, known);
  if (!known || !span) return false;
  const before = { from: addDays(span.from, -daysIn(span)), until: addDays(span.from, -1) };
  const [now, then] = [span, before].map((each) => of(within(rows, each)) ?? null) as [Figure, Figure];
  const isComparable = before.from >= known.from && now !== null && then !== null && then > 0;
  const note = isComparable
    ? `${change(now / then - 1)} on the ${counted(daysIn(span), 'day')} before`
    : span.until === known.until
      ? `Since ${fullDay(span.from)}`
      : daySpan(span.from, span.until);
  return [label, show(now), note];
}

export function Headlines({ channel, range }: Shown) {
  const { watching, revenue, videos, subscribers } = channel;
  const latest = channel.counts.at(-1);
  const inAWeek = (gain: Figure | undefined) => Boolean(gain) && `${signed(gain)} in 7 days`;
  const members = sumOf(channel.levels, (level) => level.members ?? 0);
  const ofOwner = [
    totalTile('Views', watching, range, totalOf('views'), compact),
    totalTile('Hours watched', watching, range, (rows) => (totalOf('minutes')(rows) ?? 0) / 60, compact),
    totalTile('New subscribers', watching, range, netSubscribers, signed),
    totalTile('Revenue', revenue, range, totalOf('revenue'), roundDollars),
  ];
  const published = within(yardsticksOf(videos), range);
  const views: Tile = ['Views', compact(channel.views), inAWeek(latest?.viewsIn7Days) || 'Of all time'];
  const ofVideos: Tile[] = [
    ['Median views', compact(median(published.map(({ views }) => views))), 'Of those videos'],
    [
      'Likes per view',
      percent(ratioOf('likes', 'views')(published.filter(({ likes }) => likes !== null))),
      'Of those videos',
    ],
  ];
  const uploads: Tile = ['Videos', whole(published.length), 'New in the range'];
  return (
    <Tiles
      tiles={[
        [
          'Subscribers',
          subscribers === null && channel.views !== null ? 'Hidden' : compact(subscribers),
          inAWeek(latest?.subscribersIn7Days) || 'Now',
        ],
        ...(ofOwner.some(Boolean)
          ? [...ofOwner, uploads]
          : [views, uploads, ...(published.length > 0 ? ofVideos : [])]),
        members > 0 && ['Members', whole(members), 'Now'],
      ]}
    />
  );
}
