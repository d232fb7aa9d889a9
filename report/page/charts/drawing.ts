import { BarChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent } from 'echarts/components';
import { type EChartsCoreOption, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { compact, finelyCompact, type Show } from '../../figures.ts';
import type { Figure } from '../../model.ts';

use([BarChart, LineChart, ScatterChart, GridComponent, SVGRenderer]);

export interface Point {
  /** A label, or a place on the axis that `across` describes. */
  x: string | number;
  heading: string;
  note?: string | undefined;
  /** It covers only part of its period. */
  isPartial?: boolean;
  /** The video that a click on it opens. */
  videoId?: string;
}

export interface Series {
  name: string;
  /** A yardstick is a dashed line. */
  type: 'bar' | 'line' | 'yardstick' | 'dots' | 'marker';
  /** One for each point. */
  values: Figure[];
  show: Show;
  /** Drawn against an axis of its own. */
  isRight?: boolean;
  colour?: number | 'muted';
}

export interface Drawing {
  points: Point[];
  series: Series[];
  across?: { type: 'value' | 'time'; tick(value: number): string; min?: number; max?: number; minInterval?: number };
  /** A level, such as a total, need not start at 0. */
  scale?: 'level' | 'log';
  tick?: Show;
  isStacked?: boolean;
  /** Lines go on across points that they have no value for. */
  isJoined?: boolean;
}

/** Colours are the style sheet's variables, so that dark mode and print need no second drawing. */
export const colourOf = ({ type, colour }: Series, index: number): string =>
  type === 'yardstick' || colour === 'muted' ? 'var(--label)' : `var(--series-${(colour ?? index) % 6})`;

/** A logarithmic axis has no place for 0. */
export const heightOf = (value: number, { scale }: Drawing) => (scale === 'log' ? Math.max(1, value) : value);

function seriesOf(series: Series, index: number, drawing: Drawing) {
  const { points, across, isStacked, isJoined } = drawing;
  const { type, values, isRight } = series;
  const common = {
    yAxisIndex: isRight ? 1 : 0,
    silent: true,
    color: colourOf(series, index),
    emphasis: { disabled: true },
  };
  const placed = points.map(({ x }, place) => {
    const value = values[place] ?? null;
    return [across ? x : place, value === null ? null : heightOf(value, drawing)];
  });
  if (type === 'bar') {
    const data = placed.map((value, place) => ({ value, itemStyle: { opacity: points[place]?.isPartial ? 0.45 : 1 } }));
    return { ...common, type, data, barMaxWidth: 28, barCategoryGap: '22%', ...(isStacked && { stack: 'all' }) };
  }
  const known = placed.filter(([, value]) => value !== null);
  if (type === 'dots' || type === 'marker') {
    const symbolSize = type === 'marker' ? 13 : points.length > 1000 ? 3 : 7;
    const itemStyle = { opacity: type === 'marker' ? 1 : 0.65 };
    return {
      ...common,
      type: 'scatter',
      data: known,
      symbolSize,
      itemStyle,
      large: true,
      largeThreshold: 500,
      progressive: 0,
    };
  }
  const line = isJoined ? known : placed;
  // A point with no neighbour has no line to show it.
  const isAlone = (place: number) => (line[place - 1]?.[1] ?? line[place + 1]?.[1] ?? null) === null;
  return {
    ...common,
    type: 'line',
    z: 3,
    data: line.map((value, place) => ({ value, symbol: isAlone(place) ? 'circle' : 'none' })),
    symbolSize: 7,
    showAllSymbol: true,
    lineStyle: type === 'yardstick' ? { width: 1.75, type: 'dashed' } : { width: 2.25 },
    ...(drawing.series.length === 1 && { areaStyle: { opacity: 0.1, origin: 'start' } }),
  };
}

export function optionsOf(drawing: Drawing, width: number): EChartsCoreOption {
  const { points, series, across, scale, tick } = drawing;
  const axisLabel = { color: 'var(--label)', fontSize: 12, fontFamily: 'system-ui, sans-serif', hideOverlap: true };
  const labels = Math.max(2, Math.floor(width / (points.length > 7 ? 105 : 40)));
  const lineStyle = { color: 'var(--rule)' };
  const upright = (isRight: boolean) => ({
    type: scale === 'log' ? 'log' : 'value',
    scale: scale === 'level',
    splitNumber: 3,
    ...(scale !== 'log' && { minInterval: tick ? 0 : 1, alignTicks: isRight }),
    axisLabel: { ...axisLabel, formatter: tick ?? (scale === 'level' ? finelyCompact : compact) },
    axisLine: { show: false },
    axisTick: { show: false },
    splitLine: { show: !isRight, lineStyle },
  });
  return {
    animation: false,
    useUTC: true,
    grid: { left: 2, right: 10, top: 10, bottom: 6, outerBoundsMode: 'same', outerBoundsContain: 'axisLabel' },
    xAxis: {
      ...(across ?? { type: 'category', data: points.map(({ x }) => x) }),
      splitNumber: Math.min(labels, 8),
      axisLabel: {
        ...axisLabel,
        interval: Math.ceil(points.length / labels) - 1,
        ...(across && { formatter: across.tick }),
      },
      axisTick: { show: false },
      axisLine: { onZero: false, lineStyle },
      splitLine: { show: false },
    },
    yAxis: series.some(({ isRight }) => isRight) ? [upright(false), upright(true)] : upright(false),
    series: series.map((each, index) => seriesOf(each, index, drawing)),
  };
}
