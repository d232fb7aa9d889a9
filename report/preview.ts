// What is seen where no script runs, as in a mail preview.

import { nameOfPeriod, type Range } from './calendar.ts';
import { earnedIn } from './earned.ts';
import { whole } from './figures.ts';
import { coverageOf, headlinesOf } from './headlines.ts';
import { type Html, html } from './html.ts';
import type { Channel } from './model.ts';

const LISTED = 20;

export function previewOf(channel: Channel, period: Range | undefined): Html {
  const hasOwnersDays = period && channel.watching.length > 0;
  const viewed = hasOwnersDays
    ? earnedIn(channel.videos, period).map(({ video, views }) => ({ video, views }))
    : channel.videos.map((video) => ({ video, views: video.views }));
  const rows = viewed
    .sort((a, b) => (b.views ?? 0) - (a.views ?? 0))
    .slice(0, LISTED)
    .map(({ video, views }) => html`<tr><td><bdi>${video.title ?? video.id}</bdi></td><td>${whole(views)}</td></tr>`);
  const headlines = (period ? headlinesOf(channel, period) : []).map((headline) => {
    const { name, show, now, remark } = headline;
    return html`<div><dt>${name}</dt><dd>${show(now?.value)}</dd><dd class="note">${coverageOf(headline)} ${remark}</dd></div>`;
  });
  return html`<section class="card"><h2><bdi>${channel.title}</bdi></h2>${channel.cautions.map((text) => html`<p class="caution">${text}</p>`)}
${period && html`<h3>${nameOfPeriod(period)}</h3><dl class="tiles">${headlines}</dl>`}
<table><tr><th>Most viewed</th><th>Views ${hasOwnersDays ? 'in the period' : 'of all time'}</th></tr>${rows}</table></section>`;
}
