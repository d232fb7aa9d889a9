import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { daysIn } from '../../common/time.ts';
import { holds, isDay, isSame, keyOfPeriod, nameOfPeriod, POSSIBLE, periodsTouching, type Range } from '../calendar.ts';
import { latestDays, PRESETS } from '../history.ts';
import { choose } from './address.ts';
import { Choice, type Shown } from './parts.tsx';

const GROUPS = { Months: 'month', Quarters: 'quarter', Years: 'year' } as const;

function NamedPeriods({ history, range }: Shown) {
  const groups = useMemo(
    () =>
      Object.entries(GROUPS).map(([name, unit]) => ({
        name,
        periods: periodsTouching(history, unit)
          .reverse()
          .map((period) => ({ key: keyOfPeriod(period), text: nameOfPeriod(period) })),
      })),
    [history],
  );
  const chosen = groups.flatMap(({ periods }) => periods).find(({ key }) => key === keyOfPeriod(range));
  return (
    <select
      aria-label="Period"
      value={chosen?.key ?? ''}
      onChange={({ currentTarget }) => choose('period', currentTarget.value)}
    >
      <option value="" disabled>
        Choose a period
      </option>
      {groups.map(({ name, periods }) => (
        <optgroup key={name} label={name}>
          {periods.map(({ key, text }) => (
            <option key={key} value={key}>
              {text}
            </option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}

/** A date passes through many values while it is typed. What is typed stays as it is, and counts once both days make a period. */
function Dates({ range }: Shown) {
  const [typed, setTyped] = useState(range);
  useLayoutEffect(() => setTyped(range), [range]);
  const areDays = ({ from, until }: Range) => [from, until].every((day) => isDay(day) && holds(POSSIBLE, day));
  const input = (end: keyof Range, label: string) => (
    <input
      type="date"
      aria-label={label}
      value={typed[end]}
      min={POSSIBLE.from}
      max={POSSIBLE.until}
      onInput={({ currentTarget }) => {
        const wanted = { ...typed, [end]: currentTarget.value };
        setTyped(wanted);
        if (areDays(wanted) && wanted.from <= wanted.until) choose('period', keyOfPeriod(wanted));
      }}
    />
  );
  const fault = !areDays(typed)
    ? 'Give two whole dates, from 2005 on.'
    : typed.from > typed.until && 'The first day is after the last.';
  return (
    <span class="dates">
      {input('from', 'First day')} to {input('until', 'Last day')}
      {fault && <span role="status">{fault}</span>}
    </span>
  );
}

export function PeriodPicker(shown: Shown) {
  const { history, channel, range } = shown;
  const presets = [
    ...Object.entries(PRESETS)
      .filter(([, { days }]) => days < daysIn(history))
      .map(([key, { name, days }]) => ({ key, name, period: latestDays(channel, days) })),
    { key: 'all', name: 'All', period: history },
  ];
  return (
    <>
      <NamedPeriods {...shown} />
      <Choice
        label="Date range"
        options={Object.fromEntries(presets.map(({ key, name }) => [key, name]))}
        chosen={presets.find(({ period }) => isSame(period, range))?.key}
        onChoose={(key) => choose('period', key)}
      />
      <Dates {...shown} />
    </>
  );
}
