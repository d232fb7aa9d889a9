import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, realpathSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { codeOf, SetupError } from '../../common/errors.ts';
import { readEnvBytes } from '../../inputs/env-file.ts';

const FILE = '.env';

/** Said before the user fetches a key that could not be kept. */
export function checkEnvIsFile(): void {
  if (statSync(FILE, { throwIfNoEntry: false })?.isDirectory())
    throw new SetupError(`${FILE} is a folder here, so the key cannot be kept in it. Run this in another folder.`);
}

/** The text with the setting in the place of its empty line, or else at the end. An earlier value stays, as a comment. */
export function withSetting(text: string, name: string, value: string): string {
  const end = text.match(/\r\n|\n|\r/)?.[0] ?? '\n';
  const lines = new RegExp(`^((?:\\xef\\xbb\\xbf)?)([ \\t]*(?:export +)?${name}[ \\t]*[=:](.*))$`, 'gm');
  const lastAt = [...text.matchAll(lines)].at(-1)?.index;
  if (lastAt === undefined) return `${text}${/^$|[\r\n]$/.test(text) ? '' : end}${name}=${value}${end}`;
  return text.replace(lines, (_line, mark: string, setting: string, earlier: string, at: number) => {
    const kept = earlier.trim() || at !== lastAt ? [`# ${setting}`] : [];
    const exported = setting.match(/export +/)?.[0] ?? '';
    return mark + [...kept, ...(at === lastAt ? [`${exported}${name}=${value}`] : [])].join(end);
  });
}

/** Writes a setting to `.env`, and leaves every other byte as it is, but for lines in UTF-16. Returns what to warn of. */
export async function saveSetting(name: string, value: string): Promise<string[]> {
  const isThere = existsSync(FILE);
  const path = isThere ? realpathSync(FILE) : FILE;
  const mode = isThere ? statSync(path).mode & 0o777 : 0o600;
  // Latin-1 maps each byte to itself, whatever the file's encoding is.
  const text = isThere ? (await readEnvBytes(path)).toString('latin1') : '';
  const draft = `${path}.${process.pid}.new`;
  try {
    writeFileSync(draft, withSetting(text, name, value), { encoding: 'latin1', mode: 0o600 });
    chmodSync(draft, mode);
    renameSync(draft, path);
  } catch (error) {
    throw new SetupError(
      `Cannot write ${FILE} (${codeOf(error)}), so it is as it was. Run this in a folder that you may write to.`,
    );
  }
  const isOpen = process.platform !== 'win32' && mode & 0o044;
  const mayBeCommitted = spawnSync('git', ['check-ignore', '--quiet', FILE]).status === 1;
  return [
    ...(isOpen ? [`Other users of this machine can read ${FILE}. \`chmod 600 ${FILE}\` stops that.`] : []),
    ...(mayBeCommitted
      ? [`Git does not ignore ${FILE} here. Add it to .gitignore, so that the key is not committed.`]
      : []),
  ];
}
