import { useMemo } from 'preact/hooks';
import { holds, overlapOf } from '../../calendar.ts';
import { clock, counted, dollars, percent, times, whole } from '../../figures.ts';
import type { Video } from '../../model.ts';
import { useChoice, useSetting } from '../address.ts';
import { Card, Choice, type WithEarned } from '../parts.tsx';
import { ratio } from '../periods.ts';
import { searchOf } from '../search.ts';
import { type Column, figures, Table } from '../table.tsx';
import { FORMATS } from '../video/link.tsx';
import { useVideoLabel } from './labels.tsx';
import { daysOfEarnings, earnedColumns, estimatesNote, PUBLISHED, TITLE } from './video-columns.tsx';

const FORMAT: Column<Video> = { name: 'Format', value: ({ format }) => format, cell: ({ format }) => FORMATS[format] };

const OF_ALL_TIME: Column<Video>[] = [
  TITLE,
  figures('Views', ({ views }) => views, whole),
  PUBLISHED,
  { ...FORMAT, isMinor: true },
  { ...figures<Video>('Length', ({ seconds }) => seconds, clock), isMinor: true },
  figures(
    'Of usual',
    ({ timesUsual }) => timesUsual,
    times,
    'Its views over the median of the ten like it around its date',
  ),
  figures('Like rate', ({ likes, views }) => ratio(likes, views), percent, 'Likes per view'),
  figures('Comments', ({ comments }) => comments, whole),
  figures('Hours', ({ hours }) => hours, whole, 'Hours watched'),
  {
    ...figures<Video>(
      'Watched',
      ({ watchedShare }) => watchedShare,
      percent,
      'How much of it a view covers, on average',
    ),
    isMinor: true,
  },
  figures('Revenue', ({ revenue }) => revenue, dollars),
];

const SPANS = { period: 'In the period', life: 'Of all time' };
const ANY_FORMAT = { all: 'All', ...FORMATS };
const keysOf = <Key extends string>(options: Record<Key, string>) => Object.keys(options) as Key[];

export function EveryVideo({ channel, range, earned }: WithEarned) {
  const { videos } = channel;
  const [search, setSearch] = useSetting('search');
  const [format, setFormat] = useChoice('format', keysOf(ANY_FORMAT));
  const [onlyNew, setOnlyNew] = useSetting('new');
  const { label, hasLabel } = useVideoLabel(channel);
  const days = earned.length > 0 && overlapOf(range, channel.earned);
  // A few days of syncs say less about a video than its whole life does.
  const isPeriodFirst = channel.watching.length > 0 || (days && days.from === range.from);
  const [span, setSpan] = useChoice<keyof typeof SPANS>(
    'figures',
    !days ? ['life'] : isPeriodFirst ? ['period', 'life'] : ['life', 'period'],
  );

  const find = useMemo(() => searchOf(videos), [videos]);
  const earnedBy = useMemo(() => new Map(earned.map((each) => [each.video, each])), [earned]);
  const isOfPeriod = days && span === 'period';
  const rows = find(search).filter(
    (video) =>
      hasLabel(video) &&
      (format === 'all' || video.format === format) &&
      (!onlyNew || holds(range, video.day)) &&
      (!isOfPeriod || earnedBy.has(video) || holds(range, video.day)),
  );
  const columns = isOfPeriod
    ? [TITLE, ...earnedColumns<Video>(earned, (video) => earnedBy.get(video)), PUBLISHED, FORMAT]
    : OF_ALL_TIME.filter(({ value }) => videos.some((video) => value(video) !== null));
  const count = `${rows.length < videos.length ? `${whole(rows.length)} of ` : ''}${counted(videos.length, 'video')}`;
  const which = [
    label && `labelled ${label}`,
    search.trim() && `with “${search.trim()}”`,
    format !== 'all' && `of the format ${format && ANY_FORMAT[format]}`,
    onlyNew && 'published in the period',
  ].filter(Boolean);
  const what = isOfPeriod
    ? `what each earned ${daysOfEarnings(channel, range)}.${estimatesNote(earned)}`
    : "of each one's whole life.";
  return (
    <Card title="Every video" note={`${[count, ...which].join(', ')}. Figures are ${what}`} size="full">
      <div class="filters">
        <input
          type="search"
          aria-label="Search the videos"
          placeholder="Search titles"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        {days && <Choice label="Figures" options={SPANS} chosen={span} onChoose={setSpan} />}
        <Choice label="Format" options={ANY_FORMAT} chosen={format} onChoose={setFormat} />
        <label>
          <input type="checkbox" checked={Boolean(onlyNew)} onChange={() => setOnlyNew(onlyNew ? '' : 'yes')} />{' '}
          Published in the period
        </label>
      </div>
      <Table
        label="Videos"
        rows={rows}
        columns={columns}
        sortedBy={isOfPeriod ? 'Views' : 'Published'}
        pageSize={20}
        ifEmpty={isOfPeriod ? 'No video with figures in the period matches.' : 'No video matches.'}
      />
    </Card>
  );
}
