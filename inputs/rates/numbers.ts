// A file has one decimal mark. So `1,450` beside `9.52` is 1450, and beside `9,52` it is 1.45.

const GROUPING = /[ '’\u00a0\u202f](?=\d{3})/g;
const SHAPES = {
  '.': /^(\d*\.?\d+(e[-+]?\d{1,2})?|[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d+)?)$/i,
  ',': /^(\d*,?\d+(e[-+]?\d{1,2})?|[1-9]\d{0,2}(\.\d{3})+(,\d+)?)$/i,
};
export type Mark = keyof typeof SHAPES;

const fits = (cell: string, mark: Mark) => SHAPES[mark].test(cell.replace(GROUPING, ''));

export const isNumber = (cell: string): boolean => fits(cell, '.') || fits(cell, ',');

/** The decimal mark that a number shows, unless it could be read with either. */
export function markIn(cell: string): Mark | undefined {
  const [withPoint, withComma] = [fits(cell, '.'), fits(cell, ',')];
  return withPoint === withComma ? undefined : withPoint ? '.' : ',';
}

/** The number as Postgres reads it. */
export const plainNumber = (cell: string, mark: Mark): string =>
  cell
    .replace(GROUPING, '')
    .replaceAll(mark === '.' ? ',' : '.', '')
    .replace(',', '.');
