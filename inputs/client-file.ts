import * as z from 'zod';
import { SetupError } from '../common/errors.ts';
import type { OAuthClient } from '../youtube/oauth.ts';
import { readTextFile } from './text-file.ts';

const WHERE = 'Create a Desktop client at https://console.cloud.google.com/auth/clients';

const client = z.object({
  client_id: z.string().trim().min(1),
  client_secret: z.string().trim().optional(),
  redirect_uris: z.array(z.string()).default([]),
});
const clientFile = z.object({ installed: client.optional(), web: client.optional(), type: z.string().optional() });

export interface SignInClient extends OAuthClient {
  /** A Web client may return only to an address that it lists. */
  redirectUri?: string | undefined;
  /** All the addresses that it lists, if it is known to be a Web client. */
  listedUris?: string[] | undefined;
}

/** Reads the JSON that Google's console downloads. Its endpoints are ignored, so a file cannot send the secret elsewhere. */
export function parseClientFile(text: string, path: string): SignInClient {
  let file: z.output<typeof clientFile> | undefined;
  try {
    file = clientFile.parse(JSON.parse(text));
  } catch {
    // The parser's message would quote the secret.
  }
  if (file?.type === 'service_account')
    throw new SetupError(`${path} is a service account's key, which YouTube does not accept. ${WHERE}.`);
  const found = file?.installed ?? file?.web;
  if (!found) throw new SetupError(`${path} is not an OAuth client's JSON. ${WHERE}, and download it.`);
  const redirectUri = file?.web?.redirect_uris.find((uri) => /^http:\/\/(localhost|127\.0\.0\.1):\d+/.test(uri));
  return {
    clientId: found.client_id,
    clientSecret: found.client_secret,
    redirectUri,
    listedUris: file?.web?.redirect_uris,
  };
}

/** The client in the file at `path`, or else the one that the settings name. */
export async function signInClient(path?: string, clientId?: string, clientSecret?: string): Promise<SignInClient> {
  const inFile = path ? parseClientFile(await readTextFile(path, 1), path) : undefined;
  // A file that was downloaded after the day of its making has no secret, so the settings may have that.
  const fitsFile = !clientId || clientId === inFile?.clientId;
  if (inFile) return { ...inFile, clientSecret: inFile.clientSecret || (fitsFile ? clientSecret : undefined) };
  if (clientId) return { clientId, clientSecret };
  throw new SetupError(
    `Signing in needs an OAuth client. ${WHERE}, then pass its JSON with --client, or set YOUTUBE_CLIENT_ID and YOUTUBE_CLIENT_SECRET.`,
  );
}
