import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { nameOfPeriod } from './calendar.ts';
import { Html, html } from './html.ts';
import type { Report } from './model.ts';
import { pack } from './pack.ts';
import { previewOf } from './preview.ts';

/** What the build has made of page/. */
const built = (name: string) => readFileSync(createRequire(import.meta.url).resolve(name), 'utf8');

const hashOf = (code: string) => `'sha256-${createHash('sha256').update(code).digest('base64')}'`;

export interface Cover {
  title?: string | undefined;
  isForClient?: boolean | undefined;
  isSimulated?: boolean | undefined;
  /** Which channels of the warehouse it does not have. */
  leftOut?: string | undefined;
}

/** One page that holds its own data. Its policy lets it run only its own script, and reach no network. */
export function renderReport(report: Report, { title, isForClient, isSimulated, leftOut }: Cover = {}): string {
  const { channels, opening, madeAt, timeZone } = report;
  const [script, style] = [built(isForClient ? '#client-report-script' : '#report-script'), built('#report-style')];
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; base-uri 'none'; form-action 'none'`;
  const subject = (channels.length === 1 && channels[0]?.title) || 'Channels';
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta http-equiv="Content-Security-Policy" content="${new Html(policy)}">
<title>${title ?? `${subject} · ${opening ? nameOfPeriod(opening) : 'Tubewell'}`}</title>
<style>${new Html(style)}</style>
</head>
<body>
<header class="masthead"><h1 dir="auto">${title ?? (isForClient ? 'YouTube report' : 'Tubewell report')}</h1>${isSimulated && html`<p class="badge">Simulated data</p>`}<p>Made ${madeAt}, ${timeZone}</p></header>
<main>${channels.length === 0 && html`<p class="card empty">No channel is loaded yet. Run <code>tubewell sync @handle</code>, then make the report again.</p>`}</main>
<noscript><p class="empty">Open this file in a browser that runs scripts to see its charts and every video.</p>${channels.map((channel) => previewOf(channel, opening))}</noscript>
<footer>${leftOut && html`<p>${leftOut}</p>`}${isSimulated ? 'Every figure comes from a simulated YouTube.' : "Counts are YouTube's, as of the dates shown."} Gains, ratios, medians and rankings are worked out by Tubewell, and are not YouTube's metrics.</footer>
<script type="application/gzip" id="data">${new Html(pack(report))}</script>
<script>${new Html(script)}</script>
</body>
</html>
`.markup;
}
