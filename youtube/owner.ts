import { MINUTE, plus } from '../common/time.ts';
import { hasReason, skip } from './errors.ts';
import { type AccessToken, type Credential, isGrantTrouble, type OAuthEndpoints, refreshAccessToken } from './oauth.ts';

const RENEW_BEFORE_EXPIRY_MS = MINUTE;
/** A refusal is repeated for this long, which spares Google the same question from every call of a sync. */
const REFUSAL_KEPT_MS = MINUTE;

export interface OwnerDetails {
  channelId?: string | undefined;
  contentOwner?: string | undefined;
  /** Told when the grant turns out to be dead, with the cure. */
  onDead?: (message: string) => Promise<unknown>;
  /** Told whenever Google gives a token for it. */
  onAlive?: (token: AccessToken) => Promise<unknown>;
  /** One with the same grant, whose token is used. So a content owner's channels need only one between them. */
  sharesWith?: Owner | undefined;
  now?: () => Date;
}

/** A channel owner's grant, and the access token that it currently gives. */
export class Owner {
  readonly channelId: string | undefined;
  readonly contentOwner: string | undefined;
  #token: Promise<AccessToken> | undefined;
  #refusedUntil: Date | undefined;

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

  async endsAt(): Promise<Date | undefined> {
    return (await this.#current()).grantEndsAt;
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
      throw skip('grantRefused', "Google turns down the owner's token. Sign in again with `tubewell auth login`.");
    }
  }

  /** Calls that find the same token stale share one refresh. */
  async #current(turnedDown?: AccessToken): Promise<AccessToken> {
    if (this.#refusedUntil && this.#refusedUntil <= this.#now()) {
      this.#token = undefined;
      this.#refusedUntil = undefined;
    }
    const pending = this.#token;
    const token = await pending;
    if (token && token !== turnedDown && token.expiresAt - Date.now() > RENEW_BEFORE_EXPIRY_MS) return token;
    if (!this.#token || this.#token === pending) this.#token = this.#refresh(turnedDown);
    return this.#token;
  }

  #now = () => this.details.now?.() ?? new Date();

  async #refresh(turnedDown?: AccessToken): Promise<AccessToken> {
    try {
      const { sharesWith } = this.details;
      const token = await (sharesWith
        ? sharesWith.#current(turnedDown)
        : refreshAccessToken(this.credential, this.endpoints));
      await this.details.onAlive?.(token);
      return token;
    } catch (error) {
      if (isGrantTrouble(error)) this.#refusedUntil = plus(this.#now(), REFUSAL_KEPT_MS);
      else this.#token = undefined;
      if (hasReason(error, 'grantDead')) await this.details.onDead?.(error.message);
      throw error;
    }
  }
}
