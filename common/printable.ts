/** Control characters, and the overrides that make text read in another order than it is stored. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function pictureOf(character: string): string {
  const code = character.charCodeAt(0);
  return code < 32 ? String.fromCharCode(0x2400 + code) : '\ufffd';
}

/** One line that a terminal shows and does not obey. The characters in `kept` stay as they are. */
export const printable = (text: string, kept = ''): string =>
  text.replace(UNSAFE, (character) => (kept.includes(character) ? character : pictureOf(character)));

/** JSON leaves some control characters as they are, so they are escaped too. The value stays the same. */
export const escapeJson = (json: string): string =>
  json.replace(UNSAFE, (character) =>
    '\n\r\t'.includes(character) ? ' ' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
