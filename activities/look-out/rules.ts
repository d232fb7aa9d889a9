// Which resources of a channel the look-out has synced, and which it finds unchanged.

import { crc32 } from 'node:zlib';
import { LOOK_OUT } from '../../common/policies.ts';
import { DAY } from '../../common/time.ts';
import { OWNER_RESOURCES, RESOURCES, type Resource } from '../../resources/index.ts';
import type { ResourceSigns, Signs } from '../../warehouse/pipeline/signs.ts';
import { isLeftOutReason, ONLY_FOLLOWED } from '../../warehouse/pipeline/skips.ts';
import type { SyncRequest } from '../../warehouse/pipeline/tables.ts';
import { NO_OWNER } from '../channels/owners.ts';

const WEEK = 7 * DAY;
/** The round has just read the channel itself. */
const WEEKLY = RESOURCES.filter((resource) => resource !== 'channel');
/** These cannot be fetched later, so an owner's are read in every round. */
export const PERISHABLE: Resource[] = ['super_chats', 'held_comments'];
/** Private videos move no public count, so an owner's videos and comments keep the owner's pace too. */
export const AT_OWNERS_PACE: Resource[] = ['videos', 'comments', ...OWNER_RESOURCES];

/** Each channel has its own moment in the week, which spreads them over the days. None is read within a day of its last reading. */
export function weeklyReadingAt(channelId: string, lastAt: number): number {
  const offset = (crc32(channelId) / 2 ** 32) * WEEK;
  return Math.max(offset + (Math.floor((lastAt - offset) / WEEK) + 1) * WEEK, lastAt + DAY);
}

/** A count has moved since a sync last saw it. */
function hasMoved(signs: Signs, { resource, seen_count, is_due, was_searched }: ResourceSigns): boolean {
  if (resource === 'videos')
    return signs.suspects.length > 0 || (signs.video_count !== seen_count && !(is_due && seen_count === null));
  const isNew = signs.has_unsearched && (was_searched || signs.is_partial);
  return resource === 'comments' && Boolean(signs.have_comments_moved || signs.has_loss || isNew);
}

/** Something is open that no count will settle, so a sync looks at it once a day. */
function isInDoubt(signs: Signs, state: ResourceSigns): boolean {
  const isUnread = !state.was_read_whole && !state.skip_reason && !state.is_due && !signs.is_partial;
  const doubts: Partial<Record<Resource, unknown>> = {
    videos: isUnread || state.is_doubted || signs.has_stream || signs.has_lost_videos,
    // Without the videos there are no counts to go by.
    comments: isUnread || signs.has_doubt || signs.skipped.includes('videos'),
  };
  return Boolean(doubts[state.resource] || state.has_due_gap);
}

/** An earlier sync left it unfinished, or it is wanted again. A failure of `channel` may be an earlier round's, which this one has made up for. */
const isOwed = (
  { is_partial }: Signs,
  { resource, is_unfinished, has_failed, has_urgent_gap, skip_reason }: ResourceSigns,
) =>
  is_unfinished ||
  has_urgent_gap ||
  (has_failed && resource !== 'channel') ||
  isLeftOutReason(skip_reason) ||
  (skip_reason === ONLY_FOLLOWED && !is_partial);

const hasRested = (state: ResourceSigns | undefined, restMs: number, now: Date) =>
  +now - Number(state?.started_at ?? 0) >= restMs;

function isDue(signs: Signs, state: ResourceSigns, now: Date): boolean {
  const isDaily = hasRested(state, LOOK_OUT.doubtsEvery, now);
  // Until its history is in, a count that has moved stays so, and each round would pay for it again.
  const isLoading =
    (state.is_due && signs.has_open_run) || (state.resource === 'comments' && !state.was_searched && !signs.is_partial);
  if (hasMoved(signs, state) && (isDaily || !isLoading)) return true;
  if (!signs.has_open_run && isOwed(signs, state)) return true;
  return isDaily && !signs.is_gone && isInDoubt(signs, state);
}

