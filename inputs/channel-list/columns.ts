// Finds the column that an option names.

import { SetupError } from '../../common/errors.ts';
import { quoted } from './doubts.ts';

type Option = '--column' | '--label-column';

/** Headings and sheets' names match in any letter case and spacing. */
export const nameKey = (name: string): string =>
  name
    .normalize('NFKC')
    .replace(/[\s\p{Cf}]+/gu, '')
    .toLowerCase();

export const placesHeaded = (cells: string[], wanted: string): number[] =>
  cells.flatMap((cell, place) => (cell && nameKey(cell) === nameKey(wanted) ? place : []));

export const numberedPlace = (wanted: string, width: number): number | undefined =>
  /^[1-9]\d*$/.test(wanted) && Number(wanted) <= width ? Number(wanted) - 1 : undefined;

export function noSuchColumn(option: Option, wanted: string, headings: string[] = []): SetupError {
  const given = headings.filter(Boolean).slice(0, 20).map(quoted);
  const cure =
    given.length > 0
      ? `Its headings are ${given.join(', ')}.`
      : `Give it a row of headings, or give ${option} the column's number.`;
  return new SetupError(`The list has no column "${wanted}". ${cure}`);
}

export function placeOf(option: Option, wanted: string, headings: string[], width: number): number {
  const [place = numberedPlace(wanted, width), other] = placesHeaded(headings, wanted);
  if (other !== undefined)
    throw new SetupError(`The list has two columns headed "${wanted}". Give ${option} the right one's number.`);
  if (place === undefined) throw noSuchColumn(option, wanted, headings);
  return place;
}
