// What a workbook's cells say of channels. A cell can show one thing and link to another.

import { referenceKey } from '../../youtube/references.ts';
import type { Cell, Sheet } from '../workbook.ts';
import { isCertain, isFormula, readReferences, wholeCell } from './cells.ts';
import type { TableRow } from './doubts.ts';
import { headingOf } from './headings.ts';

const referenceOf = (text: string | undefined) => (text ? readReferences([text]).references[0] : undefined);

/** Whether an address that is not YouTube's is that of a site with handles, or has this one. */
function isProfile(address: string, handle: string): boolean {
  const { hostname = '', pathname = '' } = URL.parse(address.toLowerCase()) ?? {};
  return headingOf(hostname).namesOtherSite || (hostname !== '' && pathname.includes(handle.toLowerCase()));
}

/** A link goes stale when its text is typed over. So it counts only where the text names no channel itself. */
function read({ text, formula, link: given }: Cell): { text: string; otherLink?: string } {
  const target = given ?? formula?.match(/^HYPERLINK\("(?!.*youtu)([^"]+)"/i)?.[1];
  const link = [wholeCell(target ?? `=${formula}`)].find((each) => each && isCertain(each));
  const [shown, linked] = [referenceOf(wholeCell(text)), referenceOf(link)];
  if (!shown) return { text: link ?? (isFormula(`=${formula}`) && !wholeCell(text) ? `=${formula}` : text) };
  if (link && shown.kind === linked?.kind && referenceKey(shown) !== referenceKey(linked))
    return { text, otherLink: link };
  if (target && !link && !isCertain(text) && isProfile(target, shown.value)) return { text, otherLink: target };
  // The link at least says that the handle is YouTube's.
  return { text: link && !isCertain(text) ? `youtube.com/@${shown.value}` : text };
}

export const tableRowsOf = (sheet: Sheet): TableRow[] =>
  sheet.rows().flatMap(({ line, cells }) => {
    const otherLinks = new Map<number, string>();
    const texts = cells.map((cell, place) => {
      const { text = '', otherLink } = cell ? read(cell) : {};
      if (otherLink) otherLinks.set(place, otherLink);
      return text;
    });
    return texts.some(Boolean) ? { line, cells: texts, ...(otherLinks.size > 0 && { otherLinks }) } : [];
  });
