import type { ComponentChildren } from 'preact';
import type { Range } from '../calendar.ts';
import type { Earned } from '../earned.ts';
import type { Show } from '../figures.ts';
import type { Channel, Figure, Report } from '../model.ts';

/** What every section is given. */
export interface Shown {
  report: Report;
  /** All the days that the report has. */
  history: Range;
  /** Those of the chosen label, or else all. */
  channels: Channel[];
  channel: Channel;
  range: Range;
}

/** With what each video earned in the range. */
export type WithEarned = Shown & { earned: Earned[] };

type Titled = { title: string; children: ComponentChildren };

export const Section = ({ title, heading = title, children }: Titled & { heading?: string }) => (
  <section id={title.toLowerCase().replaceAll(' ', '-')} aria-label={title} tabIndex={-1}>
    <h3>{heading}</h3>
    <div class="cards">{children}</div>
  </section>
);

export const Card = ({
  title,
  note,
  size,
  children,
}: Titled & { note: string; size?: 'half' | 'wide' | 'full' | undefined }) => (
  <article class={`card ${size ?? ''}`} aria-label={title}>
    <h4>{title}</h4>
    {note && <p class="note">{note}</p>}
    {children}
  </article>
);

export const Empty = ({ children = 'Nothing in this period.' }: { children?: ComponentChildren }) => (
  <p class="empty">{children}</p>
);

export type Tile = [label: string, value: string, note?: string | false | undefined];

export const Tiles = ({ tiles }: { tiles: (Tile | false)[] }) => (
  <dl class="tiles">
    {tiles
      .filter((tile) => tile !== false)
      .map(([label, value, note]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
          {note && <dd class="note">{note}</dd>}
        </div>
      ))}
  </dl>
);

export type Ranked = [label: ComponentChildren, value: Figure, isEstimate?: boolean];

/** The mark of a figure that is not exact. */
export const about = (text: string, isEstimate = false): string =>
  isEstimate && text !== '–' ? `≈\u00a0${text}` : text;

/** A ranking, as text with a bar beneath each line, since names are too long for an axis. */
export function Ranking({ items, show }: { items: Ranked[]; show: Show }) {
  const most = Math.max(...items.map(([, value]) => value ?? 0));
  if (items.length === 0) return <Empty />;
  return (
    <ol class="ranking">
      {items.map(([label, value, isEstimate], place) => (
        <li key={place} style={{ '--share': `${most > 0 ? (100 * (value ?? 0)) / most : 0}%` }}>
          <span dir="auto">{label}</span>
          <b>{about(show(value), isEstimate)}</b>
        </li>
      ))}
    </ol>
  );
}

interface ChoiceProps<Key extends string> {
  label: string;
  options: Partial<Record<Key, string>>;
  chosen: Key | undefined;
  onChoose(key: Key): void;
}

export const Choice = <Key extends string>({ label, options, chosen, onChoose }: ChoiceProps<Key>) => (
  <fieldset class="choice" aria-label={label}>
    {(Object.keys(options) as Key[]).map((key) => (
      <button key={key} type="button" aria-pressed={key === chosen} onClick={() => onChoose(key)}>
        {options[key]}
      </button>
    ))}
  </fieldset>
);

interface MenuProps {
  label: string;
  options: [key: string, text: string][];
  chosen: string;
  onChoose(key: string): void;
}

export const Menu = ({ label, options, chosen, onChoose }: MenuProps) => (
  <select
    aria-label={label}
    value={options.some(([key]) => key === chosen) ? chosen : options[0]?.[0]}
    onChange={({ currentTarget }) => onChoose(currentTarget.value)}
  >
    {options.map(([key, text]) => (
      <option key={key} value={key}>
        {text}
      </option>
    ))}
  </select>
);
