import { unzipSync } from 'fflate';
import { SetupError } from '../common/errors.ts';

export const isZip = (bytes: Buffer): boolean => bytes.toString('hex', 0, 4) === '504b0304';

/** The files of a zip archive whose names match. Undefined if it is broken. */
export function unzipped(
  bytes: Buffer,
  path: string,
  wanted: RegExp,
  limitMb: number,
  cure: string,
): Map<string, Buffer> | undefined {
  let size = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }) => {
    if (!wanted.test(name)) return false;
    size += originalSize;
    if (size > limitMb * 2 ** 20)
      throw new SetupError(`${path} unpacks to more than the limit of ${limitMb} MB. ${cure}`);
    return true;
  };
  try {
    return new Map(Object.entries(unzipSync(bytes, { filter })).map(([name, data]) => [name, Buffer.from(data)]));
  } catch (error) {
    if (error instanceof SetupError) throw error;
    return undefined;
  }
}
