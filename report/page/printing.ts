// Paper has no pager and no pointer, and is narrower than the screen. So the page is drawn again for it.

import { createContext } from 'preact';
import { useContext } from 'preact/hooks';

export const Printing = createContext(false);
export const useIsPrinting = (): boolean => useContext(Printing);

/** Calls `draw` when printing begins and when it ends, and puts the reader back where they were. */
export function onPrinting(draw: (isPrinting: boolean) => void): void {
  let place: number | undefined;
  const follow = (isPrinting: boolean) => {
    if (isPrinting === (place !== undefined)) return;
    const [before, now] = [place, scrollY];
    place = isPrinting ? now : undefined;
    draw(isPrinting);
    if (before !== undefined) requestAnimationFrame(() => scrollTo(0, before));
  };
  addEventListener('beforeprint', () => follow(true));
  addEventListener('afterprint', () => follow(false));
  // Safari prints without those events.
  matchMedia('print').addEventListener('change', ({ matches }) => follow(matches));
}
