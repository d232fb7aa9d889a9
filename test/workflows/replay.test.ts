import { readdirSync, readFileSync } from 'node:fs';
import { Worker } from '@temporalio/worker';
import { pino } from 'pino';
import { expect, test } from 'vitest';
import { routeSdkLog } from '../../runtime/temporal.ts';
import { workflowBundle } from '../../runtime/worker.ts';

// One that does not replay fails and is started afresh, as upgrade.test.ts shows. That costs seconds, so it should be meant.
test("an earlier release's workflows replay, but for the syncs and chats of 0.1.0", async () => {
  routeSdkLog({ log: pino({ level: 'silent' }), sayAway() {} });
  const histories = readdirSync('test/histories').map((workflowId) => ({
    workflowId,
    history: JSON.parse(readFileSync(`test/histories/${workflowId}`, 'utf8')),
  }));
  const types = histories.map(
    ({ history }) => history.events[0].workflowExecutionStartedEventAttributes.workflowType.name,
  );
  expect(new Set(types)).toEqual(new Set(['syncChannel', 'captureLiveChat', 'runSchedule', 'tidy']));
  const errors = {};
  for await (const { workflowId, error } of Worker.runReplayHistories({ workflowBundle: workflowBundle() }, histories))
    errors[workflowId] = error?.name ?? null;
  const expectedOf = (name) => (/^0\.1\.0-(sync|live)/.test(name) ? 'DeterminismViolationError' : null);
  expect(errors).toEqual(Object.fromEntries(histories.map(({ workflowId }) => [workflowId, expectedOf(workflowId)])));
});
