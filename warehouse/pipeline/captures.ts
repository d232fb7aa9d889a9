import type { Db } from '../database.ts';
import { countOf, type Row, selectFor, valuesOf } from '../queries.ts';
import { openGapSubjects } from './gaps.ts';
import { LeaseLost } from './lease.ts';
import type { Status } from './tables.ts';

export type Capture = Row<'pipeline.live_captures'>;
type Ids = 'video_id' | 'channel_id' | 'live_chat_id';
export type CaptureRequest = Pick<Capture, Ids | 'transport' | 'interval_seconds'>;

const update = (db: Db, videoId: string) =>
  db.updateTable('pipeline.live_captures').where('video_id', '=', videoId).returningAll();

export const readCapture = (db: Db, videoId: string): Promise<Capture | undefined> =>
  db.selectFrom('pipeline.live_captures').selectAll().where('video_id', '=', videoId).executeTakeFirst();

/** The ids of the videos whose recording has one of these statuses. */
export const capturesThatAre = (db: Db, ...statuses: Status[]): Promise<string[]> =>
  valuesOf(db.selectFrom('pipeline.live_captures').select('video_id').where('status', 'in', statuses));

/** Asking again for a chat that was begun keeps its token. */
export async function saveCapture(db: Db, request: CaptureRequest, now: Date): Promise<void> {
  const values = { ...request, status: 'running' as const, error: null, resume_at: null };
  await db
    .insertInto('pipeline.live_captures')
    .values({ ...values, started_at: now })
    .onConflict((conflict) => conflict.column('video_id').doUpdateSet(values))
    .execute();
}

/** Takes an unfinished recording from any earlier attempt. */
export const takeCapture = (db: Db, videoId: string): Promise<Capture | undefined> =>
  update(db, videoId)
    .set((eb) => ({ lease: eb('lease', '+', 1), status: 'running', resume_at: null }))
    .where('status', 'in', ['running', 'paused'])
    .executeTakeFirst();

/** Throws if the recording has been taken over. */
export const advanceCapture = (trx: Db, { video_id, lease }: Capture, values: Partial<Capture>): Promise<Capture> =>
  update(trx, video_id)
    .set({ lease, ...values })
    .where('lease', '=', lease)
    .executeTakeFirstOrThrow(() => new LeaseLost());

/** How a recording stands, for the command that follows it. */
export async function captureState(db: Db, video_id: string) {
  const forgotten = { channel_id: '', status: 'failed' as const, resume_at: null, error: 'The channel was forgotten.' };
  const { channel_id, status, resume_at, error } = (await readCapture(db, video_id)) ?? forgotten;
  const messages = await countOf(selectFor(db, 'youtube.live_chat_messages', channel_id, { video_id }));
  const gaps = (await openGapSubjects(db, channel_id)).filter((subject) => subject.startsWith(video_id)).length;
  return { status, resume_at, error, messages, gaps };
}

export type CaptureState = Awaited<ReturnType<typeof captureState>>;
