// A few sentences on the period. Each is worked out from the figures, and is left out when those do not bear it.

import type { ComponentChild } from 'preact';
import { groupBy } from '../../../common/lists.ts';
import { during, holds, isSame, overlapOf, POSSIBLE, type Range } from '../../calendar.ts';
import { type Earned, earnedIn, totalsOf, unreadIn } from '../../earned.ts';
import { counted, dollars, fullDay, percent, whole } from '../../figures.ts';
import type { Headline } from '../../headlines.ts';
import type { Channel } from '../../model.ts';
import { Card, type WithEarned } from '../parts.tsx';
import { knowing, ratio, ratioOf, totalOf, touchedBy, within } from '../periods.ts';
import { VideoLink } from '../video/link.tsx';

type Sentence = ComponentChild[] | undefined;

/** A video that moved by less than this share of the period's views is not worth a sentence. */
const NOTABLE_SHARE = 0.01;

/** The days of a headline and those before them, if every one of both is known. */
interface Step {
  now: Range;
  before: Range;
}

function stepOf(headline: Headline | undefined): Step | undefined {
  const [before] = headline?.yardsticks ?? [];
  return headline?.now && before && before.growth !== null
    ? { now: headline.now.span, before: before.period }
    : undefined;
}

const covers = (known: Range | undefined, { now, before }: Step) =>
  known !== undefined && known.from <= before.from && known.until >= now.until;

const largest = <Item,>(items: Item[], sizeOf: (item: Item) => number): Item | undefined =>
  items.reduce<Item | undefined>((best, item) => (sizeOf(item) > (best ? sizeOf(best) : 0) ? item : best), undefined);

const roughly = ({ isEstimate }: { isEstimate: boolean }) => (isEstimate ? 'about ' : '');
const linkTo = ({ video }: Pick<Earned, 'video'>) => (
  <q>
    <VideoLink video={video} />
  </q>
);

function viewsMoved({ now, yardsticks: [before] }: Headline): Sentence {
  if (!now || !before?.total || before.growth === null) return;
  const [from, to, then] = [before.total.value, now.value, during(before.period)];
  if (from === to) return [`Views were the same as ${then}: ${whole(to)}.`];
  return [
    `Views ${to > from ? 'rose' : 'fell'} by ${percent(Math.abs(before.growth))}, from ${whole(from)} ${then} to ${whole(to)}.`,
  ];
}

function videosMoved(channel: Channel, step: Step, allViews: number): Sentence {
  if (!channel.earned || !covers({ ...channel.earned, from: channel.hasPast ? '' : channel.earned.from }, step)) return;
  // A new video can only rise, and has a sentence of its own.
  const older = channel.videos.filter(({ day }) => day < step.now.from);
  const [now, before] = [earnedIn(older, step.now), earnedIn(older, step.before)];
  const earlier = new Map(before.map((each) => [each.video, each]));
  const later = new Map(now.map((each) => [each.video, each]));
  const moves = older.map((video) => {
    const [from, to] = [earlier.get(video), later.get(video)];
    return {
      video,
      views: (to?.views ?? 0) - (from?.views ?? 0),
      isEstimate: Boolean(from?.isEstimate || to?.isEstimate),
    };
  });
  const [riser, faller] = [1, -1].map((sign) =>
    largest(moves, ({ views }) => (sign * views >= allViews * NOTABLE_SHARE ? sign * views : 0)),
  );
  const by = (move: (typeof moves)[number]) =>
    `, by ${roughly(move)}${counted(Math.round(Math.abs(move.views)), 'view')}. `;
  const parts = [
    ...(riser ? ['The older video that rose most was ', linkTo(riser), by(riser)] : []),
    ...(faller ? [riser ? 'The one' : 'The older video', ' that fell most was ', linkTo(faller), by(faller)] : []),
  ];
  return parts.length > 0 ? parts : undefined;
}

