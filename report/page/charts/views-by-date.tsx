import { DAY } from '../../../common/time.ts';
import { fullDay, month, shortDay, whole } from '../../figures.ts';
import type { Video } from '../../model.ts';
import { FORMATS, titleOf } from '../video/link.tsx';
import { Chart } from './chart.tsx';
import type { Series } from './drawing.ts';

/** A dot for each video, oldest first. It needs no history, so it is there on the first day. */
export function ViewsByDate({ videos, marked }: { videos: Video[]; marked?: Video }) {
  const dated = videos.toReversed();
  const points = dated.map((video) => ({
    x: Date.parse(video.day),
    heading: titleOf(video),
    note: fullDay(video.day),
    videoId: video.id,
  }));
  const seriesOf = (name: string, isIn: (video: Video) => boolean, style: Partial<Series>): Series => ({
    name,
    type: 'dots',
    values: dated.map((video) => (isIn(video) ? video.views : null)),
    show: (views) => `${whole(views)} views`,
    ...style,
  });
  const series = marked
    ? [
        seriesOf('This video', (video) => video === marked, { type: 'marker' }),
        seriesOf('Others', (video) => video !== marked, { colour: 'muted' }),
      ]
    : Object.entries(FORMATS)
        .map(([format, name], colour) => seriesOf(name, (video) => video.format === format, { colour }))
        .filter(({ values }) => values.some((value) => value !== null));
  const [first, last] = [points[0]?.x ?? 0, points.at(-1)?.x ?? 0];
  const margin = Math.max(DAY, (last - first) / 60);
  const tick = last - first > 180 * DAY ? month : shortDay;
  const across = { type: 'time', tick, min: first - margin, max: last + margin, minInterval: DAY } as const;
  return <Chart label="Views by publishing date" drawing={{ points, series, across, scale: 'log' }} />;
}
