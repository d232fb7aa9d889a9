// The address that Google sent an owner's browser to, after it has been through mail, chat and a terminal.

import { SetupError } from '../common/errors.ts';

/** A line break inside a value cannot be told from the words that follow it, so each value comes as its likely readings. */
export interface Answer {
  states: string[];
  codes: string[];
  error: string | undefined;
}

const MOST_READINGS = 4;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Undoes what mail does: marks of quoting, soft line breaks, HTML's ampersand, and a link checker's address around the real one. */
function unwrapped(pasted: string): string {
  const text = pasted
    .replace(/[\u200b-\u200f\u00ad\u2060\ufeff]/g, '')
    .replace(/^[ \t]*>[> \t]*/gm, '')
    .replace(/&\s*amp;|\\u0026/gi, '&')
    .replace(/\\(?=[&?=_])/g, '');
  const joined = text.replace(/=\r?\n/g, '');
  const plain = /state=3D/.test(joined) && /(code|error)=3D/.test(joined) ? joined.replaceAll('=3D', '=') : text;
  const isInside = /state%3D/i.test(plain.replace(/\s/g, ''));
  return isInside ? decoded(plain.replace(/\s/g, '')) : plain;
}

/** The likeliest first: a value that another follows has all its pieces, and the last one has all but those that read as words. */
function readingsOf(text: string, name: string): string[] {
  const spaced = `[?&#]\\s*${[...name].join('\\s*')}\\s*=`;
  const [, value = '', next] = new RegExp(`${spaced}([\\w%/.~\\s-]*)(&?)`).exec(text) ?? [];
  const pieces = value.split(/\s+/).filter(Boolean);
  const upTo = (count: number) => decoded(pieces.slice(0, count).join('').replace(/\.+$/, ''));
  if (next) return [upTo(pieces.length)].filter(Boolean);
  const firstWord = pieces.findIndex((piece, place) => place > 0 && /^([A-Z]?[a-z]+|I|-+)\.*$/.test(piece));
  const counts = [firstWord < 0 ? pieces.length : firstWord, ...pieces.map((_, place) => place + 1)];
  return [...new Set(counts.map(upTo))].filter(Boolean).slice(0, MOST_READINGS);
}

/** No message quotes what was pasted, since it holds a secret. */
export function readAnswer(pasted: string): Answer {
  // A reply often quotes the invitation's own link, which has a state too.
  const text = unwrapped(pasted).replace(/https?:\S*code_challenge\S*/g, '');
  const [states, codes, [error]] = [readingsOf(text, 'state'), readingsOf(text, 'code'), readingsOf(text, 'error')];
  if (states.length > 0 && (codes.length > 0 || error)) return { states, codes, error };
  if (/code_challenge|accounts\.google\./.test(pasted.replace(/\s/g, '')) && codes.length === 0)
    throw new SetupError(
      "That is the address of Google's page, and not its answer. The owner must go through that page first, and then copy the address that the browser ends on.",
    );
  throw new SetupError(
    `The address ${states.length > 0 ? 'has no code' : codes.length > 0 ? 'has no state' : 'is not an answer from Google'}, so some of it is missing. A shell cuts an address at its first & unless it is in quotes. Run \`tubewell auth accept\` alone, and paste the whole address.`,
  );
}
