import { type Command, Option } from 'commander';
import { RESOURCES } from '../../common/resources.ts';
import { CHANNEL, listOf, numberFrom, runs } from './declare.ts';

const FILE = 'a text or CSV file that lists channels, or - for stdin';

export function declareLoading(program: Command): void {
  program
    .command('demo')
    .description('run the whole pipeline on a simulated YouTube')
    .option('--out <file>', 'where to write the report', 'tubewell-demo.html')
    .option('--days <days>', 'simulated days of history', numberFrom(1, 90), 35)
    .action(runs(async () => (await import('../commands/demo.ts')).demo));

  const syncing = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .argument('[channels...]', `${CHANNEL}; all registered channels if none is named`)
      .option('--file <file>', FILE)
      .option('--only <resources>', `some of ${RESOURCES.join(', ')}`, listOf(RESOURCES))
      .option('--wait', 'sleep through the quota reset instead of exiting with 75');

  syncing('sync', 'register channels and bring them up to date').action(
    runs(async () => (await import('../commands/sync.ts')).sync),
  );

  syncing('backfill', 'read history again, whatever has been read')
    .option('--since <date>', 'only what was published from this day or time on')
    .option('--until <date>', 'only what was published up to the end of this day, or before this time')
    .action(runs(async () => (await import('../commands/sync.ts')).backfill));

  program
    .command('plan')
    .description('estimate the units and days of a first load, for up to 8 units a channel')
    .argument('[channels...]', CHANNEL)
    .option('--file <file>', FILE)
    .action(runs(async () => (await import('../commands/plan.ts')).plan));

  program
    .command('live')
    .description('record a live chat')
    .command('capture')
    .description('record a live chat until it ends')
    .argument('<video>', "the stream's address or id")
    // An id may start with a dash.
    .allowUnknownOption()
    .addOption(
      new Option('--transport <transport>', 'poll is cheaper; stream is sooner')
        .choices(['poll', 'stream'])
        .default('poll'),
    )
    .option('--interval <seconds>', 'between polls; by default, paced to make the budget last', numberFrom(0, 3600))
    .option('--wait', 'sleep through the quota reset instead of exiting with 75')
    .action(runs(async () => (await import('../commands/live.ts')).capture));
}
