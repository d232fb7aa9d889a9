import { SetupError } from '../../common/errors.ts';
import { addDays, earlier, later } from '../../common/time.ts';
import { holds, nameOfPeriod, POSSIBLE, periodAround, type Range, spanOf } from '../calendar.ts';
import { daySpan, fullDay } from '../figures.ts';
import { datedRowsOf, historyOf } from '../history.ts';
import type { Channel } from '../model.ts';

/** The command's flags: a month as YYYY-MM or `last`, or else a first or last day, or both. */
export type PeriodFlags = Partial<Record<'month' | 'since' | 'until', string | undefined>>;

/** The channels have nothing for the period. Other channels may. */
export class EmptyPeriod extends SetupError {}

/** The days that the flags ask for. An end that they leave open is as far out as a day can be. */
export function askedPeriod({ month, since, until }: PeriodFlags, today: string): Range | undefined {
  if (!month && !since && !until) return undefined;
  const inMonth = month === 'last' ? addDays(periodAround(today, 'month').from, -1) : `${month}-01`;
  const period = month
    ? periodAround(inMonth, 'month')
    : { from: since ?? POSSIBLE.from, until: until ?? POSSIBLE.until };
  if (period.from > period.until)
    throw new SetupError(`--since ${since} is after --until ${until}. Give the earlier day to --since.`);
  if (period.from > today)
    throw new SetupError(
      `The period begins on ${fullDay(period.from)}, and today is ${fullDay(today)}. Give a period that has begun, such as --month last.`,
    );
  return period;
}

/** The period that the page opens on: the one asked for, with an open end closed where the channels' days end. */
export function openingPeriod(asked: Range, flags: PeriodFlags, channels: Channel[]): Range {
  // That a member joined long ago, or that a Super Chat came, makes no report.
  const rows = channels.flatMap((channel) => datedRowsOf({ ...channel, memberChanges: [], superChats: [] })).flat();
  const stored = spanOf(rows);
  if (!stored)
    throw new EmptyPeriod('Nothing is stored for any day yet. Run `tubewell sync`, then make the report again.');
  const history = historyOf(channels);
  const period = flags.month
    ? asked
    : {
        from: flags.since ?? earlier(history.from, asked.until),
        until: flags.until ?? later(history.until, asked.from),
      };
  if (rows.some(({ day }) => holds(period, day))) return period;
  throw new EmptyPeriod(
    `There are no figures, videos or comments for ${nameOfPeriod(period)}. What is stored lies in ${daySpan(stored.from, stored.until)}. ${
      period.from > stored.until ? 'Run `tubewell sync` to load later days.' : 'Give another period.'
    }`,
  );
}
