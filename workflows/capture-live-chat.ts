import { continueAsNew, proxyActivities } from '@temporalio/workflow';
import type { Activities } from '../activities/index.ts';
import { CHAT } from '../common/policies.ts';
import { Alarm, isHistoryFull } from './waiting.ts';

const { recordChat } = proxyActivities<Activities>(CHAT);

/** Records a chat until it ends. It runs on a task queue of its own, so no backfill can keep it waiting. */
export async function captureLiveChat(videoId: string): Promise<void> {
  const alarm = new Alarm();
  while (!isHistoryFull()) {
    alarm.hasRung = false;
    const result = await recordChat(videoId);
    if (result.outcome === 'done' && !alarm.hasRung) return;
    await alarm.sleep(result);
  }
  await continueAsNew<typeof captureLiveChat>(videoId);
}
