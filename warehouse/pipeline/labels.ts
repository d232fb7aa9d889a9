import { sql } from 'kysely';
import { labelKey } from '../../common/labels.ts';
import { groupBy } from '../../common/lists.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import type { Db } from '../database.ts';
import { anyOf, arrayOf, firstValue, insertRows, rowsOf, selectFor, valuesOf } from '../queries.ts';

export interface Labelled {
  channelIds: string[];
  videoIds: string[];
}
export type Counts = Record<'channels' | 'videos', number>;
export type Label = Counts & { label: string; readers: string[] };

/** A label exists while a channel or a video has it. */
export const listLabels = (db: Db) =>
  rowsOf(
    db,
    sql<Label>`
      select min(label) as label, count(*) filter (where is_channel)::int as channels, count(*) filter (where not is_channel)::int as videos,
        array(select name from pipeline.readers where label_key = any (label_keys) order by 1) as readers
      from (
        select label_key, label, true as is_channel from pipeline.channel_labels
        union all select label_key, label, false from pipeline.video_labels
      ) as members
      group by label_key order by label_key`,
  );

export const channelsLabelled = (db: Db, labels: string[]) =>
  valuesOf(
    db
      .selectFrom('pipeline.channel_labels')
      .select('channel_id')
      .where('label_key', '=', anyOf(labels.map(labelKey))),
  );

export const videosLabelled = (db: Db, label: string) =>
  db
    .selectFrom('pipeline.video_labels as l')
    .leftJoin('youtube.videos as v', 'v.video_id', 'l.video_id')
    .select(['l.video_id', 'l.channel_id', 'v.title'])
    .where('label_key', '=', labelKey(label))
    .orderBy('v.published_at')
    .execute();

/** The readers of these labels have gained or lost a channel, so the copies that they keep must be made anew. */
const noteChannelsChanged = (trx: Db, keys: unknown) =>
  sql`update pipeline.readers set channels_changed_at = clock_timestamp() where label_keys && ${keys}::text[] collate "default"`.execute(
    trx,
  );

export const noteChannelLeaving = (trx: Db, channelId: string) =>
  noteChannelsChanged(trx, arrayOf(selectFor(trx, 'pipeline.channel_labels', channelId).select('label_key')));

/** One change at a time, so that a label has one spelling. */
const changingLabels = <Result>(db: Db, change: (trx: Db) => Promise<Result>) =>
  db.transaction().execute(async (trx) => {
    await sql`select pg_advisory_xact_lock(hashtext('tubewell labels'))`.execute(trx);
    return change(trx);
  });

async function add(trx: Db, given: string, { channelIds, videoIds }: Labelled): Promise<Counts & { label: string }> {
  const key = labelKey(given);
  const spelling = (table: 'pipeline.channel_labels' | 'pipeline.video_labels') =>
    firstValue(trx.selectFrom(table).select('label').where('label_key', '=', key).limit(1));
  const label = (await spelling('pipeline.channel_labels')) ?? (await spelling('pipeline.video_labels')) ?? given;
  // `forget` waits for these locks, or else has deleted the rows.
  const channels = await sql`
    insert into pipeline.channel_labels select ${key}, channel_id, ${label} from pipeline.channels
    where channel_id = ${anyOf(channelIds)} for key share on conflict do nothing`.execute(trx);
  const videos = await sql`
    insert into pipeline.video_labels select ${key}, video_id, channel_id, ${label} from youtube.videos join pipeline.channels as c using (channel_id)
    where video_id = ${anyOf(videoIds)} for key share of c on conflict do nothing`.execute(trx);
  if (channels.numAffectedRows) await noteChannelsChanged(trx, [key]);
  return { label, channels: Number(channels.numAffectedRows), videos: Number(videos.numAffectedRows) };
}

/** Returns the label as it was first written, with how many did not have it yet. */
export const addLabel = (db: Db, label: string, labelled: Labelled) =>
  changingLabels(db, (trx) => add(trx, label, labelled));

/** Takes the label off these, or off all that have it. Returns how many had it. */
export const removeLabel = (db: Db, label: string, labelled?: Labelled): Promise<Counts> =>
  changingLabels(db, async (trx) => {
    const key = labelKey(label);
    const takeOff = async (table: string, column: string, ids: string[] | undefined) => {
      const isNamed = ids ? sql`${sql.id(column)} = ${anyOf(ids)}` : sql`true`;
      const result = await sql`delete from ${sql.table(table)} where label_key = ${key} and ${isNamed}`.execute(trx);
      return Number(result.numAffectedRows);
    };
    const channels = await takeOff('pipeline.channel_labels', 'channel_id', labelled?.channelIds);
    if (channels > 0) await noteChannelsChanged(trx, [key]);
    return { channels, videos: await takeOff('pipeline.video_labels', 'video_id', labelled?.videoIds) };
  });

export interface ListedLabel {
  reference: ChannelReference;
  label: string;
}

/** A list's labels wait here until its channels have been looked up, which may have to wait for quota. */
export async function holdLabels(db: Db, labels: ListedLabel[]): Promise<void> {
  const rows = labels.map(({ reference, label }) => ({ reference: referenceKey(reference), label }));
  if (rows.length > 0) await insertRows(db, 'pipeline.pending_labels', rows);
}

/** Gives the waiting labels to the channels that were found. Those of a reference that names no channel are dropped. */
export async function settleLabels(
  db: Db,
  settled: { reference: ChannelReference; channelId?: string }[],
): Promise<void> {
  const channelOf = new Map(settled.map(({ reference, channelId }) => [referenceKey(reference), channelId]));
  const isSettled = sql<boolean>`reference = ${anyOf([...channelOf.keys()])}`;
  if (!(await firstValue(db.selectFrom('pipeline.pending_labels').select('label').where(isSettled).limit(1)))) return;
  await changingLabels(db, async (trx) => {
    const waiting = await trx.deleteFrom('pipeline.pending_labels').where(isSettled).returningAll().execute();
    for (const [label, rows] of groupBy(waiting, (row) => row.label))
      await add(trx, label, {
        channelIds: rows.flatMap(({ reference }) => channelOf.get(reference) ?? []),
        videoIds: [],
      });
  });
}
