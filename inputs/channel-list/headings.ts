// What a column's heading says of it. Headings that are not known say nothing, and the cells decide.

const YOUTUBE = /you ?tube|(?<![a-z])yt(?![a-z])|ютуб|ютьюб|ユーチューブ|유튜브|油管|يوتيوب|यूट्यूब/giu;
const HANDLE = /handles?|identificador|identifiant|alias|псевдоним|ハンドル名?|핸들|@(?![\p{L}\p{N}])/giu;
const CHANNEL =
  /channels?|kanal|kanäle|kanaal|kanał|canale?s?|canais|cha[iî]nes?|каналы?|チャンネル|채널|频道|頻道|قناة/giu;
const ADDRESS =
  /(?<![a-z])(ids?|urls?|links?|address|adresse|lien|enlace|account|profile|page|de|del|do|du|la|of|the)(?![a-z])|ссылка|リンク|링크|链接|の/giu;
const OTHER_SITE =
  /twitter|instagram|tik ?tok|facebook|threads|bluesky|bsky|mastodon|twitch|telegram|discord|snapchat|pinterest|linkedin|github|reddit|patreon|medium|substack|\bkick\b|rumble|vimeo|weibo|bilibili|spotify|soundcloud|e-?mail|ツイッター|インスタ|트위터|인스타|(?<![a-z])(x|ig|insta|fb|tw|tt)(?![a-z])/iu;

/** Sites' names that are ordinary words or letters too, as in a priority of Medium, or Malcolm X. */
const ALSO_A_WORD = /medium|threads|kick|e-?mail|(?<![a-z])(x|tw|tt)(?![a-z])/gi;
/** The heading of a column that says which site each row is of. "Main platform" says something else. */
const PLATFORM =
  /^(social )?(platform|site|network|service|media|plattform|netzwerk|plateforme|réseau|plataforma|red|rede|piattaforma|платформа|プラットフォーム|플랫폼|平台)( social| name)?$/iu;

export interface Heading {
  text: string;
  namesYouTube: boolean;
  namesOtherSite: boolean;
  isHandles: boolean;
  /** It says no more than that channels are here, as "Channel URL" does and "Similar channel" does not. */
  isPlain: boolean;
  /** It is a site's name, perhaps with such plain words, as in "Twitter handle". */
  isSite: boolean;
  /** It names another site by a word that can mean nothing else. */
  isSurelyOtherSite: boolean;
  /** It is YouTube's name and nothing else. */
  isYouTube: boolean;
  isPlatform: boolean;
}

export function headingOf(text: string): Heading {
  const words = text
    .normalize('NFKC')
    .replace(/you ?tube/gi, ' youtube ')
    .replace(/linked ?in|git ?hub|snap ?chat|face ?book|sound ?cloud|blue ?sky/gi, (site) =>
      site.toLowerCase().replace(' ', ''),
    )
    .replace(/(?<=[a-z])(?=[A-Z])|_/g, ' ');
  const has = (pattern: RegExp) => words.search(pattern) >= 0;
  const isOnly = (...patterns: RegExp[]) =>
    !/[\p{L}\p{N}]/u.test(patterns.reduce((left, pattern) => left.replace(pattern, ' '), words));
  const namesYouTube = has(YOUTUBE);
  const namesOtherSite = !namesYouTube && has(OTHER_SITE);
  const isPlain = /\p{L}/u.test(words) && isOnly(YOUTUBE, HANDLE, CHANNEL, ADDRESS);
  return {
    text,
    namesYouTube,
    namesOtherSite,
    isHandles: (isPlain || namesYouTube) && (has(HANDLE) || (namesYouTube && has(/user ?name/i))),
    isPlain,
    isSite: namesYouTube ? isPlain : namesOtherSite && isOnly(OTHER_SITE, HANDLE, CHANNEL, ADDRESS),
    isSurelyOtherSite: namesOtherSite && OTHER_SITE.test(words.replace(ALSO_A_WORD, ' ')),
    isYouTube: namesYouTube && isOnly(YOUTUBE),
    isPlatform: PLATFORM.test(words.trim().replace(/\s+/g, ' ')),
  };
}
