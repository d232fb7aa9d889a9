// What one cell, or one line of notes, says of a channel.

import { messageOf } from '../../common/errors.ts';
import { type ChannelReference, looksLikeReference, parseChannelReference } from '../../youtube/references.ts';

export interface Found {
  references: ChannelReference[];
  /** What was meant as a channel and cannot be resolved. */
  problems: string[];
}

/** Every reference has one of these. Looking for them first keeps a large file quick. */
export const SIGN = /[@＠]|UC[\w-]{16}|[Yy][Oo][Uu][Tt][Uu]/;
/** An address, with its query, or else what stands between spaces, brackets and separators. */
const WORD = /[\w:/.]{0,30}youtu[^\s[\]()"<>,;|，、；]*|[^\s[\]()"=,;|，、；]+/gi;
/** A link as Markdown, or as a spreadsheet's formula in any language. One that is put together from parts is none. */
const LINK =
  /^=(?!concat|textjoin)[\w.]+\("((?![^"]*\.com\/(?:@|channel\/|user\/)?")[^"]+)"\s*(?:[,;].*)?\)$|^\[.*\]\((\S+)\)$/i;

/** What people write where a channel has no handle, and a few of them are somebody's handle. */
const PLACEHOLDER =
  /^[@#]?([^\p{L}]*|[a-z]\.?[a-z]?\.?|n\/a|nan|nil|none|null|undefined|unknown|empty|blank|missing|pending|later|soon|private|deleted|closed|inactive|todo|to-do|t\.?b\.?[acd]\.?|coming[-_]?soon|x+|yes|true|false|no[-_]?(channel|handle|account|ne)|not[-_]?(found|available|applicable|set|yet)|keine[rs]?|nein|unbekannt|aucune?|non|inconnue?|ningun[oa]|desconocido|nenhuma?|não|nessuno|geen|brak|yok|нет|なし|無し?|无|没有|不明|未定|없음|(name|value|ref|error)[?!])$/iu;

export const isPlaceholder = (cell: string): boolean => PLACEHOLDER.test(cell.replaceAll(' ', '-'));

/** A formula that would make a channel's address, in place of its result. */
export const isFormula = (cell: string): boolean => /^=[\w.]*[("].*youtu/is.test(cell) && !LINK.test(cell);

export function readReferences(texts: string[]): Found {
  const found: Found = { references: [], problems: [] };
  for (const text of texts) {
    try {
      found.references.push(parseChannelReference(text));
    } catch (error) {
      found.problems.push(messageOf(error));
    }
  }
  return found;
}

/** The reference that is all of a cell. Only a column of handles may leave out the @. */
export function wholeCell(cell: string, mayBeBare = false): string | undefined {
  if (!mayBeBare && !SIGN.test(cell)) return undefined;
  const [, inFormula, inMarkdown] = cell.match(LINK) ?? [];
  const text = inFormula ?? inMarkdown ?? cell;
  if (looksLikeReference(text))
    return /^[@＠](n\/?a|none|null|tb[acd]|[^\p{L}\p{N}]*)$/iu.test(text) ? undefined : text;
  return mayBeBare && /^[\p{L}\p{N}\p{M}_.·-]+$/u.test(text) && !PLACEHOLDER.test(text) ? text : undefined;
}

/** Other sites have handles too, but an id or an address can only be YouTube's. */
export const isCertain = (reference: string): boolean => !/^\W*[@＠]/.test(reference) && SIGN.test(reference);

/** The references that stand among words, as in `1. Name (@handle)`. */
export function amongWords(text: string): string[] {
  if (!SIGN.test(text)) return [];
  const words = (text.match(WORD) ?? [])
    .map((word) => word.replace(/[.!?:]$/, ''))
    .filter((word) => /[\p{L}\p{N}]/u.test(word));
  const references = words.flatMap((word) => wholeCell(word) ?? []);
  if (references.length === words.length) return references;
  const usable = references.filter((word) => /\/c\//i.test(word) || readReferences([word]).references.length > 0);
  // In a sentence about a channel, a handle beside its address is likely another site's.
  const isSentence = words.length >= 2 * usable.length;
  return isSentence && usable.some(isCertain) ? usable.filter(isCertain) : usable;
}

const SPACED =
  /(?<![\w/])[@＠]([\p{L}\p{N}\p{M}_.·-]*[\p{L}\p{N}\p{M}])[ \u00a0](?:& )?([\p{L}\p{M}'’]+|\d\d?)(?=$|[\s)\],;!?]|\.(?!\S))(\s*[@＠])?/gu;

/** The start of a name that was written with its spaces, as in `@Linus Tech Tips`. Its first word may be a stranger's handle. */
export function spacedHandleIn(text: string): { handle: string; written: string } | undefined {
  if (!/[@＠]/.test(text)) return undefined;
  for (const { 1: handle = '', 2: word = '', 3: nextHandle, index } of text.matchAll(SPACED)) {
    const [own, next, isCapital] = [handle.toLowerCase(), word.toLowerCase(), /^\p{Lu}/u.test(word)];
    const isItsName = next.startsWith(own) || (next.length > 2 && own.includes(next));
    const isFirst = /^\P{L}*$|[-–—:] $/u.test(text.slice(Math.max(0, index - 100), index));
    if (!isItsName && (isCapital || (isFirst && !nextHandle)))
      return { handle: `@${handle}`, written: text.slice(index, index + 60) };
  }
  return undefined;
}
