// A program in plain JavaScript can pass anything, and a mistake must not be taken for "all channels".

import * as z from 'zod';
import { SetupError } from '../common/errors.ts';
import { RESOURCES } from '../resources/index.ts';

const texts = z.array(z.string());
const time = z.union([z.string(), z.date().transform((date) => date.toISOString())]);
const labels = texts.min(1, 'give at least one label, or leave labels out');
const waiting = {
  signal: z.instanceof(AbortSignal),
  onProgress: z.custom<unknown>((value) => typeof value === 'function', 'expected a function'),
  waitForQuota: z.boolean(),
};
const loading = { ...waiting, labels, only: z.array(z.enum(RESOURCES)).min(1), wait: z.boolean() };

const SHAPES = {
  channels: texts,
  runs: z.array(
    z
      .union([z.string(), z.object({ run_id: z.string() }).transform(({ run_id }) => run_id)])
      .pipe(z.string().regex(/^\d{1,18}$/, "expected a run's id")),
  ),
  sql: z.string().trim().min(1),
  values: z.array(z.unknown()),
  'the options of status': z.strictObject({ labels }).partial(),
  'the options of waitFor': z.strictObject(waiting).partial(),
  'the options of sync': z
    .strictObject({ ...loading, changed: z.boolean(), retry: z.boolean() })
    .partial()
    .refine(({ changed, only, retry }) => !(changed && (only || retry)), 'changed goes with neither only nor retry'),
  'the options of backfill': z.strictObject({ ...loading, since: time, until: time }).partial(),
};

export function checked<Name extends keyof typeof SHAPES>(name: Name, value: unknown): z.output<(typeof SHAPES)[Name]> {
  const { data, error } = SHAPES[name].safeParse(value);
  const [issue] = error?.issues ?? [];
  if (issue)
    throw new SetupError(
      `Cannot use ${name}${issue.path.length > 0 ? `, at ${issue.path.join('.')}` : ''}. ${issue.message}. See docs/library.md.`,
    );
  return data as z.output<(typeof SHAPES)[Name]>;
}
