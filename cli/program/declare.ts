import { type Command, InvalidArgumentError, Option } from 'commander';
import { wholeNumberIn } from '../../common/numbers.ts';
import type { Handler } from '../run.ts';

/** A command's options, and its arguments by their names. */
const givenTo = (command: Command, values: unknown[]): Record<string, unknown> => ({
  ...command.optsWithGlobals(),
  ...Object.fromEntries(command.registeredArguments.map((argument, index) => [argument.name(), values[index]])),
});

/**
 * Gives a function that declares commands under `parent`, each run by the module's export of its name. The module is
 * loaded only when one of them runs, which keeps `--help` instant.
 */
export const commandsOf =
  <Module>(parent: Command, load: () => Promise<Module>) =>
  (name: keyof Module & string, description: string, options: { isDefault?: boolean } = {}): Command => {
    const command = parent.command(name, options).description(description);
    return command.action(async (...given: unknown[]) => {
      const { run } = await import('../run.ts');
      await run(async () => (await load())[name] as Handler<never>, givenTo(command, given));
    });
  };

/** An option that takes one of a few words. */
export const oneOf = (flags: string, description: string, ...choices: string[]) =>
  new Option(flags, description).choices(choices);

/** A comma-separated list, which may also be given more than once. */
export const listOf =
  (choices: readonly string[]) =>
  (text: string, earlier: string[] = []): string[] => {
    const names = text.split(',').map((name) => name.trim().toLowerCase().replaceAll('-', '_'));
    const unknown = names.find((name) => !choices.includes(name));
    if (unknown !== undefined) throw new InvalidArgumentError(`"${unknown}" is not one of ${choices.join(', ')}.`);
    return [...new Set([...earlier, ...names])];
  };

export const numberFrom = (least: number, most: number) => (text: string) => {
  if (!text.trim() || !(Number(text) >= least && Number(text) <= most))
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
  return Number(text);
};

export const unitsFrom = (least: number) => (text: string) => {
  const units = wholeNumberIn(text) ?? -1;
  if (units < least) throw new InvalidArgumentError(`Give a whole number of units, from ${least} to 999,999,999.`);
  return units;
};

export const port = (text: string): number => Math.floor(numberFrom(0, 65_535)(text));

/** An option that may be given more than once. */
export const repeatable = (flags: string, description: string) =>
  new Option(flags, description).argParser((text: string, earlier: string[] = []) => [...earlier, text]);

export const byLabel = () => repeatable('--label <name>', 'choose the channels that have this label; may be repeated');

/** The options of a command that takes a list of channels. */
export const takingList = (command: Command): Command =>
  command
    .option('--file <file>', 'a text, CSV, JSON or .xlsx file that lists channels, or - for stdin')
    .option('--column <heading>', 'the column of --file that has the channels, by its heading or its number')
    .option('--sheet <name>', 'the sheet of --file that has them, by its name or its number')
    .option('--dry-run', 'only show which channels are understood, for no units');

/** Refuses the command unless one of these arguments or options is given. */
export const needing = (command: Command, names: string[], message: string): Command =>
  command.hook('preAction', () => {
    const given = givenTo(command, command.processedArgs);
    if (!names.some((name) => [given[name] ?? []].flat().length > 0)) command.error(message);
  });

export const LABEL_COLUMN = [
  '--label-column <heading>',
  'label each channel of --file with its cell in this column, such as Client',
] as const;

export const needingChannels = (command: Command): Command =>
  needing(
    command,
    ['channels', 'label', 'file'],
    `Name a channel, ${command.options.some(({ long }) => long === '--file') ? 'give a list with --file, ' : ''}or choose channels with --label. In PowerShell, put an @handle in quotes.`,
  );

export const CHANNEL = 'an id, an @handle, or the address of a channel or video';
export const REGISTERED = 'ids or @handles; all channels if none is named';

/** An error in the usage quotes what was typed, which may be a webhook's secret address. */
export const withoutAddresses = (text: string): string => text.replace(/\w+:\/\/[^\s']+/g, '…');
