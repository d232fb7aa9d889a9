import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const PLACES = [
  ...(process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name))),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** An installed Chrome or Chromium. The last resort is the one inside @sparticuz/chromium. */
export async function browserPath(say = () => {}) {
  const installed = process.env.CHROME_PATH ?? PLACES.find(existsSync);
  if (installed) return installed;
  say("No Chrome or Chromium is installed, so the tests use a third party's build, from @sparticuz/chromium.");
  return (await import('@sparticuz/chromium')).default.executablePath();
}

export async function launchBrowser() {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--no-proxy-server',
  ];
  return chromium.launch({ executablePath: await browserPath(), args });
}
