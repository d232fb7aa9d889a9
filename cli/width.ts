import { createRequire } from 'node:module';

type Library = typeof import('string-width');

/** Each of these characters takes one column. */
const NARROW = /^[ -~─]*$/;

// It takes a tenth of a short command's time to load, so it waits until it is needed, where Node can load it that way.
let library: Library | undefined = process.features.require_module ? undefined : await import('string-width');

/** The columns that text takes on a terminal. */
export function columnsOf(text: string): number {
  if (NARROW.test(text)) return text.length;
  library ??= createRequire(import.meta.url)('string-width') as Library;
  return library.default(text);
}
