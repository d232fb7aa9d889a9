import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { writeXlsx } from 'hucre/xlsx';

/** A workbook of these sheets, by name. A cell may be `{ value, hyperlink }` or `{ value, formula }`. `edits` change the XML of its parts. */
export async function workbookOf(rowsBySheet, edits = {}) {
  const sheets = Object.entries(rowsBySheet).map(([name, rows]) => {
    const rich = rows.flatMap((cells, row) =>
      cells.flatMap((cell, place) => (cell && typeof cell === 'object' ? [[`${row},${place}`, cell]] : [])),
    );
    return {
      name,
      rows: rows.map((cells) => cells.map((cell) => cell?.value ?? (typeof cell === 'object' ? null : cell))),
      cells: new Map(rich),
    };
  });
  const parts = unzipSync(await writeXlsx({ sheets }));
  for (const [part, edit] of Object.entries(edits))
    parts[part] = strToU8(edit(strFromU8(parts[part] ?? new Uint8Array())));
  return zipSync(parts);
}

export const withRow = (xml) => ({
  'xl/worksheets/sheet1.xml': (sheet) => sheet.replace('</sheetData>', `${xml}</sheetData>`),
});
