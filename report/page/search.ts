import type { Video } from '../model.ts';
import { titleOf } from './video/link.tsx';

/** Letters that Unicode does not take apart into a plain one and a mark. */
const PLAIN: Record<string, string> = { ø: 'o', ł: 'l', đ: 'd', æ: 'ae', œ: 'oe', ς: 'σ' };

/** Without case, accents, quotation marks and the kind of a dash, since a keyboard gives other ones than a title has. */
const folded = (text: string) =>
  text
    .replace(/['`´ʼ‘’‚′"“”„«»″]/g, '')
    .normalize('NFKD')
    .toUpperCase()
    .toLowerCase()
    .replace(/\p{Cf}|[\u0300-\u036f]|\ufe0f/gu, '')
    .replace(/[\p{Pd}−]/gu, '-')
    .replace(/[øłđæœς]/g, (letter) => PLAIN[letter] ?? letter);

/** Gives a search of the titles for all the words of a text. An id counts only when it is given whole, as in a pasted link. */
export function searchOf(videos: Video[]): (text: string) => Video[] {
  let titles: string[] | undefined;
  return (text) => {
    if (!text.trim()) return videos;
    titles ??= videos.map((video) => folded(titleOf(video)));
    const words = folded(text).split(/\s+/);
    return videos.filter(
      ({ id }, place) => text.includes(id) || words.every((word) => titles?.[place]?.includes(word)),
    );
  };
}
