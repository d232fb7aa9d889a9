import { examine } from '../../runtime/doctor.ts';
import { EXIT, type Handler } from '../run.ts';
import { table } from '../table.ts';

export const doctor: Handler<object> = async (scope) => {
  const checks = await examine(scope);
  return {
    value: checks,
    lines: table(
      ['check', 'outcome', 'detail'],
      checks.map(({ name, outcome, detail }) => [name, outcome, detail]),
    ),
    exitCode: checks.some(({ outcome }) => outcome === 'failed') ? EXIT.setup : EXIT.done,
  };
};
