import { SetupError } from '../../common/errors.ts';
import { counted } from '../../common/words.ts';
import type { Paper } from '../../report/chrome.ts';
import { gatherReport } from '../../report/gather/index.ts';
import { EmptyPeriod, type PeriodFlags } from '../../report/gather/period.ts';
import { coverageOf, headlinesOf } from '../../report/headlines.ts';
import { renderReport } from '../../report/index.ts';
import type { Report } from '../../report/model.ts';
import { type Choice, knownLabels } from '../../runtime/choose-channels.ts';
import type { Scope } from '../../runtime/scope.ts';
import { openSession } from '../../runtime/session.ts';
import type { Db } from '../../warehouse/database.ts';
import type { ListedChannel } from '../../warehouse/pipeline/channels.ts';
import { listLabels } from '../../warehouse/pipeline/labels.ts';
import { fileForLabel, type ReportWriter, writerFor } from '../report/files.ts';
import { chooseSubjects, MOST_CHANNELS, type Subjects } from '../report/subjects.ts';
import type { Handler, Result } from '../run.ts';

interface Options extends Choice, PeriodFlags {
  out: string;
  title?: string | undefined;
  paper?: Paper;
  forClient?: boolean;
  revenue: boolean;
  eachLabel?: boolean;
}

/** A crowd of thousands would bury the message. The JSON has them all. */
const MOST_NAMED = 50;

function named(channels: ListedChannel[]): string {
  const names = channels.slice(0, MOST_NAMED).map(({ handle, channel_id }) => handle ?? channel_id);
  return names.join(', ') + (channels.length > MOST_NAMED ? ` and ${channels.length - MOST_NAMED} more` : '');
}

const whatIsLeftOut = ({ tooMany, partial, strays }: Subjects): string[] => [
  ...strays.map(
    ({ label, videos }) =>
      `The label "${label}" chooses its channels, so the report leaves out ${counted(videos, 'video')} of other channels with it. Give those a label of their own to report on them.`,
  ),
  ...(partial.length > 0
    ? [
        `The report leaves out ${counted(partial.length, 'channel')} of which only single videos are stored: ${named(partial)}.`,
      ]
    : []),
  ...(tooMany.length > 0
    ? [
        `The report has ${MOST_CHANNELS} channels, owners first, and leaves out ${tooMany.length}: ${named(tooMany)}. Name those that you want, or choose them with --label.`,
      ]
    : []),
];

/** Said before the file is sent on: YouTube's figures come days late, so last month's are not whole on the first. */
function whatIsUnfinished({ channels, opening }: Report, isForClient = false): string[] {
  return channels.flatMap((channel) => {
    const headlines = opening && (channel.watching.length > 0 || isForClient) ? headlinesOf(channel, opening) : [];
    const short = headlines.filter(({ now, period }) => !now || now.span.until < period.until);
    const [least] = short.sort((a, b) => (a.now?.days ?? 0) - (b.now?.days ?? 0));
    return least
      ? `${channel.title} does not have the whole period. ${least.name}: ${coverageOf(least).replace(/^./, (first) => first.toLowerCase())}`
      : [];
  });
}

async function writeReport(scope: Scope, db: Db, writer: ReportWriter, options: Options, chosen: Subjects) {
  const { title, forClient: isForClient } = options;
  const leftOut = whatIsLeftOut(chosen);
  const report = await gatherReport(db, chosen.subjects, {
    ...options,
    isForClient,
    isPaper: writer.isPaper,
    labels: chosen.labels,
  });
  const path = await writer.save(
    options.out,
    renderReport(report, { title, isForClient, leftOut: isForClient ? '' : leftOut.join(' ') }),
  );
  for (const line of [...leftOut, ...whatIsUnfinished(report, isForClient)]) scope.say(line);
  return {
    path,
    channels: chosen.subjects.length,
    period: report.opening ?? null,
    leftOut: [...chosen.partial, ...chosen.tooMany].map(({ channel_id }) => channel_id),
  };
}

/** A label that has nothing to report on does not stop the others. */
async function reportOnEachLabel(scope: Scope, db: Db, writer: ReportWriter, options: Options): Promise<Result> {
  const all = (await listLabels(db)).map(({ label }) => label);
  const wanted = options.label ? new Set((await knownLabels(db, options.label)).map(({ label }) => label)) : all;
  if (all.length === 0)
    throw new SetupError('There is no label yet. `tubewell label add Acme "@handle"` gives one to a channel.');
  const [files, skipped] = [[] as { label: string; path: string }[], [] as { label: string; reason: string }[]];
  const lines: string[] = [];
  for (const label of wanted) {
    const own = {
      ...options,
      out: fileForLabel(options.out, label, all),
      title: options.title ? `${options.title}: ${label}` : label,
    };
    let chosen: Subjects | undefined;
    try {
      chosen = await chooseSubjects(db, { channels: [], label: [label] }, options.forClient);
      files.push({ label, ...(await writeReport(scope, db, writer, own, chosen)) });
      // A label such as "Late payers" may join several clients, so each file's channels are shown before it is sent.
      lines.push(
        `Wrote ${files.at(-1)?.path}, with ${chosen.subjects[0]?.onlyLabelled ? 'videos of ' : ''}${named(chosen.subjects)}`,
      );
    } catch (error) {
      if (!(error instanceof (chosen ? EmptyPeriod : SetupError))) throw error;
      skipped.push({ label, reason: error.message });
      scope.say(`No report for "${label}". ${error.message}`);
    }
  }
  if (files.length === 0) throw new SetupError('No label has anything to report, so no file was written.');
  return { value: { files, skipped }, lines };
}

export const report: Handler<Options> = async (scope, options) => {
  if (options.eachLabel && options.channels.length > 0)
    throw new SetupError(
      '--each-label takes its channels from the labels. Name no channel, and give --label to choose some labels.',
    );
  const writer = writerFor(options.out, scope.config, options.paper);
  const { db } = await openSession(scope);
  if (options.eachLabel) return reportOnEachLabel(scope, db, writer, options);
  const written = await writeReport(scope, db, writer, options, await chooseSubjects(db, options, options.forClient));
  return { value: written, lines: [`Wrote ${written.path}`] };
};
