// Finds every command that the messages and the manual tell someone to type.

import { readdirSync, readFileSync } from 'node:fs';

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => ending.test(name))
    .map((name) => `${folder}/${name}`);

/** docs/commands.md gives each command's usage, which is no example. */
const PAGES = [
  'README.md',
  'CHANGELOG.md',
  '.env.example',
  'docker-compose.yml',
  ...filesIn('docs', /(?<!^commands)\.md$/),
];
// A released migration cannot be mended, and the data dictionary has the comments as they are now.
const SOURCES = [...JSON.parse(readFileSync('tsconfig.json', 'utf8')).include, 'dbt/macros', 'dbt/models']
  .filter((folder) => folder !== 'migrations')
  .flatMap((folder) => filesIn(folder, /\.(tsx?|sql|yml)$/));

/** What a program or a reader fills in. */
export const FILLED = 'FILLED';

function withPlaceholdersFilled(source) {
  // A template of its own, such as a lock's name, is no quoted command.
  let text = source
    .replace(/[[(]`tubewell /g, '')
    .replaceAll('\\`', '‹')
    .replace(/%(\d\$)?[sIL]/g, FILLED);
  for (let last; last !== text; ) [last, text] = [text, text.replace(/\$\{[^{}‹]*\}/g, FILLED)];
  return text.replaceAll('‹', '`').replaceAll("\\'", "'");
}

function commandsIn(path, text) {
  const inline = text.replace(/```.*?```/gs, '').matchAll(/`(tubewell [^`]+)`/g);
  const blocks = [...text.matchAll(/```sh\n(.*?)```/gs)].flatMap(([, block]) => [
    ...block.matchAll(/(?:^|&& |npx |worker )(tubewell .*)$|^npm start -- (.*)$/gm),
  ]);
  const lines = [...inline, ...blocks].map(([, whole, rest]) => whole ?? `tubewell ${rest}`);
  return lines.map((line) => ({
    path,
    line: line
      .replace(/\s+/g, ' ')
      .replace(/<[a-z-]+>/g, FILLED)
      .replace(/ (#|[<>|]|&&?)( .*|$)/, ''),
  }));
}

export const QUOTED_COMMANDS = [
  ...PAGES.flatMap((path) => commandsIn(path, readFileSync(path, 'utf8'))),
  ...SOURCES.flatMap((path) => commandsIn(path, withPlaceholdersFilled(readFileSync(path, 'utf8')))),
];

/** The words of a line, as a POSIX shell parts them. */
export const wordsOf = (line) =>
  line
    .match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g)
    .map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'))
    .slice(1);
