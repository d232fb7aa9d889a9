import { examine } from '../../runtime/doctor.ts';
import { EXIT, type Handler } from '../run.ts';
import { tableOf } from '../table.ts';

export const doctor: Handler<object> = async (scope) => {
  const checks = await examine(scope);
  return {
    value: checks,
    lines: tableOf(['check', 'outcome', 'detail'], checks, ({ name, outcome, detail }) => [name, outcome, detail]),
    exitCode: checks.some(({ outcome }) => outcome === 'failed') ? EXIT.setup : EXIT.done,
  };
};
