// Takes Google's redirect for invitations. This listener faces the public, so it has a port of its own and serves nothing else.

import { createServer } from 'node:http';
import { registerChosen } from '../../activities/channels/managed.ts';
import { requestRuns } from '../../activities/chores.ts';
import type { Engine } from '../../runtime/engine.ts';
import { explain } from '../../runtime/failure.ts';
import { listen } from '../../runtime/listen.ts';
import { listNetworks } from '../../warehouse/network/members.ts';
import { Unfit } from '../sign-in/keep.ts';
import { respond } from '../sign-in/page.ts';
import { accept } from './accept.ts';

const LATER = 'The sign-in could not be finished just now. Please load this page again in a few minutes.';

async function answer(
  { session, context, temporal }: Engine,
  query: URLSearchParams,
): Promise<[status: number, message: string]> {
  const { log } = context;
  try {
    const given = {
      states: query.getAll('state').slice(0, 1),
      codes: query.getAll('code').slice(0, 1),
      error: query.get('error') ?? undefined,
    };
    const known = await listNetworks(session.db);
    const signedIn = await accept(session, context, given);
    const { contentOwner } = signedIn;
    // Nobody is there to be asked. So a first sign-in registers the new channels, and a renewal leaves the operator's choice alone.
    const isFirst = !known.some(({ content_owner }) => content_owner === contentOwner);
    const channels = contentOwner
      ? await registerChosen(context, signedIn.channels, async () => isFirst)
      : signedIn.channels;
    const channelIds = channels.map(({ channel_id }) => channel_id);
    log.info({ channelIds, contentOwner }, 'An owner accepted an invitation');
    // The daily reports reach back only 30 days from the first sync. The owner does not wait for it, and a schedule makes up for a failure.
    requestRuns(session.db, temporal.wake, channelIds, { kind: 'sync' }).catch((error) =>
      log.warn(explain(error, session.config)),
    );
    return [
      200,
      `Thank you. Access to ${contentOwner ? 'your channels' : (channels[0]?.title ?? 'your channel')} has been granted, and you can close this page.`,
    ];
  } catch (error) {
    log.warn(`An answer to an invitation was not taken. ${explain(error, session.config)}`);
    return error instanceof Unfit ? [400, error.forOwner] : [503, LATER];
  }
}

/** Listens until the scope closes, and returns its root. Any path will do, since a proxy may keep or strip the public one. */
export function serveRedirects(engine: Engine, host: string, port: number): Promise<string> {
  const server = createServer(async (request, response) => {
    const query = new URLSearchParams(request.url?.split('?')[1]);
    const isAnswer = request.method === 'GET' && query.get('state') && (query.get('code') || query.get('error'));
    const [status, message] = isAnswer
      ? await answer(engine, query)
      : [404, 'There is nothing here. Please open the link that you were sent.'];
    respond(response, status, message);
  });
  return listen(engine.session.scope, server, host, port, '--sign-in-port or --sign-in-host');
}
