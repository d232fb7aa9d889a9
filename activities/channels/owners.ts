import { Mutex } from 'async-mutex';
import { idOf } from '../../schema/page.ts';
import {
  lendNetworkGrant,
  noteNetworkGrant,
  readNetworkGrant,
  widerNetworkGrant,
} from '../../warehouse/credentials/content-owners.ts';
import {
  channelOfToken,
  listGrants,
  markGrantAlive,
  markGrantDead,
  noteChannelOfToken,
  noteGrantEnd,
  noteTokenDead,
  noteTokenEnd,
  noteTokenInUse,
  openGrant,
  readGrant,
  type StoredGrant,
} from '../../warehouse/credentials/grants.ts';
import type { Vault } from '../../warehouse/credentials/vault.ts';
import type { Db } from '../../warehouse/database.ts';
import { lockChannel } from '../../warehouse/pipeline/lease.ts';
import { type Google, type Payer, YouTube } from '../../youtube/client.ts';
import { hasRemedy, skip, YouTubeError } from '../../youtube/errors.ts';
import { methodOf } from '../../youtube/methods.ts';
import type { AccessToken, Credential, OAuthClient, OAuthEndpoints } from '../../youtube/oauth.ts';
import { Owner } from '../../youtube/owner.ts';

export interface OwnersOptions {
  db: Db;
  vault: Vault;
  google: Google;
  endpoints: OAuthEndpoints;
  fromEnvironment: (OAuthClient & { refreshToken: string }) | undefined;
  now: () => Date;
}

export const NO_OWNER = 'Needs the owner: run `tubewell auth login`.';
export const NO_CREDENTIALS =
  'No credentials. `tubewell init` leads you to a key for YOUTUBE_API_KEY. An owner can also sign in with `tubewell auth login`.';

const OTHER_KEY =
  'The stored grant was sealed under another key. Set TUBEWELL_SECRET_KEY to that key, or run `tubewell auth login` again.';

/** The stored grant that reads other channels when there is no key and no token in the environment. */
export const lentGrant = (grants: StoredGrant[]) => grants.find(({ dead_reason }) => !dead_reason) ?? grants[0];

/** Finds the grant for a channel: one from `auth login`, or the one in the environment. */
export class Owners {
  readonly environment: Owner | undefined;
  readonly #stored = new Map<string, Owner>();
  readonly #token: string;
  readonly #identifying = new Mutex();

