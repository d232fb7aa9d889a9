import { unzipSync } from 'fflate';
import { readXlsx } from 'hucre/xlsx';
import { SetupError } from '../../common/errors.ts';
import type { CsvRow } from '../csv-file.ts';
import { isCertain, wholeCell } from './cells.ts';

/** A workbook is read whole, and takes many times its unpacked size in memory. */
const UNPACKED_LIMIT_MB = 10;

/** The rows of each sheet that is shown. A cell that links to YouTube is taken for its link. */
export async function sheetsOf(bytes: Buffer, path: string): Promise<{ name: string; rows: CsvRow[] }[]> {
  const unreadable = () => {
    throw new SetupError(
      `${path} is a zip archive, but not an .xlsx workbook that can be read. Unpack it, or save it as CSV.`,
    );
  };
  let unpacked = 0;
  try {
    unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (/\.(xml|rels)$/.test(name)) unpacked += originalSize;
        return false;
      },
    });
  } catch {
    unreadable();
  }
  if (unpacked > UNPACKED_LIMIT_MB * 2 ** 20)
    throw new SetupError(`${path} unpacks to more than the limit of ${UNPACKED_LIMIT_MB} MB. Save its list as CSV.`);

  const { sheets } = await readXlsx(bytes).catch(unreadable);
  return sheets
    .filter(({ hidden, veryHidden }) => !hidden && !veryHidden)
    .map(({ name, rows, cells: details }) => {
      const all = rows.map((values, row) => ({
        line: row + 1,
        cells: values.map((value, column) => {
          const { hyperlink, formula } = details?.get(`${row},${column}`) ?? {};
          const link = wholeCell(hyperlink?.target ?? `=${formula}`);
          return link && isCertain(link) ? link : String(value ?? '').trim();
        }),
      }));
      return { name, rows: all.filter(({ cells }) => cells.some(Boolean)) };
    });
}
