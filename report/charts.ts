import { BarChart, LineChart } from 'echarts/charts';
import { GridComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { DAY } from '../common/time.ts';
import { compact, shortDay } from './figures.ts';
import { Html, html } from './html.ts';

use([BarChart, LineChart, GridComponent, SVGRenderer]);

/** report.css finds these values in the drawings, and swaps them for the theme's. */
const PALETTE = ['#0b7285', '#e8590c', '#7048e8', '#868e96'];
const LABEL = '#5f6b73';
const RULE = '#e3e8eb';

export interface Series {
  name: string;
  type: 'line' | 'bar';
  values: (number | null)[];
  /** Drawn against an axis of its own, on the right. */
  isRight?: boolean;
}

interface ChartOptions {
  /** A level, such as a total, whose axis need not start at 0. */
  isLevel?: boolean;
  isStacked?: boolean;
  tick?: (value: number) => string;
}

/** A chart drawn here as SVG, so that the page needs no script. */
export function chart(
  description: string,
  labels: string[],
  series: Series[],
  { isLevel = false, isStacked = false, tick }: ChartOptions = {},
): Html {
  const axisLabel = { color: LABEL, fontSize: 12, fontFamily: 'system-ui, sans-serif' };
  const axis = (isRight: boolean) => ({
    type: 'value',
    scale: isLevel,
    splitNumber: 3,
    minInterval: tick ? 0 : 1,
    alignTicks: isRight,
    // Rounded to three digits, the ticks of a slowly moving level would all read the same.
    axisLabel: {
      ...axisLabel,
      formatter:
        tick ??
        (isLevel
          ? (value: number) => value.toLocaleString('en', { notation: 'compact', maximumSignificantDigits: 6 })
          : compact),
    },
    splitLine: { show: !isRight, lineStyle: { color: RULE } },
  });
  const drawing = init(null, null, { renderer: 'svg', ssr: true, width: 380, height: 200 });
  drawing.setOption({
    animation: false,
    color: PALETTE,
    grid: { left: 4, right: 14, top: 10, bottom: 4, outerBoundsMode: 'same', outerBoundsContain: 'axisLabel' },
    xAxis: {
      type: 'category',
      data: labels,
      axisLabel: { ...axisLabel, interval: Math.ceil(labels.length / (labels.length > 8 ? 5 : 8)) - 1 },
      axisTick: { show: false },
      axisLine: { lineStyle: { color: RULE } },
    },
    yAxis: series.some(({ isRight }) => isRight) ? [axis(false), axis(true)] : axis(false),
    series: series.map(({ type, values, isRight }) => ({
      type,
      yAxisIndex: isRight ? 1 : 0,
      silent: true,
      emphasis: { disabled: true },
      barMaxWidth: 24,
      symbol: 'circle',
      showAllSymbol: true,
      lineStyle: { width: 2.5 },
      // A point with no neighbour has no line to show it.
      data: values.map((value, index) => ({
        value,
        symbolSize: (values[index - 1] ?? values[index + 1] ?? null) === null ? 7 : 0,
      })),
      ...(isStacked && { stack: 'all' }),
      ...(type === 'line' && series.length === 1 && { areaStyle: { opacity: 0.1, origin: 'start' } }),
    })),
  });
  const svg = drawing.renderToSVGString().replace(/<style[\s\S]*?<\/style>/, '');
  drawing.dispose();
  const legend =
    series.length > 1 &&
    html`<p class="legend">${series.map(({ name, isRight }, index) => html`<span class="series-${index}">${name}${isRight && ' (right)'}</span>`)}</p>`;
  return html`<div class="chart" role="img" aria-label="${description}">${new Html(svg)}</div>${legend}`;
}

export type DailyRow = { day: string } & Record<string, string | number | boolean | null>;

/** A chart by day. A day with no row is left empty, so that time is to scale and nothing is made up. */
export function dailyChart(
  description: string,
  rows: DailyRow[],
  type: Series['type'],
  columns: Record<string, string>,
  options?: ChartOptions,
): Html | undefined {
  const known = rows.filter((row) => Object.keys(columns).some((column) => row[column] !== null));
  const [first, last] = [known[0], known.at(-1)];
  if (!first || !last) return undefined;
  const byDay = new Map(known.map((row) => [row.day, row]));
  const days = Array.from({ length: (Date.parse(last.day) - Date.parse(first.day)) / DAY + 1 }, (_, index) =>
    new Date(Date.parse(first.day) + index * DAY).toISOString().slice(0, 10),
  );
  const valueOn = (day: string, column: string) => {
    const value = byDay.get(day)?.[column] ?? null;
    return value === null ? null : Number(value);
  };
  return chart(
    description,
    days.map(shortDay),
    Object.entries(columns).map(([column, name]) => ({ name, type, values: days.map((day) => valueOn(day, column)) })),
    options,
  );
}
