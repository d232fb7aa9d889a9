import { useEffect, useState } from 'preact/hooks';
import { choose, useSetting } from './address.ts';
import { Menu, type Shown } from './parts.tsx';
import { PeriodPicker } from './period-picker.tsx';

/** Links to the sections that the channel and the period have something for. */
function SectionLinks({ channel, range }: Shown) {
  const [headings, setHeadings] = useState<{ id: string; name: string }[]>([]);
  useEffect(() => {
    const sections = [...document.querySelectorAll<HTMLElement>('main section[aria-label]')];
    setHeadings(sections.map(({ id, ariaLabel }) => ({ id, name: ariaLabel ?? '' })));
  }, [channel, range]);
  // Following the link itself would wipe the choices from the address.
  const jump = (event: MouseEvent, id: string) => {
    event.preventDefault();
    const section = document.getElementById(id);
    section?.scrollIntoView();
    section?.focus({ preventScroll: true });
  };
  return (
    <nav aria-label="Sections">
      {headings.map(({ id, name }) => (
        <a key={id} href={`#${id}`} onClick={(event) => jump(event, id)}>
          {name}
        </a>
      ))}
    </nav>
  );
}

export function Toolbar(shown: Shown) {
  const { report, channels, channel } = shown;
  const [label, setLabel] = useSetting('label');
  // A label that every channel has would choose nothing.
  const labels = [...new Set(report.channels.flatMap((each) => each.labels))]
    .filter((name) => report.channels.some((each) => !each.labels.includes(name)))
    .sort();
  return (
    <div class="toolbar">
      {labels.length > 0 && (
        <Menu
          label="Label of channels"
          options={[['', 'All channels'], ...labels.map((name): [string, string] => [name, name])]}
          chosen={label}
          onChoose={setLabel}
        />
      )}
      {report.channels.length > 1 && (
        <Menu
          label="Channel"
          options={channels.map(({ id, title }) => [id, title])}
          chosen={channel.id}
          onChoose={(id) => choose('channel', id)}
        />
      )}
      <PeriodPicker {...shown} />
      <SectionLinks {...shown} />
    </div>
  );
}
