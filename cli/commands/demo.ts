import { SetupError } from '../../common/errors.ts';
import { counted } from '../../common/words.ts';
import { gatherReport } from '../../report/gather/index.ts';
import { renderReport } from '../../report/index.ts';
import { RESOURCES } from '../../resources/index.ts';
import { ALL_CHANNELS } from '../../runtime/choose-channels.ts';
import type { Session } from '../../runtime/session.ts';
import { readOnlyQuery } from '../../warehouse/read-only-query.ts';
import { DEMO_QUESTIONS } from '../../warehouse/reporting/demo-questions.ts';
import { vacuumIfDue } from '../../warehouse/vacuum.ts';
import { buildAnalysisIndexes } from '../../warehouse/youtube/analysis-indexes.ts';
import { Simulation } from '../demo/simulation.ts';
import { FORMATS } from '../formats.ts';
import { costOf, createProgress, runProgress } from '../progress.ts';
import { writerFor } from '../report/files.ts';
import { chooseSubjects } from '../report/subjects.ts';
import type { Handler } from '../run.ts';

/** Analytics can be read afterwards for any day, so the demo saves time by leaving them to its last. */
const DAILY = RESOURCES.filter((resource) => resource !== 'analytics');

async function answers(session: Session): Promise<string[]> {
  let text = '';
  for (const [question, statement] of Object.entries(DEMO_QUESTIONS)) {
    text += `${question}\n`;
    for await (const part of FORMATS.table(readOnlyQuery(session, session.vault, statement)))
      text += part.replace(/^\(.*\)$/m, '');
  }
  return text.trimEnd().split('\n');
}

export const demo: Handler<{ out: string; days: number; ownPostgres?: boolean }> = async (scope, options) => {
  const days = Math.round(options.days);
  const ownUrl = options.ownPostgres ? scope.config.DATABASE_URL : undefined;
  if (options.ownPostgres && !ownUrl)
    throw new SetupError('--own-postgres needs DATABASE_URL, with the address of an empty database.');
  const writer = writerFor(options.out, scope.config);
  scope.say('The data in this demo is simulated. Postgres, Temporal and the pipeline are real.');
  const simulation = await Simulation.start(scope, days, ownUrl);
  const { session } = simulation.engine;
  const progress = createProgress();

  const backfill = await simulation.sync({ onProgress: (runs) => progress.show(runProgress(runs)) });
  scope.say(`Backfilled ${simulation.channel.title}: ${costOf(backfill)}.`);
  let latest = backfill;
  for (let day = 1; day <= days; day++) {
    if (day === Math.max(1, days - 4))
      scope.say(`Recorded a live chat of ${counted(await simulation.recordStream(), 'message')}.`);
    simulation.passTimeUntil(days - day);
    latest = await simulation.sync(day < days ? { only: DAILY } : {});
    progress.show([`Simulated day ${day} of ${days}: ${costOf(latest)}`]);
  }
  progress.clear();
  const idle = await simulation.sync();
  await simulation.addNeighbours();
  await simulation.labelSeries();
  await buildAnalysisIndexes(session.db);
  await vacuumIfDue(session.db);
  const { subjects } = await chooseSubjects(session.db, ALL_CHANNELS);
  const gathered = await gatherReport(session.db, subjects, { month: 'last', isPaper: writer.isPaper });
  const report = await writer.save(options.out, renderReport(gathered, { isSimulated: true }));

  const units = { backfill: backfill.units, day: latest.units, idle: idle.units };
  const tubewell = process.env.npm_lifecycle_event === 'start' ? 'npm start --' : 'tubewell';
  return {
    value: { simulated: true, units, report, home: session.config.TUBEWELL_HOME },
    lines: [
      '',
      ...(await answers(session)),
      '',
      `On this simulated channel, with the owner's data, the backfill cost ${counted(units.backfill, 'unit')},`,
      `an incremental sync of the last day's changes ${units.day}, and a sync with nothing new ${units.idle}.`,
      '',
      `Open the report:  ${report}`,
      `Query the demo:   ${tubewell} query ${ownUrl ? '' : `--home "${session.config.TUBEWELL_HOME}" `}"table fans limit 5"`,
      `A real channel:   ${tubewell} init`,
    ],
  };
};
