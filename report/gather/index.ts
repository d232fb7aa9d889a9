import type { Db } from '../../warehouse/database.ts';
import type { ListedChannel } from '../../warehouse/pipeline/channels.ts';
import { listLabels } from '../../warehouse/pipeline/labels.ts';
import { viewRedefinitions } from '../../warehouse/reporting/growth.ts';
import { localNow } from '../../warehouse/reporting/operations.ts';
import { bearsOnData, byChannel, problemsAt } from '../../warehouse/reporting/problems.ts';
import type { Channel, Report } from '../model.ts';
import { roomForEarnings } from '../pack.ts';
import { gatherChannel } from './channel.ts';
import { addEarnings } from './earnings.ts';
import { forClient, onlyLabelled, withoutRevenue } from './narrow.ts';
import { withOldDaysByMonth } from './old-days.ts';
import { askedPeriod, openingPeriod, type PeriodFlags } from './period.ts';

/** A channel of a report. With `onlyLabelled`, the report has just its videos that have one of those labels. */
export type Subject = ListedChannel & { onlyLabelled?: string[] };

export interface Wishes extends PeriodFlags {
  isForClient?: boolean | undefined;
  isPaper?: boolean | undefined;
  revenue?: boolean | undefined;
  /** The labels that chose the channels. */
  labels?: string[] | undefined;
}

export async function gatherReport(db: Db, subjects: Subject[], wishes: Wishes): Promise<Report> {
  const { isForClient = false, isPaper = false, labels = [] } = wishes;
  const { at, time_zone: timeZone } = await localNow(db);
  const madeAt = at ?? '';
  const today = madeAt.slice(0, 10);
  const period = askedPeriod(wishes, today);
  const problemsOf = byChannel((await problemsAt(db, new Date())).filter(bearsOnData));
  const ofChannels = new Set(
    (await listLabels(db)).flatMap(({ label, channels, waiting }) => (channels + waiting > 0 ? label : [])),
  );
  const isOperators = (label: string) => ofChannels.has(label) && !labels.includes(label);

  const channels: Channel[] = [];
  for (const subject of subjects) {
    const whole = await gatherChannel(db, subject, {
      today,
      period,
      isForClient,
      problems: problemsOf(subject.channel_id),
    });
    const channel = subject.onlyLabelled
      ? await onlyLabelled(db, whole, subject.onlyLabelled)
      : withOldDaysByMonth(whole, period);
    channels.push(isForClient ? forClient(channel, isOperators) : channel);
  }
  const opening = period && openingPeriod(period, wishes, channels);
  const report = { madeAt, timeZone, redefinitions: await viewRedefinitions(db), opening, isPaper, channels };
  await addEarnings(db, report, roomForEarnings(report));
  return wishes.revenue === false ? { ...report, channels: channels.map(withoutRevenue) } : report;
}
