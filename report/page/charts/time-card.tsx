import { daysIn } from '../../../common/time.ts';
import { overlapOf, type Range, spanOf } from '../../calendar.ts';
import { daySpan, month, shortDay } from '../../figures.ts';
import type { Figure } from '../../model.ts';
import { Card, Empty } from '../parts.tsx';
import { periodsOf, unitFor } from '../periods.ts';
import { Chart } from './chart.tsx';
import type { Drawing, Series } from './drawing.ts';

interface Props<Row> extends Omit<Drawing, 'points' | 'series' | 'across'> {
  title: string;
  note: string;
  size?: 'wide' | 'full' | undefined;
  rows: Row[];
  range: Range;
  series: (Omit<Series, 'values'> & { of(rows: NoInfer<Row>[]): Figure })[];
  /** Up to this day, one without a row had nothing. Otherwise such a day is not known. */
  idleUntil?: string | undefined;
  mostPeriods?: number;
  /** Days on which YouTube redefined a view. */
  redefinitions?: string[];
}

/** A chart by day, week, month or year, as the range needs. It is left out if there never was a row. */
export function TimeCard<Row extends { day: string }>(props: Props<Row>) {
  const { title, note, size, rows, range, series, idleUntil, mostPeriods = 100, redefinitions = [], ...style } = props;
  if (rows.length === 0) return null;
  const shown = overlapOf(range, spanOf([...rows, ...(idleUntil ? [{ day: idleUntil }] : [])]));
  if (!shown)
    return (
      <Card title={title} note={note} size={size}>
        <Empty>There are no figures for these days.</Empty>
      </Card>
    );

  const unit = unitFor(shown, mostPeriods);
  const periods = periodsOf(rows, shown, unit);
  const labelOf =
    unit === 'year' ? (day: string) => day.slice(0, 4) : unit === 'month' || daysIn(shown) > 366 ? month : shortDay;
  const adds = series.some(({ type }) => type === 'bar');
  const points = periods.map((period) => {
    const days = idleUntil ? daysIn(period) : period.knownDays;
    const isPartial = adds && days > 0 && days < period.wholeDays;
    const isRedefined = redefinitions.some((day) => day >= period.from && day <= period.until);
    const notes = [isPartial && `${days} of ${period.wholeDays} days.`, isRedefined && 'YouTube redefined a view.'];
    return {
      x: labelOf(period.from),
      // Few headings are ever shown, and they are slow to make.
      get heading() {
        return daySpan(period.from, period.until);
      },
      note: notes.filter(Boolean).join(' '),
      isPartial,
    };
  });
  const drawn = series.map(({ of, ...each }) => ({
    ...each,
    values: periods.map((period) => (idleUntil || period.knownDays > 0 ? of(period.rows) : null)),
  }));
  return (
    <Card title={title} note={`By ${unit}. ${note}`} size={size}>
      <Chart label={title} drawing={{ ...style, points, series: drawn }} />
    </Card>
  );
}
