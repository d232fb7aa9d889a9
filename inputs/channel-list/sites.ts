// Tables that have a row for each site, and a column that says which.

import { groupBy } from '../../common/lists.ts';
import { type BareHandle, mayBeOf, quoted } from './doubts.ts';
import { headingOf } from './headings.ts';
import type { Layout } from './layout.ts';

/** A channel may be called after a site, as @instagram is. */
function siteIn(cell: string, cells: string[]) {
  const isOwnName = cells.some((other) => other.toLowerCase().endsWith(`@${cell.toLowerCase()}`));
  const site = cell.length <= 30 && !isOwnName ? headingOf(cell) : undefined;
  return site?.isSite && (site.namesYouTube || site.isSurelyOtherSite) ? site : undefined;
}

function siteColumnsOf({ sample, header, columns }: Layout) {
  const body = sample.filter(({ line, cells }) => line > (header?.line ?? 0) && cells.length > 1);
  const cellsInPlace = body.flatMap(({ cells }) => cells.map((cell, place) => ({ cell, place, cells })));
  return [...groupBy(cellsInPlace, ({ place }) => place)].flatMap(([place, all]) => {
    const heading = headingOf(header?.cells[place] ?? '');
    const values = all.filter(({ cell }) => cell && cell !== heading.text);
    const sites = values.flatMap(({ cell, cells }) => siteIn(cell, cells) ?? []);
    const hasYouTube = sites.some(({ namesYouTube }) => namesYouTube);
    // A column of sponsors may name a site here and there.
    const namesSites =
      hasYouTube || (sites.length > 0 && (!heading.text || heading.isPlatform || sites.length === values.length));
    if (columns.some((column) => column.place === place) || !(namesSites || /^platform$/i.test(heading.text)))
      return [];
    return {
      place,
      heading,
      hasYouTube,
      isMixed: values.some(({ cell }) => !headingOf(cell).namesYouTube),
      isSure: heading.isPlatform && sites.length > 0,
    };
  });
}

const vouchingUnder = (heading: string, otherwise: string) =>
  /^platform$/i.test(heading) ? otherwise : `head the column that names the sites "Platform", or ${otherwise}`;

/** Gives a function that says whether a row's handle is YouTube's, and refuses the file where the row leaves that in doubt. */
export function siteReader(layout: Layout): (cells: string[], handle: BareHandle) => boolean {
  const { columns, header, chosen, sample } = layout;
  if (columns[0]?.heading?.namesYouTube && !chosen) return () => true;
  const found = siteColumnsOf(layout);
  const sure = found.find(({ isSure }) => isSure);
  const linksAt = (header?.cells ?? []).flatMap((cell, place) => (headingOf(cell).isPlain ? place : []));
  const hasYouTubeLinks = sample.some(({ cells }) => linksAt.some((place) => /youtube\.com/i.test(cells[place] ?? '')));
  return (cells, handle) => {
    for (const { place, heading, hasYouTube, isMixed, isSure } of sure ? [sure] : found) {
      const cell = cells[place] ?? '';
      const site = headingOf(cell);
      if (site.namesYouTube) return true;
      // A network may be another site, or the company that manages a YouTube channel.
      const namesOnlySites = isSure && (site.isSite || !/net|media|service|réseau|rede?$/i.test(heading.text));
      if (cell && (namesOnlySites || (!heading.text && site.isSite && hasYouTube))) return false;
      if (!cell && isSure && isMixed)
        throw mayBeOf(
          { ...handle, vouching: 'name the site in that cell' },
          `and nothing under ${quoted(heading.text)}`,
        );
      const isInDoubt = cell && (hasYouTube || heading.isPlatform || siteIn(cell, cells));
      if (isInDoubt && !chosen)
        throw mayBeOf({ ...handle, vouching: vouchingUnder(heading.text, handle.vouching) }, `beside ${quoted(cell)}`);
    }
    const name = handle.text.replace(/^\W+/, '').toLowerCase();
    const link = linksAt
      .map((place) => cells[place] ?? '')
      .find(
        (cell) =>
          !/youtu/i.test(cell) && cell.toLowerCase().split(/[/@?]/).slice(1).includes(name) && /\.\w+\//.test(cell),
      );
    if (link && !chosen && (hasYouTubeLinks || headingOf(link.replace(/^\w+:\/\/|\/.*/g, '')).namesOtherSite))
      throw mayBeOf(handle, `beside ${quoted(link)}`);
    return true;
  };
}
