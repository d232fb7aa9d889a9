import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Db } from '../warehouse/database.ts';
import type { ListedChannel } from '../warehouse/pipeline/channels.ts';
import { viewRedefinitions } from '../warehouse/reporting/growth.ts';
import { localNow } from '../warehouse/reporting/operations.ts';
import { bearsOnData, byChannel, problemsAt } from '../warehouse/reporting/problems.ts';
import { compact, whole } from './figures.ts';
import { gatherChannel } from './gather.ts';
import { Html, html } from './html.ts';
import type { Channel } from './model.ts';
import { pack } from './pack.ts';

/** What the build has made of page/. */
const built = (name: string) => readFileSync(createRequire(import.meta.url).resolve(name), 'utf8');

const hashOf = (code: string) => `'sha256-${createHash('sha256').update(code).digest('base64')}'`;

/** For previews that run no script, as in mail. */
function summary({ title, subscribers, views, videos, problems }: Channel): Html {
  const best = videos.toSorted((a, b) => (b.views ?? 0) - (a.views ?? 0)).slice(0, 20);
  const row = (video: (typeof best)[number]) =>
    html`<tr><td><bdi>${video.title ?? video.id}</bdi></td><td>${whole(video.views)}</td></tr>`;
  return html`<section class="card"><h2><bdi>${title}</bdi></h2>${problems.map(({ message }) => html`<p class="caution">${message}</p>`)}
<p class="note">${compact(subscribers)} subscribers, ${compact(views)} views, ${whole(videos.length)} videos</p>
<table><tr><th>Most viewed</th><th>Views</th></tr>${best.map(row)}</table></section>`;
}

/** One page that holds its own data. Its policy lets it run only its own script, and reach no network. */
export async function renderReport(db: Db, listed: ListedChannel[], { isSimulated = false } = {}): Promise<string> {
  const { at, time_zone: timeZone } = await localNow(db);
  const channels: Channel[] = [];
  const problemsOf = byChannel((await problemsAt(db, new Date())).filter(bearsOnData));
  for (const channel of listed)
    channels.push(await gatherChannel(db, channel, at?.slice(0, 10) ?? '', problemsOf(channel.channel_id)));
  const data = pack({ timeZone, redefinitions: await viewRedefinitions(db), channels });
  const [script, style] = [built('#report-script'), built('#report-style')];
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; base-uri 'none'; form-action 'none'`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta http-equiv="Content-Security-Policy" content="${new Html(policy)}">
<title>${(channels.length === 1 && channels[0]?.title) || 'Channels'} · Tubewell</title>
<style>${new Html(style)}</style>
</head>
<body>
<header class="masthead"><h1>Tubewell report</h1>${isSimulated && html`<p class="badge">Simulated data</p>`}<p>${at}, ${timeZone}</p></header>
<main>${channels.length === 0 && html`<p class="card empty">No channel is loaded yet. Run <code>tubewell sync @handle</code>, then make the report again.</p>`}</main>
<noscript><p class="empty">Open this file in a browser that runs scripts to see its charts and every video.</p>${channels.map(summary)}</noscript>
<footer>${isSimulated ? 'Every figure comes from a simulated YouTube.' : "Counts are YouTube's, as of the syncs shown."} Gains, ratios, medians and rankings are worked out by Tubewell, and are not YouTube's metrics.</footer>
<script type="application/gzip" id="data">${new Html(data)}</script>
<script>${new Html(script)}</script>
</body>
</html>
`.markup;
}
