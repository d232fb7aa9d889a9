// Which channels a report is about.

import { SetupError } from '../../common/errors.ts';
import type { Subject } from '../../report/gather/index.ts';
import { type Choice, choosesAny, knownLabels, NO_CHANNELS, wholeChannels } from '../../runtime/choose-channels.ts';
import type { Db } from '../../warehouse/database.ts';
import { type ListedChannel, listChannels } from '../../warehouse/pipeline/channels.ts';
import { incompleteChannels } from '../../warehouse/pipeline/followed.ts';
import { videosLabelled } from '../../warehouse/pipeline/labels.ts';
import { channelsWithOwnersDays } from '../../warehouse/reporting/owners-days.ts';

/** More would make the page slow to open. */
export const MOST_CHANNELS = 25;

export interface Subjects {
  subjects: Subject[];
  /** The labels that chose them, as they were first written. */
  labels: string[];
  /** Channels that did not fit, and channels of which only single videos are stored. */
  tooMany: ListedChannel[];
  partial: ListedChannel[];
  /** Labels that chose channels, and that videos of yet other channels have too. Those videos are left out. */
  strays: { label: string; videos: number }[];
}

/** The channels that have videos with these labels, each narrowed to those videos. */
async function holdersOf(db: Db, labels: string[]): Promise<Subject[]> {
  const ids = new Set<string>();
  for (const label of labels) for (const { channel_id } of await videosLabelled(db, label)) ids.add(channel_id);
  const holders = (await listChannels(db)).filter(({ channel_id }) => ids.has(channel_id));
  return holders.map((channel) => ({ ...channel, onlyLabelled: labels }));
}

/** Those with the owner's figures come first, and those that are no longer synced last. */
async function inOrder(db: Db, subjects: Subject[]): Promise<Subject[]> {
  const owned = new Set(await channelsWithOwnersDays(db));
  const placeOf = ({ channel_id, is_tracked }: Subject) => (is_tracked ? 0 : 2) + (owned.has(channel_id) ? 0 : 1);
  return subjects.toSorted((a, b) => placeOf(a) - placeOf(b));
}

/** A label that channels have chooses those. One that only videos have, such as a sponsor's, chooses just those videos. */
export async function chooseSubjects(db: Db, choice: Choice, isForClient = false): Promise<Subjects> {
  const known = await knownLabels(db, choice.label ?? []);
  const labels = known.map(({ label }) => label);
  const ofVideos = known.filter(({ channels, waiting }) => channels + waiting === 0).map(({ label }) => label);
  const ofChannels = { channels: choice.channels, label: labels.filter((label) => !ofVideos.includes(label)) };
  const named = choosesAny(ofChannels) ? await wholeChannels(db, ofChannels) : [];
  const chosen = choosesAny(choice) ? named : await listChannels(db);
  const incomplete = new Set(await incompleteChannels(db));
  const whole = chosen.filter(({ channel_id }) => !incomplete.has(channel_id));
  const narrowed = (await holdersOf(db, ofVideos)).filter(
    (each) => !whole.some(({ channel_id }) => channel_id === each.channel_id),
  );
  const all = await inOrder(db, [...whole, ...narrowed]);

  if (isForClient && all.length === 0)
    throw new SetupError(
      choosesAny(choice) ? 'None of these channels is loaded whole yet. Run `tubewell sync`.' : NO_CHANNELS,
    );
  if (isForClient && all.length > 1 && !choosesAny(choice))
    throw new SetupError(
      `--for-client needs to know which of the ${all.length} channels are the client's. Name them, or choose them with --label.`,
    );
  const most = choosesAny(choice) ? all.length : MOST_CHANNELS;
  const partial = chosen.filter(({ channel_id }) => incomplete.has(channel_id));
  const strays = [];
  for (const label of ofChannels.label) {
    const elsewhere = (await videosLabelled(db, label)).filter(
      (video) => !whole.some(({ channel_id }) => channel_id === video.channel_id),
    );
    if (elsewhere.length > 0) strays.push({ label, videos: elsewhere.length });
  }
  return { subjects: all.slice(0, most), labels, strays, tooMany: all.slice(most), partial };
}
