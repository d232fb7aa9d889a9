import { type EChartsType, init } from 'echarts/core';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { openVideo } from '../address.ts';
import { useIsPrinting } from '../printing.ts';
import { colourOf, type Drawing, heightOf, optionsOf } from './drawing.ts';

type Size = { width: number; height: number };
type Place = { x: number; y: number };

/** How near to a dot a click must be, in pixels. */
const REACH = 24;

const OUT_OF_SIGHT_MS = 250;

/** A chart's size on paper, in pixels: across the sheet, or in half of it. It is drawn at that size, so that its labels keep theirs. */
const ON_PAPER = { wide: { width: 670, height: 190 }, half: { width: 320, height: 170 } };

/** Draws into an element, again whenever the drawing or the element's size changes. Gives where each point is. */
function useDrawing(drawing: Drawing) {
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType | undefined>(undefined);
  const places = useRef<Place[] | undefined>(undefined);
  const isPrinting = useIsPrinting();
  const [onScreen, setOnScreen] = useState<Size | undefined>(undefined);
  const isInSight = useRef(false);
  const due = useRef<(() => void) | undefined>(undefined);

  useEffect(() => {
    const target = element.current as HTMLDivElement;
    const sizes = new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = target;
      if (width > 0 && !matchMedia('print').matches) setOnScreen({ width, height });
    });
    const sight = new IntersectionObserver((entries) => {
      isInSight.current = entries.at(-1)?.isIntersecting ?? false;
      if (isInSight.current) due.current?.();
    });
    sizes.observe(target);
    sight.observe(target);
    return () => {
      sight.disconnect();
      sizes.disconnect();
      chart.current?.dispose();
    };
  }, []);
  useLayoutEffect(() => {
    const size = isPrinting ? ON_PAPER[element.current?.closest('.wide, .full') ? 'wide' : 'half'] : onScreen;
    if (!size) return;
    // A chart that is out of sight waits until the others are on the screen.
    if (isPrinting || isInSight.current) return draw(size);
    due.current = () => draw(size);
    const wait = setTimeout(() => due.current?.(), OUT_OF_SIGHT_MS);
    return () => clearTimeout(wait);
  }, [drawing, onScreen, isPrinting]);

  function draw(size: Size): undefined {
    due.current = undefined;
    chart.current?.clear();
    chart.current?.resize(size);
    chart.current ??= init(element.current, null, { renderer: 'svg', ...size });
    chart.current.setOption(optionsOf(drawing, size.width));
    places.current = undefined;
    // This lets print scale it to the paper.
    element.current?.querySelector('svg')?.setAttribute('viewBox', `0 0 ${size.width} ${size.height}`);
  }

  const placeOf = (x: string | number, index: number): Place => {
    const value = drawing.series.map(({ values }) => values[index] ?? null).find((each) => each !== null) ?? 0;
    const at = [drawing.across ? Number(x) : index, heightOf(value, drawing)];
    const [left = 0, top = 0] = chart.current?.convertToPixel('grid', at) ?? [];
    return { x: left, y: top };
  };
  const placesOfPoints = () => {
    due.current?.();
    places.current ??= drawing.points.map(({ x }, index) => placeOf(x, index));
    return places.current;
  };
  return { element, placesOfPoints };
}

const Swatch = ({ colour }: { colour: string }) => <i class="swatch" style={{ background: colour }} />;

