import type { Freshness } from '../warehouse/reporting/status.ts';

/** A line for each reason, with the resources that it kept out, and for each notice. */
export function skipLines(resources: Freshness[]): string[] {
  const reasons = new Set(resources.flatMap(({ skip_reason }) => skip_reason ?? []));
  const skippedFor = (reason: string) =>
    resources.filter(({ skip_reason }) => skip_reason === reason).map(({ resource }) => resource);
  const notices = resources.flatMap(({ notice }) => notice ?? []);
  return [...[...reasons].map((reason) => `Skipped ${skippedFor(reason).join(', ')}. ${reason}`), ...notices];
}
