import { SetupError } from '../common/errors.ts';

/** A video's id may start with a dash, so commands that take ids let unknown options through. This refuses those that are no id. */
export function refuseUnknownOptions(words: string[]): void {
  const option = words.find((text) => /^-/.test(text) && (text.length !== 11 || /^--[a-z-]+$/.test(text)));
  if (option) throw new SetupError(`There is no option ${option}. Add --help to see the usage.`);
}
