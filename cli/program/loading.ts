import type { Command } from 'commander';
import { RESOURCES } from '../../resources/index.ts';
import { CHANNEL, commandsOf, FILE, listOf, numberFrom, oneOf, REGISTERED } from './declare.ts';

const WAIT = 'sleep through the quota reset instead of exiting with 75';

export function declareLoading(program: Command): void {
  commandsOf(program, () => import('../commands/demo.ts'))('demo', 'run the whole pipeline on a simulated YouTube')
    .option('--out <file>', 'where to write the report', 'tubewell-demo.html')
    .option('--days <days>', 'simulated days of history', numberFrom(1, 90), 35);

  const syncing = (name: 'sync' | 'backfill', description: string) =>
    commandsOf(program, () => import('../commands/sync.ts'))(name, description)
      .argument('[channels...]', `${CHANNEL}; all registered channels if none is named`)
      .option('--file <file>', FILE)
      .option('--only <resources>', `some of ${RESOURCES.join(', ')}`, listOf(RESOURCES))
      .option('--wait', WAIT)
      .option('--strict', 'exit with 1 if one of the channels is left with a problem');
  const sync = syncing('sync', 'register channels and bring them up to date');
  sync.option('--retry', 'ask again now for whatever YouTube has refused');
  syncing('backfill', 'read history again, whatever has been read')
    .option('--since <date>', 'only what was published from this day or time on')
    .option('--until <date>', 'only what was published up to the end of this day, or before this time');

  const cancel = commandsOf(program, () => import('../commands/cancel.ts'));
  cancel('cancel', 'stop the runs under way, and keep their place').argument('[channels...]', REGISTERED);

  const plan = commandsOf(program, () => import('../commands/plan.ts'));
  plan('plan', 'estimate the units and days of a first load, for up to 8 units a channel')
    .argument('[channels...]', CHANNEL)
    .option('--file <file>', FILE);

  const live = program.command('live').description('record a live chat');
  commandsOf(live, () => import('../commands/live.ts'))('capture', 'record a live chat until it ends')
    .argument('<video>', "the stream's address or id")
    // An id may start with a dash.
    .allowUnknownOption()
    .addOption(oneOf('--transport <transport>', 'poll is cheaper; stream is sooner', 'poll', 'stream').default('poll'))
    .option('--interval <seconds>', 'between polls; by default, paced to make the budget last', numberFrom(0, 3600))
    .option('--wait', WAIT);
}
