import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Channel, Report } from '../model.ts';
import { historyOf } from './periods.ts';
import { RangePicker } from './range-picker.tsx';
import { Audience } from './sections/audience.tsx';
import { Community } from './sections/community.tsx';
import { Comparison } from './sections/comparison.tsx';
import { Caution, Operations } from './sections/operations.tsx';
import { Overview } from './sections/overview.tsx';
import { Revenue } from './sections/revenue.tsx';
import { Streams } from './sections/streams.tsx';
import { Videos } from './sections/videos.tsx';
import { VideoDialog } from './video/dialog.tsx';
import { useOpenVideo } from './video/link.tsx';

/** Links to the sections that a channel has something for. */
function SectionLinks({ channel }: { channel: Channel }) {
  const [sections, setSections] = useState<{ id: string; name: string }[]>([]);
  useEffect(() => {
    const headings = [...document.querySelectorAll<HTMLElement>('main section[id] > h3')];
    setSections(headings.map((each) => ({ id: each.parentElement?.id ?? '', name: each.textContent ?? '' })));
  }, [channel]);
  return (
    <nav aria-label="Sections">
      {sections.map(({ id, name }) => (
        <a key={id} href={`#${id}`}>
          {name}
        </a>
      ))}
    </nav>
  );
}

export function App({ report }: { report: Report }) {
  const { channels } = report;
  const history = useMemo(() => historyOf(channels), [channels]);
  const [range, setRange] = useState(history);
  const [open, close] = useOpenVideo(channels);
  // An owner's own channel comes first.
  const [channel, setChannel] = useState(
    open?.channel ?? channels.find(({ watching }) => watching.length > 0) ?? (channels[0] as Channel),
  );

  // Opening a video must not draw the page behind it again.
  const page = useMemo(() => {
    const shown = { report, channel, range };
    return (
      <div class="page">
        <h2>
          <bdi>{channel.title}</bdi>{' '}
          <a
            href={`https://www.youtube.com/channel/${encodeURIComponent(channel.id)}`}
            target="_blank"
            rel="noreferrer"
          >
            <bdi>{channel.handle ?? 'On YouTube'}</bdi>
          </a>
        </h2>
        <div class="toolbar">
          {channels.length > 1 && (
            <select
              aria-label="Channel"
              value={channel.id}
              onChange={({ currentTarget }) => setChannel(channels[currentTarget.selectedIndex] ?? channel)}
            >
              {channels.map(({ id, title }) => (
                <option key={id} value={id}>
                  {title}
                </option>
              ))}
            </select>
          )}
          <RangePicker history={history} range={range} onChange={setRange} />
          <SectionLinks channel={channel} />
        </div>
        <Caution {...shown} />
        <Overview {...shown} />
        <Comparison {...shown} onChoose={setChannel} />
        <div key={channel.id}>
          <Videos {...shown} />
          <Audience {...shown} />
          <Revenue {...shown} />
          <Community {...shown} />
          <Streams {...shown} />
          <Operations {...shown} />
        </div>
      </div>
    );
  }, [report, channel, range]);

  return (
    <>
      {page}
      {open && <VideoDialog key={open.video.id} {...open} onClose={close} />}
    </>
  );
}
