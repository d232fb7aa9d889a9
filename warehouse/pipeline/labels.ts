import { sql } from 'kysely';
import { labelKey } from '../../common/labels.ts';
import { groupBy } from '../../common/lists.ts';
import { type ChannelReference, referenceKey } from '../../youtube/references.ts';
import type { Db } from '../database.ts';
import { anyOf, arrayOf, firstValue, hasRows, insertRows, rowsOf, selectFor, valuesOf } from '../queries.ts';

export interface Labelled {
  channelIds: string[];
  videoIds: string[];
}
export type Counts = Record<'channels' | 'videos', number>;
export type Label = Counts & {
  label: string;
  /** Channels of a list that get it once there is quota to look them up. */
  waiting: number;
  readers: string[];
};

/** What a label was given to that did not have it, and the readers that see the label. */
export type Gain = Counts & Pick<Label, 'label' | 'readers'>;

/** A label exists while a channel or a video has it. */
export const listLabels = (db: Db) =>
  rowsOf(
    db,
    sql<Label>`
      select min(label) as label, count(*) filter (where kind = 'channel')::int as channels,
        count(*) filter (where kind = 'video')::int as videos, count(*) filter (where kind = 'waiting')::int as waiting,
        array(select name from pipeline.readers where label_key = any (label_keys) order by 1) as readers
      from (
        select label_key, label, 'channel' as kind from pipeline.channel_labels
        union all select label_key, label, 'video' from pipeline.video_labels
        union all select label_key, label, 'waiting' from pipeline.pending_labels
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

/** Every label of a channel, and of its videos. */
export const labelsWithin = async (db: Db, channelId: string) => ({
  ofChannel: await valuesOf(selectFor(db, 'pipeline.channel_labels', channelId).select('label').orderBy('label_key')),
  ofVideos: await selectFor(db, 'pipeline.video_labels', channelId)
    .select(['video_id', 'label'])
    .orderBy('label_key')
    .execute(),
});

export const videosLabelled = (db: Db, label: string) =>
  db
    .selectFrom('pipeline.video_labels as l')
    .leftJoin('youtube.videos as v', 'v.video_id', 'l.video_id')
    .select(['l.video_id', 'l.channel_id', 'v.title'])
    .where('label_key', '=', labelKey(label))
    .orderBy('v.published_at')
    .execute();

/** The readers of these labels have gained or lost a channel, so the copies that they keep must be made anew. Returns their names. */
async function noteChannelsChanged(trx: Db, keys: unknown): Promise<string[]> {
  const update = sql<{ name: string }>`
    update pipeline.readers set channels_changed_at = clock_timestamp() where label_keys && ${keys}::text[] collate "default" returning name`;
  return (await rowsOf(trx, update)).map(({ name }) => name).sort();
}

export const noteChannelLeaving = (trx: Db, channelId: string) =>
  noteChannelsChanged(trx, arrayOf(selectFor(trx, 'pipeline.channel_labels', channelId).select('label_key')));

/** One change at a time, so that a label has one spelling. */
const changingLabels = <Result>(db: Db, change: (trx: Db) => Promise<Result>) =>
  db.transaction().execute(async (trx) => {
    await sql`select pg_advisory_xact_lock(hashtext('tubewell labels'))`.execute(trx);
    return change(trx);
  });

async function add(trx: Db, given: string, { channelIds, videoIds }: Labelled): Promise<Gain> {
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
  const readers = channels.numAffectedRows ? await noteChannelsChanged(trx, [key]) : [];
  return { label, readers, channels: Number(channels.numAffectedRows), videos: Number(videos.numAffectedRows) };
}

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
    if (!labelled) await trx.deleteFrom('pipeline.pending_labels').where('label_key', '=', key).execute();
    const channels = await takeOff('pipeline.channel_labels', 'channel_id', labelled?.channelIds);
    if (channels > 0) await noteChannelsChanged(trx, [key]);
    return { channels, videos: await takeOff('pipeline.video_labels', 'video_id', labelled?.videoIds) };
  });

export interface ListedLabel {
  reference: ChannelReference;
  label: string;
}

/**
 * Gives a list's labels to the channels that have been looked up, along with any that were waiting for them. The labels of
 * the other references wait, in place of any earlier ones. A settled reference without a channel loses its labels.
 */
export async function settleLabels(
  db: Db,
  listed: ListedLabel[],
  settled: { reference: ChannelReference; channelId?: string }[],
): Promise<Gain[]> {
  const table = 'pipeline.pending_labels';
  if (listed.length === 0 && !(await hasRows(db.selectFrom(table).select('label')))) return [];
  const channelOf = new Map(settled.map(({ reference, channelId }) => [referenceKey(reference), channelId]));
  const rows = listed.map(({ reference, label }) => ({
    reference: referenceKey(reference),
    label_key: labelKey(label),
    label,
  }));
  return changingLabels(db, async (trx) => {
    const take = (references: string[]) =>
      trx.deleteFrom(table).where('reference', '=', anyOf(references)).returningAll().execute();
    await take(rows.map(({ reference }) => reference));
    await insertRows(
      trx,
      table,
      rows.filter(({ reference }) => !channelOf.has(reference)),
    );
    const due = [...(await take([...channelOf.keys()])), ...rows].filter(({ reference }) => channelOf.get(reference));
    const gains: Gain[] = [];
    for (const [key, holders] of groupBy(due, ({ label_key }) => label_key)) {
      const channelIds = holders.flatMap(({ reference }) => channelOf.get(reference) ?? []);
      gains.push(await add(trx, holders[0]?.label ?? key, { channelIds, videoIds: [] }));
    }
    return gains.filter(({ channels }) => channels > 0);
  });
}
