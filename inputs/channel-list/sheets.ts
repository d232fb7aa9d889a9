// Which sheet of a workbook has the list.

import { SetupError } from '../../common/errors.ts';
import { writtenAs } from '../../youtube/references.ts';
import { type Sheet, sheetsOf } from '../workbook.ts';
import { nameKey } from './columns.ts';
import { Doubt, OnlyOtherSites, quoted } from './doubts.ts';
import { headingOf } from './headings.ts';
import { type ChannelList, type ListChoice, namesAny } from './list.ts';
import { listInRows } from './rows.ts';
import { tableRowsOf } from './sheet-rows.ts';

/** The sheet's own list, or else why it is refused. Neither counts unless the sheet is the one to be read. */
function tried(sheet: Sheet, column: string | undefined): { sheet: Sheet; list?: ChannelList } | [] {
  try {
    const list = listInRows(tableRowsOf(sheet), { column });
    return namesAny(list) ? { sheet, list } : [];
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    return error instanceof Doubt || (column === undefined && !(error instanceof OnlyOtherSites)) ? { sheet } : [];
  }
}

function chosenSheet(sheets: Sheet[], wanted: string): Sheet {
  const shown = sheets.filter(({ isHidden }) => !isHidden);
  const sheet =
    sheets.find(({ name }) => nameKey(name) === nameKey(wanted)) ??
    (/^\d+$/.test(wanted) ? shown[Number(wanted) - 1] : undefined);
  if (sheet) return sheet;
  throw new SetupError(
    `The workbook has no sheet "${wanted}". Its sheets are ${shown.map(({ name }) => quoted(name)).join(', ')}.`,
  );
}

/** The first sheet with channels, unless its handles may be another site's. */
function likelySheet(sheets: Sheet[], column: string | undefined): { sheet: Sheet | undefined; others: Sheet[] } {
  const shown = sheets.filter(({ isHidden }) => !isHidden);
  const listing = shown.flatMap((sheet) => tried(sheet, column));
  const [first, ...others] = listing;
  const { namesYouTube, namesOtherSite } = headingOf(first?.sheet.name ?? '');
  const isUnsure = !namesYouTube && first?.list?.hasUnsureHandles !== false;
  if (first && (others.length > 0 ? isUnsure || namesOtherSite : isUnsure && namesOtherSite)) {
    const readings = listing.slice(0, 5).map(({ sheet, list }) => {
      const [example] = list?.references ?? [];
      return `${quoted(sheet.name)}${example ? `, which begins with ${writtenAs(example)}` : ''}`;
    });
    throw new Doubt(
      `The channels could be in the sheet ${readings.join(', or in ')}${others.length > 0 ? '' : ", or those could be another site's"}.`,
      `Choose with ${listing
        .slice(0, 5)
        .map(({ sheet }) => `--sheet ${quoted(sheet.name)}`)
        .join(' or ')}.`,
    );
  }
  return { sheet: first?.sheet ?? shown[0], others: others.map(({ sheet }) => sheet) };
}

export function listInWorkbook(bytes: Buffer, path: string, choice: ListChoice) {
  const sheets = sheetsOf(bytes, path);
  const { sheet, others } =
    choice.sheet === undefined
      ? likelySheet(sheets, choice.column)
      : { sheet: chosenSheet(sheets, choice.sheet), others: [] };
  return {
    list: listInRows(sheet ? tableRowsOf(sheet) : [], choice),
    source: `the sheet "${sheet?.name}" of ${path}`,
    ...(others.length > 0 && {
      remark: `Only that sheet was read, though channels are in ${others.map(({ name }) => `"${name}"`).join(' and ')} too. --sheet reads another.`,
    }),
  };
}
