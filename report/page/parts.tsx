import type { ComponentChildren } from 'preact';
import type { Show } from '../figures.ts';
import type { Channel, Figure, Report } from '../model.ts';
import type { Range } from './periods.ts';

/** What every section is given. */
export interface Shown {
  report: Report;
  channel: Channel;
  range: Range;
}

type Titled = { title: string; children: ComponentChildren };

export const Section = ({ title, children }: Titled) => (
  <section id={title.toLowerCase().replaceAll(' ', '-')}>
    <h3>{title}</h3>
    <div class="cards">{children}</div>
  </section>
);

export const Card = ({
  title,
  note,
  size,
  children,
}: Titled & { note: string; size?: 'wide' | 'full' | undefined }) => (
  <article class={`card ${size ?? ''}`} aria-label={title}>
    <h4>{title}</h4>
    <p class="note">{note}</p>
    {children}
  </article>
);

export const Empty = ({ children = 'Nothing in this range.' }: { children?: ComponentChildren }) => (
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

export type Ranked = [label: ComponentChildren, value: Figure];

/** A ranking, as text with a bar beneath each line, since names are too long for an axis. */
export function Ranking({ items, show }: { items: Ranked[]; show: Show }) {
  const most = Math.max(...items.map(([, value]) => value ?? 0));
  if (items.length === 0) return <Empty />;
  return (
    <ol class="ranking">
      {items.map(([label, value], place) => (
        <li key={place} style={{ '--share': `${most > 0 ? (100 * (value ?? 0)) / most : 0}%` }}>
          <span dir="auto">{label}</span>
          <b>{show(value)}</b>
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