  constructor(private readonly options: OwnersOptions) {
    const { fromEnvironment, endpoints, db, now } = options;
    this.#token = fromEnvironment?.refreshToken ?? '';
    const onDead = (reason: string) => noteTokenDead(db, this.#token, reason, now());
    const onAlive = async ({ grantEndsAt }: AccessToken) => grantEndsAt && noteTokenEnd(db, this.#token, grantEndsAt);
    this.environment = fromEnvironment && new Owner(fromEnvironment, endpoints, { onDead, onAlive, now });
  }

  /** The API as one channel sees it. Without a key, any grant may read its public data. */
  youtube(
    channelId: string | undefined,
    payer: Payer,
    signal?: AbortSignal,
    own = this.working(channelId, payer),
  ): YouTube {
    const findOwner: YouTube['findOwner'] = async (method) => {
      const standIn = channelId && method === 'reports.query' && (await this.standInFor(channelId));
      const own = standIn || (channelId && (await this.find(channelId, payer)));
      if (own) return own;
      if (!methodOf(method).isPublic) throw skip('noGrant', NO_OWNER);
      const other = this.environment ?? (await this.#anyStored());
      if (other) return other;
      throw new YouTubeError('person', 'noCredentials', NO_CREDENTIALS);
    };
    return new YouTube(this.options.google, payer, findOwner, signal, own);
  }

  /** A look-up, made once, of the channel's grant if that works. Public data does not wait for one that does not. */
  working(channelId: string | undefined, payer: Payer): () => Promise<Owner | undefined> {
    let found: Promise<Owner | undefined> | undefined;
    const find = async () => (channelId ? this.find(channelId, payer) : undefined);
    return () => {
      found ??= find().catch((error) => (error instanceof YouTubeError ? undefined : Promise.reject(error)));
      return found;
    };
  }

  noteTokenInUse = (db: Db) => noteTokenInUse(db, this.#token);

  lendNetworkGrant = (db: Db, channelId: string) => lendNetworkGrant(db, this.options.vault, channelId);

  /** False if it is known, without asking Google, that nobody has granted access to the channel. */
  async mayOwn(db: Db, channelId: string): Promise<boolean> {
    if (await readGrant(db, channelId)) return true;
    return this.environment !== undefined && ((await channelOfToken(db, this.#token)) ?? channelId) === channelId;
  }

  /** Undefined if nobody has granted access to the channel. A stored grant is tried first, even one marked dead. */
  async find(channelId: string, payer: Payer): Promise<Owner | undefined> {
    const fromEnvironment = async () =>
      this.environment && (await this.environmentChannel(payer, channelId)) === channelId
        ? this.environment
        : undefined;
    const grant = await readGrant(this.options.db, channelId);
    if (!grant) return fromEnvironment();
    try {
      const stored = this.open(grant);
      await stored.scopes();
      return stored;
    } catch (error) {
      const other = hasRemedy(error, 'skip') && (await fromEnvironment().catch(() => undefined));
      if (other) return other;
      throw error;
    }
  }

  open(grant: StoredGrant): Owner {
    const { db, vault, endpoints, now } = this.options;
    const known = this.#stored.get(grant.sealed);
    if (known) return known;
    const credential = openGrant(vault, grant);
    if (!credential) throw skip('otherKey', OTHER_KEY);
    const owner = new Owner(credential, endpoints, {
      channelId: grant.channel_id,
      contentOwner: grant.content_owner ?? undefined,
      onDead: (reason) => markGrantDead(db, grant, reason, now()),
      async onAlive({ grantEndsAt }) {
        await markGrantAlive(db, grant, now());
        if (grantEndsAt) await noteGrantEnd(db, grant, grantEndsAt);
      },
      sharesWith: grant.content_owner ? this.#ofNetwork(grant.content_owner, credential, grant.granted_at) : undefined,
      now,
    });
    this.#stored.set(grant.sealed, owner);
    return owner;
  }

  /** A content owner's grant, for the calls that concern all its channels. */
  async network(contentOwner: string): Promise<Owner> {
    const grant = await readNetworkGrant(this.options.db, this.options.vault, contentOwner);
    if (!grant)
      throw skip(
        'noGrant',
        `The content owner has no grant: run \`tubewell auth login --content-owner=${contentOwner}\`.`,
      );
    if (!grant.credential) throw skip('otherKey', OTHER_KEY);
    return this.#ofNetwork(contentOwner, grant.credential, grant.granted_at);
  }

  /** The content owner's grant, if the Analytics API should be asked with that and not with the channel's own. */
  async standInFor(channelId: string): Promise<Owner | undefined> {
    const grant = await widerNetworkGrant(this.options.db, this.options.vault, channelId);
    return grant?.credential && this.#ofNetwork(grant.content_owner, grant.credential, grant.granted_at);
  }

  #ofNetwork(contentOwner: string, credential: Credential, grantedAt: Date): Owner {
    const { db, endpoints, now } = this.options;
    const key = `${contentOwner} ${+grantedAt}`;
    const note = (endedAt: Date | null) => noteNetworkGrant(db, contentOwner, grantedAt, endedAt);
    const owner =
      this.#stored.get(key) ??
      new Owner(credential, endpoints, { contentOwner, now, onDead: () => note(now()), onAlive: () => note(null) });
    this.#stored.set(key, owner);
    return owner;
  }

  /** The channel that the environment's token is for. Google is asked once for each token. */
  environmentChannel(payer: Payer, askedFor?: string): Promise<string | undefined> {
    return this.#identifying.runExclusive(async () => {
      const { db, google, now } = this.options;
      const known = await channelOfToken(db, this.#token);
      const owner = this.environment;
      if (known || !owner) return known;
      const youtube = new YouTube(google, payer, async () => owner);
      const channelId = idOf(
        (await youtube.list('channels.list', { part: 'id', mine: true }, { asOwner: true })).items[0],
      );
      if (!channelId)
        throw skip(
          'noChannel',
          "YOUTUBE_REFRESH_TOKEN is for an account without a channel. Sign in again and pick the channel's brand account.",
        );
      await db.transaction().execute(async (trx) => {
        // A sync that outlives `forget` must not store its channel's id again.
        if (!askedFor || (await lockChannel(trx, askedFor).executeTakeFirst()))
          await noteChannelOfToken(trx, this.#token, channelId, now());
      });
      const endsAt = await owner.endsAt();
      if (endsAt) await noteTokenEnd(db, this.#token, endsAt);
      return channelId;
    });
  }

  async #anyStored(): Promise<Owner | undefined> {
    const grant = lentGrant(await listGrants(this.options.db));
    return grant && this.open(grant);
  }
}
