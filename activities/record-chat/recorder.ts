import { MINUTE, plus } from '../../common/time.ts';
import { type ChatPage, liveChatMessageSchema } from '../../schema/live-chat-message.ts';
import { parseItems } from '../../schema/page.ts';
import { type Changes, writeChanges } from '../../warehouse/changes.ts';
import type { Db } from '../../warehouse/database.ts';
import { advanceCapture, type Capture } from '../../warehouse/pipeline/captures.ts';
import type { Gap } from '../../warehouse/pipeline/gaps.ts';
import { eraseMessages } from '../../warehouse/youtube/live.ts';
import type { Context } from '../context.ts';

/** A silence this much longer than planned was an interruption. */
const SLACK_MS = MINUTE;

/** A first call gives about the latest 75 messages. If it has fewer than this, that is all since the chat came back. */
const SURELY_WHOLE = 50;

const GAPS = {
  joinedLate: 'The recording began after the stream, and YouTube gives only the latest messages.',
  tokenExpired: 'The page token had expired, and YouTube gives only the latest messages.',
  interrupted: 'The recording was interrupted, and no message from this time came after it.',
  endedWhileAway: 'The chat ended before the recording could go on.',
  captureFailed: 'The recording failed.',
};

/** Commits a chat's messages with the token that follows them, and notes the time that it could not see. */
export class ChatRecorder {
  constructor(
    private readonly context: Context,
    public capture: Capture,
    readonly streamStartedAt: Date | null,
  ) {}

  async commit(progress: Partial<Capture>, changes: Changes = {}): Promise<void> {
    this.capture = await this.context.warehouse.db.transaction().execute(async (trx) => {
      const advanced = await advanceCapture(trx, this.capture, progress);
      await writeChanges(trx, advanced.channel_id, [{ ...changes, resource: 'live_chat' }], this.context.now());
      return advanced;
    });
  }

  /**
   * Stores a page. The next call is not to be made within `pauseMs`. A later gap begins at `askedAt`, since the page may have
   * been long on its way.
   */
  async record(page: ChatPage, pauseMs: number, askedAt = this.context.now()): Promise<void> {
    const { video_id, channel_id, page_token, polled_at, off_since } = this.capture;
    const now = this.context.now();
    const { rows, rejected } = parseItems(liveChatMessageSchema, page.items);
    // An open poll is repeated on every page, with its old time.
    const times = rows.filter(({ type }) => type !== 'pollEvent').map((row) => Date.parse(row.published_at));
    const earliest = new Date(Math.min(now.getTime(), ...times));
    const hasEnded = page.isOffline || rows.some(({ type }) => type === 'chatEndedEvent');

    let gap: Gap | undefined;
    if (!polled_at) gap = this.#gap('joinedLate', this.streamStartedAt, earliest, SLACK_MS);
    else if (off_since && rows.length < SURELY_WHOLE) gap = undefined;
    else if (!page_token) gap = this.#gap('tokenExpired', polled_at, earliest, 0);
    else if (this.#isOverdue(SLACK_MS)) gap = this.#gap('interrupted', polled_at, earliest, SLACK_MS);

    const placed = rows.map((row) => ({ ...row, video_id, channel_id }));
    const live_chat_messages = placed.filter(({ type }) => type !== 'tombstone');
    const tombstones = placed.filter(({ type }) => type === 'tombstone');
    const write = (trx: Db) => eraseMessages(trx, tombstones, now);
    const place = { page_token: page.nextToken ?? page_token, off_since: null };
    const progress = { ...place, polled_at: askedAt, not_before: plus(now, pauseMs) };
    const changes = { rows: { live_chat_messages }, rejected, gap, write };
    await this.commit(hasEnded ? { ...progress, status: 'done' } : progress, changes);
  }

  /** The chat is over, and takes with it whatever was said since the last poll. */
  async close(): Promise<void> {
    const { polled_at, started_at } = this.capture;
    const wasAway = !polled_at || this.#isOverdue(5000);
    const gap = wasAway ? this.#gap('endedWhileAway', polled_at ?? started_at, this.context.now(), 0) : undefined;
    await this.commit({ status: 'done' }, { gap });
  }

  async fail(error: string): Promise<void> {
    const { polled_at, started_at } = this.capture;
    const gap = this.#gap('captureFailed', polled_at ?? started_at, this.context.now(), -1, error);
    await this.commit({ status: 'failed', error }, { gap });
  }

  #isOverdue(slackMs: number): boolean {
    return this.context.now().getTime() - (this.capture.not_before?.getTime() ?? 0) > slackMs;
  }

  #gap(reason: keyof typeof GAPS, from: Date | null, until: Date, slackMs: number, detail = GAPS[reason]) {
    if (!from || until.getTime() - from.getTime() <= slackMs) return undefined;
    const subject = `${this.capture.video_id} from ${from.toISOString()}`;
    return { resource: 'live_chat', subject, reason, detail, missedFrom: from, missedUntil: until };
  }
}
