import { chromium } from 'playwright-core';
import { installedChrome } from '../../report/chrome.ts';

/** An installed Chrome or Chromium. The last resort is the one inside @sparticuz/chromium. */
export async function browserPath(say = () => {}) {
  const installed = process.env.CHROME_PATH ?? installedChrome();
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
