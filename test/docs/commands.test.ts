import { expect, test } from 'vitest';
import { createProgram } from '../../cli/program/index.ts';
import { FILLED, QUOTED_COMMANDS, wordsOf } from '../support/quoted-commands.ts';

/** Why the real command line refuses these words, if it does. Nothing is run. */
async function refusalOf(words) {
  const program = createProgram();
  const disarm = (command) => {
    command.configureOutput({ writeOut() {}, writeErr() {}, outputError() {} });
    if (command.commands.length === 0) command.action(() => {});
    // A value that a program fills in is taken to be one of the option's choices.
    for (const option of command.options) {
      const parse = option.parseArg;
      if (parse) option.parseArg = (text, earlier) => (text.includes(FILLED) ? [text] : parse(text, earlier));
    }
    command.commands.forEach(disarm);
  };
  disarm(program);
  return program.parseAsync(words, { from: 'user' }).then(
    () => undefined,
    (error) => (error.exitCode === 0 ? undefined : error.message),
  );
}

test('every command in a message or in the manual is one that the command line takes', async () => {
  const refused = [];
  for (const { path, line } of QUOTED_COMMANDS) {
    const refusal = await refusalOf(wordsOf(line));
    if (refusal) refused.push(`${path}: ${line}: ${refusal}`);
  }
  expect(refused).toEqual([]);
  const folders = new Set(QUOTED_COMMANDS.map(({ path }) => path.split('/')[0]));
  expect([...folders]).toEqual(expect.arrayContaining(['README.md', 'docs', 'cli', 'views', 'activities', 'report']));
});

test.each(['channels set --captions tracks', 'channels set "@a"', 'sync --since 2026', 'auth', 'plan'])(
  'that check refuses "%s"',
  async (line) => expect(await refusalOf(wordsOf(`tubewell ${line}`))).toBeDefined(),
);

test('none has an @handle outside quotes, which PowerShell would drop', () =>
  expect(QUOTED_COMMANDS.filter(({ line }) => / @/.test(line.replace(/"[^"]*"|'[^']*'/g, '')))).toEqual([]));
