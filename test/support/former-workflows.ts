// Workflows that make the commands of release 0.1.0: one activity, and a sleep that the signal ends.

import { condition, defineSignal, proxyActivities, setHandler } from '@temporalio/workflow';

const { advanceChannel, captureChat } = proxyActivities({ startToCloseTimeout: '1 hour' });

async function sleepAfter(activity) {
  let isWoken = false;
  setHandler(defineSignal('wake'), () => {
    isWoken = true;
  });
  await activity();
  await condition(() => isWoken, '1 day');
}

export const syncChannel = () => sleepAfter(advanceChannel);
export const captureLiveChat = () => sleepAfter(captureChat);
