import { type Content, type Html, html } from './html.ts';

/** Charts by day go back this far. */
export const DAYS = 90;

/** A card with nothing to show is left out, unless it has something to say about that. */
export function card(title: string, note: string, body: Content, ifEmpty?: string): Html | undefined {
  if (!body && !ifEmpty) return undefined;
  return html`<article class="card"><h4>${title}</h4><p class="note">${note}</p>${body || html`<p class="empty">${ifEmpty}</p>`}</article>`;
}

export function section(title: string, cards: Content[]): Html | undefined {
  return cards.some(Boolean) ? html`<section><h3>${title}</h3><div class="cards">${cards}</div></section>` : undefined;
}

export interface Ranked {
  label: Content;
  value: number | string;
  shown: string;
}

/** A ranking, as text with a bar beneath each line, since titles are too long for an axis. */
export function ranking(items: Ranked[]): Html | undefined {
  const most = Math.max(...items.map(({ value }) => Number(value)));
  const line = ({ label, value, shown }: Ranked) =>
    html`<li style="--share:${(most > 0 ? (100 * Number(value)) / most : 0).toFixed(1)}%"><span dir="auto">${label}</span><b>${shown}</b></li>`;
  return items.length > 0 ? html`<ol class="ranking">${items.map(line)}</ol>` : undefined;
}

export function table<Row>(head: string[], rows: Row[], cellsOf: (row: Row) => Content[]): Html | undefined {
  const cells = (row: Row) => html`<tr>${cellsOf(row).map((cell) => html`<td><bdi>${cell}</bdi></td>`)}</tr>`;
  return rows.length > 0
    ? html`<table><thead><tr>${head.map((name) => html`<th scope="col">${name}</th>`)}</tr></thead><tbody>${rows.map(cells)}</tbody></table>`
    : undefined;
}
