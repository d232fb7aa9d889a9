import { ApplicationFailure, continueAsNew, proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import type { Activities } from '../activities/index.ts';
import type { Plan } from '../activities/plan-sync.ts';
import { BOOKKEEPING, LOAD } from '../common/policies.ts';
import { type Load, Passes } from './pass.ts';
import { Progress, type RunProgress } from './progress.ts';
import { Alarm, isHistoryFull } from './waiting.ts';

const { planSync, finishRun } = proxyLocalActivities<Activities>(BOOKKEEPING);
const { loadChannel, loadSections, loadPlaylists, loadVideos, loadComments } = proxyActivities<Activities>(LOAD);
const { loadSuperChats, loadMembers, loadBroadcasts, loadStreams, loadCaptions } = proxyActivities<Activities>(LOAD);
const { loadHeldComments, loadReports, loadAnalytics } = proxyActivities<Activities>(LOAD);

/** The order of a sync. A resource that fails or runs out of quota holds up only what depends on it. */
async function loadInOrder(load: Load, { backfilling }: Plan): Promise<void> {
  // What cannot be fetched tomorrow goes first.
  await Promise.all([
    load('super_chats', loadSuperChats),
    load('channel', loadChannel),
    load('held_comments', loadHeldComments),
  ]);

  // What is new is read before a backfill can take the day's units.
  if (backfilling.length > 0)
    await Promise.all([
      load('videos', loadVideos, 'new'),
      load('comments', loadComments, 'new'),
      load('members', loadMembers, 'new'),
    ]);

  const videos = load('videos', loadVideos);
  const captions = async () => (await videos) && load('captions', loadCaptions);
  // It has a bucket of its own, so it goes on with the videos that are known if the rest wait for quota.
  const analytics = async () => load('analytics', loadAnalytics, (await videos) ? 'all' : 'history');
  // Late replies show as a difference between a video's count and its comments, so the counts must be in first.
  const comments = async () => {
    if (backfilling.includes('comments') && !(await load('comments', loadComments, 'history'))) return;
    await load('comments', loadComments, (await videos) ? 'all' : 'new');
  };
  await Promise.all([
    comments(),
    captions(),
    load('sections', loadSections),
    load('playlists', loadPlaylists),
    load('members', loadMembers),
    load('broadcasts', loadBroadcasts),
    load('streams', loadStreams),
    load('reports', loadReports),
    analytics(),
  ]);

  // Spare quota reads again what has gone unread for weeks.
  await Promise.all([
    load('videos', loadVideos, 'sweep'),
    load('comments', loadComments, 'sweep'),
    load('playlists', loadPlaylists, 'sweep'),
  ]);
}

/**
 * Brings a channel up to date. It has one of these at a time, which sleeps through quota days until the run is over.
 * `earlier` is the progress from before it continued as new.
 */
export async function syncChannel(channelId: string, earlier: RunProgress = {}): Promise<void> {
  const alarm = new Alarm();
  const progress = new Progress(earlier);
  const passes = new Passes(channelId, progress);

  while (!isHistoryFull()) {
    // A request that comes meanwhile gets a pass of its own at once, so fresh data does not wait for a backfill.
    const underWay: Promise<void>[] = [];
    do {
      alarm.hasRung = false;
      const isJoining = underWay.length > 0;
      const plan = await planSync(channelId, underWay.length);
      if (!plan && !isJoining && !alarm.hasRung) return;
      if (plan) underWay.push(loadInOrder(passes.begin(plan, isJoining), plan));
    } while ((await alarm.ringsBefore(Promise.all(underWay))) && !isHistoryFull());
    await Promise.all(underWay);
    if (isHistoryFull()) break;

    const result = await finishRun(channelId, progress.failures, progress.resumeAt);
    const failures = [...progress.failures, ...(result.alsoFailed ?? [])];
    if (result.outcome === 'done' && failures[0]) {
      const message = failures.map(({ resource, cause }) => `${resource}: ${cause}`).join('; ');
      throw ApplicationFailure.nonRetryable(message, failures[0].type);
    }
    if (result.outcome === 'done' && !alarm.hasRung) return;
    await alarm.sleep(result);
  }
  await continueAsNew<typeof syncChannel>(channelId, progress.resources);
}
