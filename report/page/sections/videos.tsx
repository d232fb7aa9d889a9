import { useMemo, useState } from 'preact/hooks';
import { clock, compact, counted, dollars, fullDay, percent, times, whole } from '../../figures.ts';
import type { Format, Video } from '../../model.ts';
import { Chart } from '../charts/chart.tsx';
import { Card, Choice, Empty, type Ranked, Ranking, Section, type Shown } from '../parts.tsx';
import { median, ratio, within } from '../periods.ts';
import { type Column, figures, Table, words } from '../table.tsx';
import { FORMATS, titleOf, VideoLink, YouTubeLink, yardsticksOf } from '../video/link.tsx';

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

const titleCell = (video: Video) => (
  <span class="title">
    <VideoLink video={video} />
    {video.unwatchable && <span class="badge">{video.unwatchable}</span>}
    <YouTubeLink videoId={video.id} label={`Watch ${titleOf(video)} on YouTube`}>
      ↗
    </YouTubeLink>
  </span>
);

const COLUMNS: Column<Video>[] = [
  words('Title', titleOf, titleCell),
  { name: 'Published', value: ({ day }) => Date.parse(day), cell: ({ day }) => fullDay(day) },
  { name: 'Format', value: ({ format }) => format, cell: ({ format }) => FORMATS[format] },
  figures('Length', ({ seconds }) => seconds, clock),
  figures('Views', ({ views }) => views, whole),
  figures(
    'Of usual',
    ({ timesUsual }) => timesUsual,
    times,
    'Its views over the median of the ten like it around its date',
  ),
  figures('Like rate', ({ likes, views }) => ratio(likes, views), percent, 'Likes per view'),
  figures('Comments', ({ comments }) => comments, whole),
  figures('Hours', ({ hours }) => hours, whole, 'Hours watched'),
  figures('Watched', ({ watchedShare }) => watchedShare, percent, 'How much of it a view covers, on average'),
  figures('Revenue', ({ revenue }) => revenue, dollars),
];

/** Without case and accents. */
const folded = (text: string) =>
  text
    .normalize('NFKD')
    .replace(/\p{Diacritic}/gu, '')
    .toLowerCase();

function EveryVideo({ channel: { videos }, range }: Shown) {
  const [search, setSearch] = useState('');
  const [format, setFormat] = useState<Format | 'all'>('all');
  const [isRanged, setRanged] = useState(false);
  const searched = useMemo(
    () => new Map(videos.map((each) => [each, folded(`${each.title ?? ''} ${each.id}`)])),
    [videos],
  );
  const rows = useMemo(() => {
    const terms = folded(search).split(/\s+/);
    return (isRanged ? within(videos, range) : videos).filter(
      (video) =>
        (format === 'all' || video.format === format) && terms.every((term) => searched.get(video)?.includes(term)),
    );
  }, [videos, range, search, format, isRanged]);
  const count =
    rows.length < videos.length
      ? `${whole(rows.length)} of ${counted(videos.length, 'video')}`
      : counted(videos.length, 'video');
  return (
    <Card title="Every video" note={`${count}. Figures are of each one's whole life.`} size="full">
      <div class="filters">
        <input
          type="search"
          aria-label="Search the videos"
          placeholder="Search titles"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        <Choice<Format | 'all'>
          label="Format"
          options={{ all: 'All', ...FORMATS }}
          chosen={format}
          onChoose={setFormat}
        />
        <label>
          <input type="checkbox" checked={isRanged} onChange={() => setRanged(!isRanged)} /> Published in the range
        </label>
      </div>
      <Table
        label="Videos"
        rows={rows}
        columns={COLUMNS.filter(({ value }) => videos.some((video) => value(video) !== null))}
        sortedBy="Published"
        pageSize={20}
        ifEmpty="No video matches."
      />
    </Card>
  );
}

/** Only the commonest format is counted, since Shorts and long videos have views of different orders. */
function Weekdays({ videos }: { videos: Video[] }) {
  const ofFormats = Object.keys(FORMATS).map((format) => videos.filter((video) => video.format === format));
  const [alike = []] = ofFormats.sort((a, b) => b.length - a.length);
  const days = WEEKDAYS.map((name, index) => ({
    name,
    published: alike.filter(({ day }) => new Date(day).getUTCDay() === (index + 1) % 7),
  }));
  const points = days.map(({ name, published }) => ({
    x: name.slice(0, 3),
    heading: name,
    note: counted(published.length, 'video'),
  }));
  const values = days.map(({ published }) => median(published.map(({ views }) => views)));
  return (
    <Card
      title="Publishing days"
      note={`Median views of the ${alike[0]?.format ?? 'public'} videos published in the range.`}
    >
      {alike.length > 0 ? (
        <Chart
          label="Publishing days"
          drawing={{ points, series: [{ name: 'Median views', type: 'bar', values, show: whole }] }}
        />
      ) : (
        <Empty />
      )}
    </Card>
  );
}

export const leaders = (videos: Video[], name: 'views' | 'timesUsual' | 'revenue') =>
  videos
    .filter((video) => video[name])
    .sort((a, b) => (b[name] ?? 0) - (a[name] ?? 0))
    .slice(0, 6)
    .map((video): Ranked => [<VideoLink key={video.id} video={video} />, video[name]]);

export function Videos(shown: Shown) {
  const { channel, range } = shown;
  if (channel.videos.length === 0) return null;
  const published = within(yardsticksOf(channel.videos), range);
  return (
    <Section title="Videos">
      <Card title="Most viewed" note="Of those published in the range.">
        <Ranking items={leaders(published, 'views')} show={compact} />
      </Card>
      {channel.videos.some(({ timesUsual }) => timesUsual) && (
        <Card title="Outliers" note="Views over the median of similar videos.">
          <Ranking
            items={leaders(
              published.filter(({ timesUsual }) => (timesUsual ?? 0) > 1),
              'timesUsual',
            )}
            show={times}
          />
        </Card>
      )}
      <Weekdays videos={published} />
      <EveryVideo {...shown} />
    </Section>
  );
}
