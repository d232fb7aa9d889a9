import { addDays, daysIn } from '../../common/time.ts';
import { daySpan } from '../figures.ts';
import { Choice } from './parts.tsx';
import type { Range } from './periods.ts';

const PRESETS = { '7 days': 7, '28 days': 28, '90 days': 90, '1 year': 365 };

interface Props {
  history: Range;
  range: Range;
  onChange(range: Range): void;
}

export function RangePicker({ history, range, onChange }: Props) {
  const presets = new Map(
    Object.entries(PRESETS)
      .filter(([, days]) => days < daysIn(history))
      .map(([name, days]) => [name, { from: addDays(history.until, 1 - days), until: history.until }]),
  ).set('All', history);
  const [chosen] = [...presets].find(([, { from, until }]) => from === range.from && until === range.until) ?? [];

  const dayInput = (end: keyof Range, label: string) => (
    <input
      type="date"
      aria-label={label}
      value={range[end]}
      min={history.from}
      max={history.until}
      onChange={({ currentTarget: { value, validity } }) => {
        // While a year is being typed it is 0002, then 0020.
        if (!value || !validity.valid) return;
        const wanted = { ...range, [end]: value };
        onChange(wanted.from <= wanted.until ? wanted : { ...history, [end]: value });
      }}
      onBlur={({ currentTarget }) => {
        currentTarget.value = range[end];
      }}
    />
  );
  return (
    <>
      <Choice
        label="Date range"
        options={Object.fromEntries([...presets.keys()].map((name) => [name, name]))}
        chosen={chosen}
        onChoose={(name) => onChange(presets.get(name) ?? history)}
      />
      <span class="dates">
        {dayInput('from', 'First day')} to {dayInput('until', 'Last day')}
      </span>
      <p class="in-print">{daySpan(range.from, range.until)}</p>
    </>
  );
}