/** A sync has lately questioned the channel's or its videos' absence, and the round has only met the same again. */
function isStillEmpty({ was_found, suspects, resources }: Signs, now: Date): boolean {
  const state = resources.find(({ resource }) => resource === (was_found ? 'videos' : 'channel'));
  return Boolean(
    (!was_found || suspects.length > 0) && state?.is_in_question && !hasRested(state, LOOK_OUT.emptyAnswersEvery, now),
  );
}

function ownersResources({ has_grant, resources, skipped }: Signs, hasToken: boolean, now: Date): Resource[] {
  const states = resources.filter(({ resource }) => OWNER_RESOURCES.includes(resource));
  // If the grant has gone, one more sync must find that out.
  if (!has_grant && !hasToken && states.every(({ skip_reason }) => skip_reason)) return [];
  const isNewlyOwned = (state: ResourceSigns) => state.skip_reason === NO_OWNER;
  return states.some((state) => isNewlyOwned(state) || hasRested(state, LOOK_OUT.ownerEvery, now))
    ? AT_OWNERS_PACE
    : PERISHABLE.filter((resource) => !skipped.includes(resource));
}

function ofPartialChannel(signs: Signs, now: Date): Resource[] {
  const comments = signs.resources.find(({ resource }) => resource === 'comments');
  const channel = signs.resources.find(({ resource }) => resource === 'channel');
  const wantsChannel = signs.was_found ? signs.was_missing || channel?.is_unfinished : !signs.is_gone;
  const wantsComments = comments ? isDue(signs, comments, now) : signs.has_unsearched || signs.have_comments_moved;
  return [
    ...(wantsChannel ? ['channel' as const] : []),
    ...(wantsComments && !signs.skipped.includes('comments') ? ['comments' as const] : []),
  ];
}

/** The sync that the channel needs, if any. `hasToken` says that the environment's grant is taken to be this channel's. */
export function requestFor(signs: Signs, hasToken: boolean, now: Date): SyncRequest | undefined {
  const { channel_id, resources, skipped } = signs;
  const syncOf = (wanted: Resource[], isCounted = true): SyncRequest | undefined =>
    wanted.length > 0
      ? { kind: 'sync', only: RESOURCES.filter((each) => wanted.includes(each)), ...(isCounted && { isCounted }) }
      : undefined;
  if (!signs.is_partial && isStillEmpty(signs, now))
    return syncOf(ownersResources(signs, hasToken, now).filter((each) => PERISHABLE.includes(each)));
  if (signs.is_partial) return syncOf(ofPartialChannel(signs, now));
  if (signs.was_found && signs.was_missing) return syncOf(RESOURCES);

  const wanted = resources
    .filter((state) => !skipped.includes(state.resource) && isDue(signs, state, now))
    .map(({ resource }) => resource);
  if (!signs.was_found && !signs.is_gone) wanted.push('channel');
  // A new video comes with comments, and one that has come back needs its own again.
  if (wanted.includes('videos')) wanted.push('comments');
  const readAt = WEEKLY.map((resource) =>
    Number(resources.find((state) => state.resource === resource)?.started_at ?? 0),
  );
  if (+now >= weeklyReadingAt(channel_id, Math.min(...readAt))) wanted.push(...WEEKLY);
  const owners = ownersResources(signs, hasToken, now);
  // The round has no counts of private videos.
  return syncOf([...wanted, ...owners], !(signs.has_private_videos && owners.includes('videos')));
}

/** The public resources that need no sync, and of which the round has seen enough to say that they are current. */
export function unchangedOf(signs: Signs, request: SyncRequest | undefined): Resource[] {
  const isCounted = !signs.has_calls_left && !signs.is_behind && (signs.is_partial || signs.suspects.length === 0);
  const isQuiet = ({ resource, skip_reason, is_unfinished, has_failed }: ResourceSigns) =>
    !skip_reason && !is_unfinished && !has_failed && !request?.only?.includes(resource);
  const isSeen = (resource: Resource) =>
    resource !== 'channel' &&
    !OWNER_RESOURCES.includes(resource) &&
    (isCounted || !['videos', 'comments'].includes(resource));
  return signs.resources
    .filter(isQuiet)
    .map(({ resource }) => resource)
    .filter(isSeen);
}
