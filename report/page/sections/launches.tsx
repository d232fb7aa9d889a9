import { times, whole } from '../../figures.ts';
import type { Video } from '../../model.ts';
import { Card } from '../parts.tsx';
import { ratio } from '../periods.ts';
import { type Column, Table } from '../table.tsx';
import { PUBLISHED, TITLE } from './video-columns.tsx';

/** In the order of a video's `launch`. */
const SPANS = ['First day', 'First 7 days', 'First 28 days'];

function spanColumn(place: number): Column<Video> {
  return {
    name: SPANS[place] ?? '',
    value: ({ launch }) => launch[place]?.[0] ?? null,
    cell: ({ launch }) => {
      const [views = null, norm = null] = launch[place] ?? [];
      const timesNorm = ratio(views, norm);
      return (
        <>
          {whole(views)}{' '}
          <b
            class={`norm ${timesNorm === null ? '' : timesNorm >= 1.25 ? 'up' : timesNorm <= 0.8 ? 'down' : ''}`}
            title={norm === null ? undefined : `The norm is ${whole(norm)}`}
          >
            {timesNorm !== null && times(timesNorm)}
          </b>
        </>
      );
    },
  };
}

/** The week comes first, since a phone shows only one column beside the title. */
const COLUMNS = [TITLE, spanColumn(1), spanColumn(2), spanColumn(0), PUBLISHED];

export const Launches = ({ published }: { published: Video[] }) => (
  <Card
    title="Launches"
    note="The first views of the period's new videos, and how many times the channel's norm those are. The norm is the median of the ten videos of that format around each. A dash means that YouTube has not given all those days."
    size="full"
  >
    <Table
      label="Launches"
      rows={published}
      columns={COLUMNS}
      sortedBy="Published"
      ifEmpty="No video was published in this period."
    />
  </Card>
);
