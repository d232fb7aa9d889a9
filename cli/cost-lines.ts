import { counted, figure } from '../common/words.ts';
import { dailyUnits, type Planned } from '../runtime/daily-cost.ts';
import type { Db } from '../warehouse/database.ts';
import { listSchedules } from '../warehouse/pipeline/schedules.ts';
import { readSettings } from '../warehouse/pipeline/settings.ts';
import { channelSizes, type Size } from '../warehouse/pipeline/sizes.ts';

/** The daily cost of some schedules, and of all with them, beside the budget. `warning` says what to do if that does not fit. */
export function dailyCost(own: Planned[], others: Planned[], sizes: Size[], budget: number) {
  const all = [...own, ...others];
  const throughLookOut = all.map((each) => ({ ...each, is_changed_only: each.kind === 'sync' }));
  const [units, total, withChanged] = [own, all, throughLookOut].map((some) => dailyUnits(some, sizes)) as [
    number,
    number,
    number,
  ];
  const withOthers = total > units ? `, and ${figure(total)} with the other schedules` : '';
  const line = `That costs about ${counted(units, 'unit')} a day${withOthers}, of a budget of ${figure(budget)}. New videos and comments come on top.`;
  const cure =
    withChanged < total
      ? `With \`tubewell schedule set --changed\` it would be about ${figure(withChanged)}${withChanged > budget ? ', and less with a longer interval' : ''}.`
      : 'Choose a longer interval, or leave resources out, as with `tubewell channels set "@handle" --skip comments`.';
  return {
    value: { units, with_other_schedules: total, with_changed: withChanged, budget },
    line,
    warning:
      total > budget
        ? `${counted(total, 'unit')} a day do not fit in the budget of ${figure(budget)}, so syncs would wait for quota. ${cure}`
        : undefined,
  };
}

/** What to say if the schedules, as they are stored, do not fit in the budget. */
export async function overBudget(db: Db): Promise<string | undefined> {
  const running = (await listSchedules(db)).filter(({ is_paused }) => !is_paused);
  const { warning } = dailyCost(running, [], await channelSizes(db), (await readSettings(db)).daily_quota);
  return warning && `The schedules, which run while \`tubewell up\` does, cost too much. ${warning}`;
}
