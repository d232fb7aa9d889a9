import { hasReason, skip } from './errors.ts';
import { type AccessToken, type Credential, type OAuthEndpoints, refreshAccessToken } from './oauth.ts';

const RENEW_BEFORE_EXPIRY_MS = 60_000;

export interface OwnerDetails {
  channelId?: string | undefined;
  contentOwner?: string | undefined;
  /** Told when the grant turns out to be dead, with the cure. */
  onDead?: (message: string) => Promise<void>;
}

/** A channel owner's grant, and the access token that it currently gives. */
export class Owner {
  readonly channelId: string | undefined;
  readonly contentOwner: string | undefined;
  #token: Promise<AccessToken> | undefined;

  constructor(
    private readonly credential: Credential,
    private readonly endpoints: OAuthEndpoints,
    private readonly details: OwnerDetails = {},
  ) {
    this.channelId = details.channelId;
    this.contentOwner = details.contentOwner;
  }

  async scopes(): Promise<string[]> {
    return (await this.#current()).scopes;
  }

  /** Sends with the token. If Google turns it down, sends once more with a new one. */
  async authorised<Result>(send: (headers: Record<string, string>) => Promise<Result>): Promise<Result> {
    const first = await this.#current();
    try {
      return await send({ authorization: `Bearer ${first.value}` });
    } catch (error) {
      if (!hasReason(error, 'unauthorized')) throw error;
    }
    const second = await this.#current(first);
    try {
      return await send({ authorization: `Bearer ${second.value}` });
    } catch (error) {
      if (!hasReason(error, 'unauthorized')) throw error;
      throw skip('grantDead', "Google turns down the owner's token. Sign in again with `tubewell auth login`.");
    }
  }

  /** Calls that find the same token stale share one refresh. */
  async #current(turnedDown?: AccessToken): Promise<AccessToken> {
    const pending = this.#token;
    const token = await pending;
    if (token && token !== turnedDown && token.expiresAt - Date.now() > RENEW_BEFORE_EXPIRY_MS) return token;
    if (!this.#token || this.#token === pending) this.#token = this.#refresh();
    return this.#token;
  }

  async #refresh(): Promise<AccessToken> {
    try {
      return await refreshAccessToken(this.credential, this.endpoints);
    } catch (error) {
      // A dead grant stays dead, so its refusal is kept; any other failure is asked again.
      if (hasReason(error, 'grantDead')) await this.details.onDead?.(error.message);
      else this.#token = undefined;
      throw error;
    }
  }
}
