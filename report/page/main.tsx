import { gunzipSync, strFromU8, strToU8 } from 'fflate';
import { render } from 'preact';
import type { Report } from '../model.ts';
import { App } from './app.tsx';

const packed = strToU8(atob(document.getElementById('data')?.textContent ?? ''), true);
const report: Report = JSON.parse(strFromU8(gunzipSync(packed)));
const main = document.querySelector('main');
if (main && report.channels.length > 0) render(<App report={report} />, main);
