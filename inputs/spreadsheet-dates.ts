import { DateTime } from 'luxon';

const DATE_FORMATS = ['yyyy M d', 'd MMM yyyy', 'MMM d yyyy', 'd M yyyy', 'M d yyyy', 'd MMMM yyyy', 'MMMM d yyyy'].map(
  (format) => ({ format, parser: DateTime.buildFormatParser(format, { locale: 'en' }) }),
);

export type DateReader = (cell: string) => string | undefined;

/** Reads dates as spreadsheets save them. One whose day and month could be swapped is read only if the others show which is which. */
export function dateReader(cells: string[]): DateReader {
  const read = (cell: string, { format, parser }: (typeof DATE_FORMATS)[number]) => {
    // Only the day comes first in a date with full stops.
    if (format === 'M d yyyy' && /^\d\d?\. ?\d\d?\./.test(cell)) return null;
    const words = cell.replace(/[ T]\d\d?:.*/, '').replace(/[-/., ]+/g, ' ');
    return DateTime.fromFormatParser(words, parser, { locale: 'en', zone: 'utc' }).toISODate();
  };
  const distinct = [...new Set(cells)];
  const fitting = DATE_FORMATS.filter((format) => distinct.every((cell) => read(cell, format)));
  const readOne: DateReader = (cell) => {
    const [date, ...others] = new Set(
      (fitting.length > 0 ? fitting : DATE_FORMATS).flatMap((format) => read(cell, format) ?? []),
    );
    return others.length === 0 ? date : undefined;
  };
  const dates = new Map(distinct.map((cell) => [cell, readOne(cell)]));
  return (cell) => dates.get(cell);
}

const CLOCK = /[ T](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([AP])\.?M\.?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/i;
/** Spreadsheets count days from here, and show that count if a cell loses its format. */
const SERIAL_ZERO = '1899-12-30';
const isSerial = (cell: string) => /^[45]\d{4}([.,]\d+)?$/.test(cell);

/** Reads times likewise. One without an offset is taken to be in `zone`. */
export function timeReader(cells: string[], zone: string): (cell: string) => Date | undefined {
  const dayPart = (cell: string) => cell.replace(CLOCK, '').replace(/,$/, '');
  const dateIn = dateReader(cells.filter((cell) => !isSerial(cell)).map(dayPart));
  return (cell) => {
    if (isSerial(cell)) {
      const wallClock = DateTime.fromISO(SERIAL_ZERO, { zone: 'utc' }).plus({ days: Number(cell.replace(',', '.')) });
      return wallClock.setZone(zone, { keepLocalTime: true }).toJSDate();
    }
    const [, hour = '0', minute = '00', second = '00', fraction = '0', half, offset = ''] = cell.match(CLOCK) ?? [];
    const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
    const clock = `${String(hours).padStart(2, '0')}:${minute}:${second}.${fraction}${offset.replace(/UTC/i, 'Z')}`;
    const time = DateTime.fromISO(`${dateIn(dayPart(cell))}T${clock}`, { zone });
    return time.isValid && !dayPart(cell).includes(':') ? time.toJSDate() : undefined;
  };
}
