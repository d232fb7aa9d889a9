import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const SECRET_PATH = 'T0/B1/s3cr3t';

/** A webhook on loopback. `answer` may give a status and headers, or never settle. */
export async function openReceiver() {
  const receiver = { taken: [], tries: 0, answer: () => [200] };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    receiver.tries += 1;
    const [status, headers] = await receiver.answer(body);
    const { method, url } = request;
    if (status < 300) receiver.taken.push({ method, url, headers: request.headers, body: body && JSON.parse(body) });
    response.writeHead(status, headers).end(request.url);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const events = () => receiver.taken.map(({ body }) => `${body.event} ${body.problems[0]?.kind ?? ''}`.trim());
  return Object.assign(receiver, { events, url: `http://127.0.0.1:${server.address().port}/${SECRET_PATH}` });
}
