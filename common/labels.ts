import { SetupError } from './errors.ts';

const LONGEST = 100;

/** A name that a user has given, without the spaces and invisible marks that copying adds. */
export function parseName(given: string, thing: 'label' | 'reader'): string {
  const name = given
    .replace(/[\u200b\u200e\u200f\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .normalize('NFC');
  if (!name) throw new SetupError(`A ${thing} needs a name, such as Acme.`);
  if (name.length > LONGEST || /[\p{Cc}\p{Cs}]/u.test(name))
    throw new SetupError(
      `"${name.slice(0, 40)}" cannot name a ${thing}. Use up to ${LONGEST} characters, and no control character.`,
    );
  return name;
}

/** A label is the same in any letter case. Going through capitals makes Straße and STRASSE one. */
export const labelKey = (label: string): string =>
  parseName(label, 'label').normalize('NFKC').toUpperCase().toLowerCase();
