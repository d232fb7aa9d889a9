import { type Command, InvalidArgumentError } from 'commander';
import type { Handler } from '../run.ts';

/** Loads a command's code only when it runs, which keeps `--help` instant. */
export const runs =
  (load: () => Promise<Handler<never>>) =>
  async (...given: unknown[]): Promise<void> => {
    const command = given.at(-1) as Command;
    const named = command.registeredArguments.map((argument, index) => [argument.name(), given[index]]);
    const { run } = await import('../run.ts');
    await run(load, { ...command.optsWithGlobals(), ...Object.fromEntries(named) });
  };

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

export const port = (text: string): number => Math.floor(numberFrom(0, 65_535)(text));

export const CHANNEL = 'an id, an @handle, or the address of a channel or video';
export const REGISTERED = 'ids or @handles; all channels if none is named';
