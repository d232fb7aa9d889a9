// Printing the page to a PDF takes a browser. Tubewell uses one that is installed, and fetches none.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { messageOf, SetupError } from '../common/errors.ts';

const PROGRAMS = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'microsoft-edge'];
const ON_MACOS = ['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
  (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
);
const ON_WINDOWS = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];

const BY_HAND =
  'Or give --out a name that ends in .html, open that file in any browser, and print it with "Save as PDF".';

export function installedChrome(env = process.env): string | undefined {
  const within = (folders: (string | undefined)[], names: string[]) =>
    names.flatMap((name) => folders.flatMap((folder) => (folder ? join(folder, name) : [])));
  return [
    ...within(env.PATH?.split(delimiter) ?? [], PROGRAMS),
    ...ON_MACOS,
    ...within([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA], ON_WINDOWS),
  ].find(existsSync);
}

/** The browser that CHROME_PATH names, or else one that is installed. */
export function requireChrome(named: string | undefined): string {
  if (named && !existsSync(named))
    throw new SetupError(
      `CHROME_PATH is ${named}, and there is no such file. Give it the full path of Chrome, Chromium or Edge. ${BY_HAND}`,
    );
  const path = named ?? installedChrome();
  if (path) return path;
  throw new SetupError(
    `A PDF takes Chrome, Chromium or Edge, and none was found. Install one, or set CHROME_PATH to it. ${BY_HAND}`,
  );
}

export type Paper = 'a4' | 'letter';

export async function printToPdf(chrome: string, markup: string, paper: Paper): Promise<Buffer> {
  const { chromium } = await import('playwright-core');
  const browser = await chromium
    .launch({
      executablePath: chrome,
      args: ['--disable-gpu'],
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    })
    .catch((error: unknown) => {
      const cause = messageOf(error).split('\n')[0]?.replace('browserType.launch: ', '');
      throw new SetupError(
        `${chrome} did not start (${cause}). Set CHROME_PATH to a Chrome, Chromium or Edge that does. ${BY_HAND}`,
      );
    });
  try {
    const page = await browser.newPage({ offline: true });
    await page.setContent(markup, { timeout: 0 });
    // A page whose script failed would print as an empty sheet.
    await page.locator('main > *').first().waitFor();
    return await page.pdf({ format: paper, printBackground: true, tagged: true, outline: true });
  } finally {
    await browser.close();
  }
}
