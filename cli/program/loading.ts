import { type Command, Option } from 'commander';
import { RESOURCES } from '../../resources/index.ts';
import {
  byLabel,
  CHANNEL,
  commandsOf,
  LABEL_COLUMN,
  listOf,
  needingChannels,
  numberFrom,
  oneOf,
  REGISTERED,
  takingList,
} from './declare.ts';

const WAIT = 'sleep through the quota reset instead of exiting with 75';
const STRICT = 'exit with 1 if one of the channels is left with a problem';
const RETRY = 'ask again now for whatever YouTube has refused';

function declareVideos(program: Command): void {
  const group = program.command('videos').description('follow single videos and playlists, without their channels');
  const videos = commandsOf(group, () => import('../commands/videos.ts'));
  const naming = (command: Command) =>
    command
      .argument('[videos...]', 'addresses or ids of videos and playlists')
      .option('--file <file>', 'a text, CSV or .xlsx file that lists them, or - for stdin')
      // An id may start with a dash.
      .allowUnknownOption();
  videos('list', 'list what is followed', { isDefault: true });
  naming(videos('add', 'follow their counts from now on')).option('--comments', 'follow their comments too');
  naming(videos('remove', 'stop following them, and keep their data'));
  videos('sync', 'bring only the followed videos up to date')
    .option('--wait', WAIT)
    .option('--strict', STRICT)
    .option('--retry', RETRY);
}

export function declareLoading(program: Command): void {
  commandsOf(program, () => import('../commands/init.ts'))('init', 'set up a key and a first channel, step by step')
    .argument('[channel]', CHANNEL)
    .option('--key-file <file>', 'a file that has the API key, or - for stdin')
    .option('--sync', 'load the channel without asking')
    .option('--report <file>', 'load it, and write its report to this file')
    .option('--client <file>', "invite the channel's owner, with this OAuth client's JSON")
    .option('--revenue', 'ask the owner for revenue too');

  commandsOf(program, () => import('../commands/demo.ts'))('demo', 'run the whole pipeline on a simulated YouTube')
    .option('--out <file>', 'where to write the report', 'tubewell-demo.html')
    .option('--days <days>', 'simulated days of history', numberFrom(1, 90), 35)
    .option('--own-postgres', 'load it into the empty database at DATABASE_URL');

  const syncing = (name: 'sync' | 'backfill', description: string) =>
    takingList(commandsOf(program, () => import('../commands/sync.ts'))(name, description))
      .argument('[channels...]', `${CHANNEL}; all registered channels if none is named`)
      .addOption(byLabel())
      .option(...LABEL_COLUMN)
      .option('--only <resources>', `some of ${RESOURCES.join(', ')}`, listOf(RESOURCES))
      .option('--wait', WAIT)
      .option('--no-wait', "hand the work to a running worker, and print each run's id at once")
      .option('--strict', STRICT);
  const sync = syncing('sync', 'register channels and bring them up to date');
  sync.option('--retry', RETRY);
  sync.addOption(
    new Option('--changed', 'ask cheaply what has moved, and sync only that').conflicts(['only', 'retry']),
  );
  syncing('backfill', 'read history again, whatever has been read')
    .option('--since <date>', 'only what was published from this day or time on')
    .option('--until <date>', 'only what was published up to the end of this day, or before this time');

  declareVideos(program);

  const cancel = commandsOf(program, () => import('../commands/cancel.ts'));
  cancel('cancel', 'stop the runs under way, and keep their place')
    .argument('[channels...]', REGISTERED)
    .addOption(byLabel());

  const plan = commandsOf(program, () => import('../commands/plan.ts'));
  needingChannels(takingList(plan('plan', 'estimate a first load and the daily cost, for up to 8 units a channel')))
    .argument('[channels...]', CHANNEL)
    .addOption(byLabel());

  const live = program.command('live').description('record a live chat');
  commandsOf(live, () => import('../commands/live.ts'))('capture', 'record a live chat until it ends')
    .argument('<video>', "the stream's address or id")
    // An id may start with a dash.
    .allowUnknownOption()
    .addOption(oneOf('--transport <transport>', 'poll is cheaper; stream is sooner', 'poll', 'stream').default('poll'))
    .option('--interval <seconds>', 'between polls; by default, paced to make the budget last', numberFrom(0, 3600))
    .option('--wait', WAIT);
}
