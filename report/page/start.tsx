import { gunzipSync, strFromU8, strToU8 } from 'fflate';
import { type FunctionComponent, render } from 'preact';
import type { Report } from '../model.ts';
import { App } from './app.tsx';
import type { Shown } from './parts.tsx';
import { onPrinting, Printing } from './printing.ts';

export function start(Operations: FunctionComponent<Shown>): void {
  const packed = strToU8(atob(document.getElementById('data')?.textContent ?? ''), true);
  const report: Report = JSON.parse(strFromU8(gunzipSync(packed)));
  const main = document.querySelector('main');
  if (!main || report.channels.length === 0) return;
  // A browser prints as soon as it has said so. Only a render from the top is done by then.
  const draw = (isPrinting: boolean) =>
    render(
      <Printing.Provider value={isPrinting || report.isPaper}>
        <App report={report} Operations={Operations} />
      </Printing.Provider>,
      main,
    );
  draw(false);
  if (!report.isPaper) onPrinting(draw);
}
