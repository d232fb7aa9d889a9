import { readFileSync } from 'node:fs';
import type { Db } from '../warehouse/database.ts';
import type { ListedChannel } from '../warehouse/pipeline/channels.ts';
import { localNow } from '../warehouse/reporting/operations.ts';
import { Html, html } from './html.ts';
import { audience } from './sections/audience.ts';
import { comments, members, superChats } from './sections/community.ts';
import { growth, videos } from './sections/growth.ts';
import { operations } from './sections/operations.ts';
import { streams } from './sections/streams.ts';

const SECTIONS = [growth, videos, audience, comments, members, superChats, streams, operations];

/** Each channel stands alone: YouTube's rules forbid adding up those of different owners. */
async function channelReport(db: Db, { channel_id: channelId, title, handle }: ListedChannel): Promise<Html> {
  const sections = await Promise.all(SECTIONS.map((section) => section(db, channelId)));
  return html`<section class="channel" id="${channelId}"><h2><bdi>${title ?? channelId}</bdi> <small><bdi>${handle}</bdi></small></h2>${sections}</section>`;
}

/** One page that needs no network and runs no script. */
export async function renderReport(db: Db, channels: ListedChannel[], { isSimulated = false } = {}): Promise<string> {
  const made = await localNow(db);
  const reports: Html[] = [];
  for (const channel of channels) reports.push(await channelReport(db, channel));
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${(channels.length === 1 && channels[0]?.title) || 'Channels'} · Tubewell</title>
<style>${new Html(readFileSync(new URL('../report/report.css', import.meta.url), 'utf8'))}</style>
</head>
<body>
<header><h1>Tubewell report</h1>${isSimulated && html`<p class="simulated">Simulated data</p>`}<p>${made.at}, ${made.time_zone}</p></header>
${channels.length > 1 && html`<nav aria-label="Channels">${channels.map(({ channel_id, title }) => html`<a href="#${channel_id}" dir="auto">${title ?? channel_id}</a>`)}</nav>`}
<main>${reports.length > 0 ? reports : html`<p class="card empty">No channel is loaded yet. Run <code>tubewell sync @handle</code>, then make the report again.</p>`}</main>
<footer>${isSimulated ? 'Every figure comes from a simulated YouTube.' : "Counts are YouTube's, as of the syncs shown."} Gains, ratios, medians and rankings are worked out by Tubewell, and are not YouTube's metrics.</footer>
</body>
</html>
`.markup;
}