/** A chart whose points answer to the pointer, to a finger, and to the arrow keys. */
export function Chart({ label, drawing }: { label: string; drawing: Drawing }) {
  const { points, series } = drawing;
  const { element, placesOfPoints } = useDrawing(drawing);
  const [index, setIndex] = useState<number | undefined>(undefined);
  useLayoutEffect(() => setIndex(undefined), [drawing]);
  const hasDots = series.some(({ type }) => type === 'dots');
  const point = index === undefined ? undefined : points[index];

  function nearestTo({ clientX, clientY }: MouseEvent) {
    const { left, top } = (element.current as HTMLDivElement).getBoundingClientRect();
    const distances = placesOfPoints().map(({ x, y }) =>
      Math.hypot(clientX - left - x, hasDots ? clientY - top - y : 0),
    );
    const distance = distances.reduce((least, each) => Math.min(least, each), Infinity);
    return { nearest: distances.indexOf(distance), distance };
  }

  // A finger has no hover, so its first tap shows a point and only a second opens it.
  const shownBeforePress = useRef(index);
  function onPointerDown(event: PointerEvent) {
    shownBeforePress.current = index;
    setIndex(nearestTo(event).nearest);
  }
  function onClick(event: MouseEvent) {
    const { nearest, distance } = nearestTo(event);
    const videoId = points[nearest]?.videoId;
    if (videoId && distance <= REACH && shownBeforePress.current === nearest) openVideo(videoId);
  }

  function onKeyDown(event: KeyboardEvent) {
    const [last, leap] = [points.length - 1, Math.ceil(points.length / 10)];
    const now = index ?? last + 1;
    const moves: Record<string, number> = {
      ArrowLeft: now - 1,
      ArrowRight: now + 1,
      PageDown: now - leap,
      PageUp: now + leap,
      Home: 0,
      End: last,
    };
    const next = moves[event.key];
    if (next !== undefined) setIndex(Math.max(0, Math.min(next, last)));
    else if (event.key === 'Enter' && point?.videoId) openVideo(point.videoId);
    else if (event.key === 'Escape' && point) setIndex(undefined);
    else return;
    event.preventDefault();
  }

  const readings = series
    .map((each, order) => ({ ...each, value: each.values[index ?? -1] ?? null, colour: colourOf(each, order) }))
    .filter(({ value }) => value !== null)
    .map(({ name, colour, show, value }) => ({ name, colour, text: show(value) }));
  const place = point && placesOfPoints()[index ?? 0];
  const share = place ? place.x / (element.current?.clientWidth || 1) : 0;
  return (
    <>
      <div
        class={`chart ${point?.videoId ? 'opens' : ''}`}
        role="slider"
        tabIndex={0}
        aria-label={label}
        aria-valuemin={1}
        aria-valuemax={points.length}
        aria-valuenow={(index ?? points.length - 1) + 1}
        aria-valuetext={
          point
            ? [point.heading, ...readings.map(({ name, text }) => `${name} ${text}`)].join(', ')
            : 'Use the arrow keys'
        }
        onPointerMove={(event) => event.pointerType !== 'touch' && setIndex(nearestTo(event).nearest)}
        onPointerDown={onPointerDown}
        onPointerLeave={({ pointerType }) => pointerType !== 'touch' && setIndex(undefined)}
        onBlur={() => setIndex(undefined)}
        onClick={onClick}
        onKeyDown={onKeyDown}
      >
        <div class="drawing" ref={element} aria-hidden="true" />
        {point && place && (
          <>
            <i
              class={hasDots ? 'ring' : 'cursor'}
              style={{ left: `${place.x}px`, ...(hasDots && { top: `${place.y}px` }) }}
            />
            <div role="tooltip" class={share > 0.5 ? 'to-left' : 'to-right'} style={{ '--x': `${place.x}px` }}>
              <b dir="auto">{point.heading}</b>
              {point.note && <p class="note">{point.note}</p>}
              {readings.length === 0 && <p>Not known</p>}
              {readings.map(({ name, colour, text }) => (
                <p key={name}>
                  <Swatch colour={colour} />
                  <bdi>{name}</bdi> <b>{text}</b>
                </p>
              ))}
            </div>
          </>
        )}
      </div>
      {series.length > 1 && (
        <p class="legend">
          {series.map((each, order) => (
            <span key={each.name}>
              <Swatch colour={colourOf(each, order)} />
              <bdi>{each.name}</bdi>
              {each.isRight && ' (right)'}
            </span>
          ))}
        </p>
      )}
    </>
  );
}
