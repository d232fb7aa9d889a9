// The body that each service takes, and what keeps a channel's title from being read as a mention, a link or markup.

import { printable } from '../../common/printable.ts';
import type { AlertFormat } from '../../common/problems.ts';
import { counted } from '../../common/words.ts';
import type { StoredProblem } from '../../warehouse/reporting/problems.ts';
import { groupProblems, type Quote } from '../problem-words.ts';

export interface Message {
  /** The same for every try of one alert, so that a receiver can tell a repeat. */
  id: string;
  event: 'opened' | 'resolved' | 'test';
  problems: StoredProblem[];
}

interface Format {
  /** The hosts that imply it. */
  hosts?: RegExp;
  /** In characters, after escaping. */
  longest: number;
  /** For a channel's title. */
  quote: Quote;
  /** For each whole line, since Google's messages are not ours either. */
  escape(line: string): string;
  body(text: string, message: Message): object;
  query?: Record<string, string>;
}

const NO_WIDTH = '\u200b';
const LONGEST_TITLE = 160;
const LONGEST_MESSAGE = 400;

const swapping = (table: Record<string, string>) => (text: string) =>
  [...text].map((each) => table[each] ?? each).join('');
const withoutBrackets = swapping({ '<': '‹', '>': '›' });
const withoutLinks = (text: string) => text.replaceAll('](', `]${NO_WIDTH}(`);
const withoutMentions = (text: string) => text.replaceAll('@', `@${NO_WIDTH}`);
/** An address that stands in a title would become a link by itself. */
const withoutAddresses = (text: string) => text.replace(/:(?=\/\/)|\.(?=\p{L})/gu, `$&${NO_WIDTH}`);
const asCode = (text: string) => `\`${withoutAddresses(text).replaceAll('`', 'ˋ')}\``;
const asText = (text: string) => ({ text });

/** A card's text has no code spans and no escapes, so a title gets look-alikes of the signs that Markdown obeys. */
const withoutMarkdown = swapping({ '*': '∗', _: '＿', '[': '［', ']': '］', '{': '｛', '}': '｝', '`': 'ˋ', '~': '∼' });
function teamsCard(text: string) {
  const body = [{ type: 'TextBlock', text: text.replaceAll('\n', '\n\n'), wrap: true }];
  const content = { type: 'AdaptiveCard', version: '1.4', body };
  return { type: 'message', attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }] };
}

export const FORMATS: Record<AlertFormat, Format> = {
  json: {
    longest: 4000,
    quote: (text) => text,
    escape: (line) => line,
    body: (text, { id, event, problems }) => ({ event, text, problems, id }),
  },
  slack: {
    hosts: /^hooks\.slack(-gov)?\.com$/,
    longest: 4000,
    quote: asCode,
    escape: swapping({ '&': '&amp;', '<': '&lt;', '>': '&gt;' }),
    body: asText,
  },
  discord: {
    hosts: /(^|\.)discord(app)?\.com$/,
    longest: 2000,
    quote: asCode,
    escape: withoutLinks,
    // Flag 4 leaves out the previews of links.
    body: (content) => ({ content, allowed_mentions: { parse: [] }, flags: 4 }),
    // Without this, Discord answers before it knows whether the post was saved.
    query: { wait: 'true' },
  },
  teams: {
    hosts: /\.(logic\.azure|powerplatform|webhook\.office)\.com$/,
    longest: 4000,
    quote: (text) => withoutMarkdown(withoutAddresses(text)),
    escape: (line) => withoutBrackets(withoutLinks(line)),
    body: teamsCard,
  },
  'google-chat': {
    hosts: /^chat\.googleapis\.com$/,
    longest: 4000,
    quote: asCode,
    escape: withoutBrackets,
    body: asText,
  },
  mattermost: {
    longest: 4000,
    quote: asCode,
    escape: (line) => withoutMentions(withoutBrackets(withoutLinks(line))),
    body: asText,
  },
};

export const formatFor = (url: URL): AlertFormat =>
  (Object.keys(FORMATS) as AlertFormat[]).find((name) => FORMATS[name].hosts?.test(url.hostname)) ?? 'json';

const shortened = (text: string, most: number) =>
  text.length > most ? `${text.slice(0, most).toWellFormed()}…` : text;

function textOf({ event, problems }: Message, format: Format): string {
  if (event === 'test') return 'Tubewell: this is a test. Alerts will arrive here.';
  const rows = problems.map((problem) => ({ ...problem, since: new Date(problem.since) }));
  const groups = groupProblems(rows, (title) => format.quote(shortened(title, LONGEST_TITLE)));
  const lines = [event === 'opened' ? 'Tubewell needs attention.' : 'Tubewell: resolved.'];
  const rest = (shown: number) => `And ${counted(groups.length - shown, 'more problem')}: see reporting.problems.`;
  for (const [shown, { subject, message, cure, since }] of groups.entries()) {
    const began = `${since.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
    const what = shortened(message, LONGEST_MESSAGE);
    const said =
      event === 'opened'
        ? `Since ${began}. ${subject}. ${what} ${cure}`
        : `No longer a problem: ${subject}. What happened: ${what}`;
    const line = format.escape(printable(said));
    // Whole lines are left out, since a cut could break a command or an escape.
    if ([...lines, line, rest(0)].join('\n').length > format.longest) return [...lines, rest(shown)].join('\n');
    lines.push(line);
  }
  return lines.join('\n');
}

export const bodyOf = (message: Message, format: AlertFormat): object =>
  FORMATS[format].body(textOf(message, FORMATS[format]), message);
