import { SetupError } from '../../common/errors.ts';
import { parseName } from '../../common/labels.ts';
import { counted, figure, nameOf } from '../../common/words.ts';
import { knownLabels } from '../../runtime/choose-channels.ts';
import { openSession } from '../../runtime/session.ts';
import type { Db } from '../../warehouse/database.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';
import {
  addLabel,
  type Counts,
  channelsLabelled,
  listLabels,
  removeLabel,
  videosLabelled,
} from '../../warehouse/pipeline/labels.ts';
import { labelledIn } from '../label-items.ts';
import type { Handler, Result } from '../run.ts';
import { table } from '../table.ts';

interface Naming {
  name: string;
  items: string[];
}

const inWords = ({ channels, videos }: Counts) => `${counted(channels, 'channel')} and ${counted(videos, 'video')}`;

async function members(db: Db, name: string): Promise<Result> {
  const [{ label, readers } = { label: name, readers: [] }] = await knownLabels(db, [name]);
  const ids = new Set(await channelsLabelled(db, [label]));
  const channels = (await listChannels(db)).flatMap(({ channel_id, handle, title }) =>
    ids.has(channel_id) ? { channel_id, handle, title } : [],
  );
  const videos = await videosLabelled(db, label);
  const rows = [
    ...channels.map((each) => ['channel', each.channel_id, nameOf(each)]),
    ...videos.map((each) => ['video', each.video_id, each.title]),
  ];
  return { value: { label, channels, videos, readers }, lines: table(['kind', 'id', 'title'], rows) };
}

export const list: Handler<{ name?: string }> = async (scope, { name }) => {
  const { db } = await openSession(scope);
  if (name !== undefined) return members(db, name);
  const value = await listLabels(db);
  const rows = value.map(({ label, channels, videos, waiting, readers }) => [
    label,
    `${figure(channels)}${waiting > 0 ? `, and ${figure(waiting)} waiting for quota` : ''}`,
    figure(videos),
    readers.join(', '),
  ]);
  const none = ['There are no labels. `tubewell label add Acme "@handle"` makes one.'];
  return { value, lines: rows.length > 0 ? table(['label', 'channels', 'videos', 'readers'], rows) : none };
};

export const add: Handler<Naming> = async (scope, { name, items }) => {
  const given = parseName(name, 'label');
  const { db } = await openSession(scope);
  const value = await addLabel(db, given, await labelledIn(db, items));
  const { readers } = value;
  const seen = readers.length > 0 ? [`Those channels can now be read by ${readers.join(', ')}.`] : [];
  return { value, lines: [`Gave the label ${value.label} to ${inWords(value)} that did not have it.`, ...seen] };
};

export const remove: Handler<Naming & { all?: boolean }> = async (scope, { name, items, all = false }) => {
  if (all === items.length > 0)
    throw new SetupError('Either name the channels and videos to take the label off, or add --all.');
  const { db } = await openSession(scope);
  const [{ label, readers } = { label: name, readers: [] }] = await knownLabels(db, [name]);
  const counts = await removeLabel(db, label, all ? undefined : await labelledIn(db, items, label));
  return {
    value: { label, ...counts },
    lines: [
      `Took the label ${label} off ${inWords(counts)}.`,
      ...(all
        ? readers.map(
            (reader) =>
              `The reader ${reader} still sees whatever gets that label later. \`tubewell analyst --remove\` removes a reader.`,
          )
        : []),
    ],
  };
};
