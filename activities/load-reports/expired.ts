import { addDays, DAY, lastOfMonth, plus } from '../../common/time.ts';
import type { ReportType } from '../../resources/report-types.ts';
import { firstDayOwed } from '../../warehouse/analytics/reports.ts';
import type { Gap } from '../../warehouse/pipeline/gaps.ts';
import { readResource } from '../../warehouse/pipeline/resources.ts';
import { quotaDay } from '../../youtube/quota-day.ts';
import type { Reading } from '../paging/reader.ts';
import type { OfNetwork } from './shelf.ts';

/** Google keeps a day's file for 60 days. A new job reaches back 30, and those first files are kept for 30. */
const KEPT_DAYS = 60;
const REACH_DAYS = 30;

const startOf = (day: string) => quotaDay(new Date(`${day}T20:00:00Z`)).startsAt;

/** The gap for the days whose files came and went while nothing was synced. `offered` has the days that Google lists now. */
export async function expiredDays(
  { db, channelId, context }: Reading,
  type: ReportType,
  offered: string[],
  hasLivingJob: boolean,
): Promise<Gap | undefined> {
  const { synced_at } = await readResource(db, channelId, 'reports');
  if (!synced_at || plus(synced_at, REACH_DAYS * DAY) > context.now()) return undefined;
  const from = await firstDayOwed(db, channelId, type, REACH_DAYS);
  if (!from) return undefined;
  const next = offered.filter((day) => day >= from).sort()[0];
  const { day: today } = quotaDay(context.now());
  const stillToCome = addDays(today, -(next || !hasLivingJob ? REACH_DAYS : KEPT_DAYS));
  const before = next && next < stillToCome ? next : stillToCome;
  if (before <= from) return undefined;
  return {
    resource: 'reports',
    subject: `${type} from ${from}`,
    reason: 'filesExpired',
    detail: `Google deleted the ${type} files of ${from} to ${addDays(before, -1)} before a sync fetched them.`,
    missedFrom: startOf(from),
    missedUntil: startOf(before),
  };
}

/** The same for a content owner's files, of which the financial ones are monthly, or weekly, and are kept as long. */
export function expiredFiles(kind: OfNetwork, loaded: string[], offered: string[], now: Date): Gap | undefined {
  const { contentOwner, type, isFinancial, listedBefore } = kind;
  const last = loaded.sort().at(-1);
  if (!last || !listedBefore || plus(new Date(listedBefore), REACH_DAYS * DAY) > now) return undefined;
  const from = addDays(!isFinancial ? last : type.includes('weekly') ? addDays(last, 6) : lastOfMonth(last), 1);
  const before = offered.filter((day) => day > last).sort()[0];
  if (!before || before <= from) return undefined;
  return {
    resource: 'reports',
    subject: `${type} from ${from}`,
    reason: 'filesExpired',
    detail: `Google has no ${type} files of ${from} to ${addDays(before, -1)} for the content owner ${contentOwner}. It deletes them after two months, and no sync ran in time.`,
    missedFrom: startOf(from),
    missedUntil: startOf(before),
  };
}
