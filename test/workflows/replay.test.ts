import { readdirSync, readFileSync } from 'node:fs';
import { Worker } from '@temporalio/worker';
import { pino } from 'pino';
import { expect, test } from 'vitest';
import { routeSdkLog } from '../../runtime/temporal.ts';
import { workflowBundle } from '../../runtime/worker.ts';

test('workflows that an earlier release began still replay', async () => {
  routeSdkLog({ log: pino({ level: 'silent' }), sayAway() {} });
  const histories = readdirSync('test/histories').map((workflowId) => ({
    workflowId,
    history: JSON.parse(readFileSync(`test/histories/${workflowId}`, 'utf8')),
  }));
  const types = histories.map(
    ({ history }) => history.events[0].workflowExecutionStartedEventAttributes.workflowType.name,
  );
  expect(new Set(types)).toEqual(new Set(['syncChannel', 'captureLiveChat', 'runSchedule', 'tidy']));
  const errors = [];
  for await (const { error } of Worker.runReplayHistories({ workflowBundle: workflowBundle() }, histories))
    errors.push(error);
  expect(errors).toEqual(histories.map(() => undefined));
});
