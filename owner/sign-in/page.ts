import type { ServerResponse } from 'node:http';

const STYLE = 'color-scheme: light dark; font: 1.1rem system-ui; max-width: 34rem; margin: 20vh auto; padding: 1rem';

const escaped = (text: string) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A plain page for a browser that Google has sent back. Its address holds a secret, so it is neither kept nor passed on. */
export function respond(response: ServerResponse, status: number, message: string, script = ''): void {
  const isPage = response.req.method === 'GET';
  response.writeHead(status, {
    'content-type': `text/${isPage ? 'html' : 'plain'}; charset=utf-8`,
    'cache-control': 'no-store',
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
    ...(!script && {
      'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
    }),
  });
  const head = `<!doctype html><html lang="en" style="${STYLE}"><meta name="viewport" content="width=device-width"><title>Tubewell</title><h1>Tubewell</h1>`;
  response.end(isPage ? `${head}<p>${escaped(message)}</p>${script}` : message);
}