/** Shares are of the channel's views on the days that its videos' figures cover. */
function whoBroughtViews({ channel, range, earned }: WithEarned): Sentence[] {
  const days = overlapOf(range, channel.earned);
  const all =
    days && (channel.watching.length > 0 ? totalOf('views')(within(channel.watching, days)) : totalsOf(earned).views);
  const top = largest(earned, ({ views }) => views ?? 0);
  if (!days || !all || !top || earned.length < 2) return [];
  const when = isSame(days, range) ? '' : ` ${during(days)}`;
  const launched = earned.filter(({ video }) => holds(days, video.day) && !video.unwatchable);
  const ofNew = totalsOf(launched);
  return [
    [
      linkTo(top),
      ` had the most views${when}: ${roughly(top)}${whole(top.views)}, which is ${percent(ratio(top.views, all))} of all.`,
    ],
    launched.length > 0 && earned.some(({ video }) => video.day < days.from)
      ? [
          `${counted(launched.length, 'new video')} brought ${roughly(ofNew)}${percent(ratio(ofNew.views, all))} of the views${when}.`,
        ]
      : undefined,
  ];
}

function trafficMoved({ traffic, hasPast }: Channel, step: Step): Sentence {
  // Old days come by month, which may be more than the days that are compared.
  const isExact = (days: Range) => isSame(touchedBy(traffic, days, POSSIBLE.until).span ?? POSSIBLE, days);
  if (!hasPast || !isExact(step.now) || !isExact(step.before)) return;
  const signed = [
    ...within(traffic, step.now),
    ...within(traffic, step.before).map((row) => ({ ...row, views: -(row.views ?? 0) })),
  ];
  const moves = [...groupBy(signed, ({ label }) => label)].map(([label, rows]) => ({
    label,
    views: totalOf('views')(rows) ?? 0,
  }));
  const most = largest(moves, ({ views }) => Math.abs(views));
  return (
    most && [
      `Of the traffic sources, ${most.label} changed most: ${counted(Math.abs(most.views), 'view')} ${most.views > 0 ? 'more' : 'fewer'}.`,
    ]
  );
}

function rateMoved({ watching }: Channel, step: Step): Sentence {
  const [before, now] = [step.before, step.now].map((days) =>
    dollars(ratio(ratioOf('revenue', 'views')(knowing(within(watching, days), 'revenue')), 0.001)),
  );
  if (now === '–' || before === '–') return;
  return [`A thousand views earned ${now}, ${now === before ? 'as' : `against ${before}`} ${during(step.before)}.`];
}

/** A change across such a day is partly YouTube's own. */
function viewRedefined(redefinitions: string[], { now, yardsticks }: Headline): Sentence {
  const changedSince = ({ from }: Range) => now && redefinitions.findLast((day) => day > from && day <= now.span.until);
  const earlier = yardsticks.find(({ period, growth }) => growth !== null && changedSince(period))?.period;
  const day = earlier && changedSince(earlier);
  if (!day) return;
  return [
    `YouTube changed what counts as a view on ${fullDay(day)}, so these views are not quite like those ${during(earlier)}.`,
  ];
}

export function WhatMoved({ headlines, ...shown }: WithEarned & { headlines: Headline[] }) {
  const { report, channel } = shown;
  const [views, revenue] = ['views', 'revenue'].map((wanted) => headlines.find(({ key }) => key === wanted));
  const [viewed, paid] = [stepOf(views), stepOf(revenue)];
  const sentences = [
    views && viewsMoved(views),
    ...(unreadIn(channel.videos, shown.range).length > 0
      ? []
      : [viewed && videosMoved(channel, viewed, views?.now?.value ?? 0), ...whoBroughtViews(shown)]),
    viewed && trafficMoved(channel, viewed),
    paid && rateMoved(channel, paid),
    views && viewRedefined(report.redefinitions, views),
  ].filter((sentence) => sentence !== undefined);
  if (sentences.length === 0) return null;
  return (
    <Card title="What moved" note="" size="full">
      <ul class="sentences">
        {sentences.map((sentence, place) => (
          <li key={place}>{sentence}</li>
        ))}
      </ul>
    </Card>
  );
}
