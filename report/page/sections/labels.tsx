// Labels of videos, such as a series or a sponsor.

import { sumOf } from '../../../common/lists.ts';
import { overlapOf } from '../../calendar.ts';
import { totalsOf, unreadIn } from '../../earned.ts';
import { whole } from '../../figures.ts';
import type { Channel, Video } from '../../model.ts';
import { choose, useSetting } from '../address.ts';
import { Card, Menu, type WithEarned } from '../parts.tsx';
import { figures, Table, words } from '../table.tsx';
import { daysOfEarnings, earnedColumns, estimatesNote } from './video-columns.tsx';

const labelsOf = ({ videos }: Channel) => [...new Set(videos.flatMap(({ labels }) => labels))].sort();

/** The chosen label. One that none of this channel's videos has filters nothing. */
export function useVideoLabel({ videos }: Channel) {
  const [chosen] = useSetting('videos');
  const label = videos.some(({ labels }) => labels.includes(chosen)) ? chosen : '';
  return { label, hasLabel: ({ labels }: Video) => !label || labels.includes(label) };
}

export function LabelFilter({ channel }: { channel: Channel }) {
  const [labels, { label }] = [labelsOf(channel), useVideoLabel(channel)];
  if (labels.length === 0) return null;
  return (
    <div class="filters full">
      <Menu
        label="Label of videos"
        options={[['', 'All videos'], ...labels.map((name): [string, string] => [name, `Labelled ${name}`])]}
        chosen={label}
        onChoose={(name) => choose('videos', name)}
      />
    </div>
  );
}

export function LabelTotals({ channel, range, earned }: WithEarned) {
  const { label: chosen } = useVideoLabel(channel);
  const rows = labelsOf(channel).map((label) => ({
    label,
    videos: channel.videos.filter(({ labels }) => labels.includes(label)),
    totals: totalsOf(earned.filter(({ video }) => video.labels.includes(label))),
  }));
  if (rows.length === 0) return null;
  type Row = (typeof rows)[number];
  const columns = [
    words<Row>(
      'Label',
      ({ label }) => label,
      ({ label, videos }) => (
        <button
          type="button"
          class="link"
          aria-current={label === chosen}
          onClick={() => choose('videos', label === chosen ? '' : label)}
        >
          <bdi>{label}</bdi>
          {unreadIn(videos, range).length > 0 && <small>not all loaded</small>}
        </button>
      ),
    ),
    ...earnedColumns<Row>(earned, ({ totals }) => totals),
    figures<Row>('Videos', ({ videos }) => videos.length, whole),
    figures<Row>('Views of all time', ({ videos }) => sumOf(videos, ({ views }) => views ?? 0), whole),
  ];
  const days = earned.length > 0 && overlapOf(range, channel.earned);
  const what = days
    ? `What the videos of each label earned ${daysOfEarnings(channel, range)}.`
    : 'There are no figures for these days.';
  return (
    <Card
      title="Totals by label"
      note={`${what} A video counts for each label that it has.${estimatesNote(rows.map(({ totals }) => totals))}`}
      size="full"
    >
      <Table label="Labels" rows={rows} columns={columns} sortedBy="Views" />
    </Card>
  );
}
