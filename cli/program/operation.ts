import { type Command, Option } from 'commander';
import { port, REGISTERED, runs } from './declare.ts';

function declareServices(program: Command): void {
  const service = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .option('--port <port>', 'for /healthz and /metrics; a free one by default', port)
      .option('--host <address>', 'the address that they listen on', '127.0.0.1');
  service('up', 'keep the servers, a worker and the schedules running').action(
    runs(async () => (await import('../commands/up.ts')).up),
  );
  service('worker', 'run one more worker').action(runs(async () => (await import('../commands/up.ts')).worker));
}

function declareSchedule(program: Command): void {
  const load = () => import('../commands/schedule.ts');
  const schedule = program.command('schedule').description('set when channels are synced');
  const changing = (name: string, description: string) =>
    schedule
      .command(name)
      .description(description)
      .argument('[channels...]', REGISTERED)
      .addOption(
        new Option('--kind <kind>', 'retention deletes, and covers all channels')
          .choices(['sync', 'backfill', 'retention'])
          .default('sync'),
      );

  schedule
    .command('list', { isDefault: true })
    .description('list the schedules')
    .action(runs(async () => (await load()).list));
  changing('set', 'create or change schedules')
    .option('--every <interval>', 'such as 30m, 6h or 7d')
    .option('--cron <expression>', 'such as "30 4 * * 1-5"')
    .option('--time-zone <zone>', "for --cron; the warehouse's by default")
    .action(runs(async () => (await load()).set));
  changing('pause', 'pause schedules').action(runs(async () => (await load()).pause));
  changing('resume', 'resume schedules').action(runs(async () => (await load()).resume));
  changing('remove', 'remove schedules').action(runs(async () => (await load()).remove));
}

function declareChannels(program: Command): void {
  const load = () => import('../commands/channels.ts');
  const channels = program.command('channels').description('list, add, set up and remove channels');
  channels
    .command('list', { isDefault: true })
    .description('list the channels')
    .action(runs(async () => (await load()).list));
  channels
    .command('add')
    .description('register channels without syncing them')
    .argument('[channels...]', 'ids, @handles or addresses')
    .option('--file <file>', 'a text or CSV file that lists channels, or - for stdin')
    .action(runs(async () => (await load()).add));
  channels
    .command('set')
    .description('opt channels in to what costs extra')
    .argument('<channels...>', 'ids or @handles')
    .addOption(
      new Option('--captions <what>', 'tracks cost 50 units a video, and text 200 more a track').choices([
        'off',
        'tracks',
        'text',
      ]),
    )
    .addOption(new Option('--live-chat <transport>', 'have `up` record its streams').choices(['off', 'poll', 'stream']))
    .option('--reports <types>', 'Reporting API report types, or default, all or none')
    .action(runs(async () => (await load()).set));
  channels
    .command('remove')
    .description('stop syncing channels, and keep their data')
    .argument('<channels...>', 'ids or @handles')
    .action(runs(async () => (await load()).remove));
}

function declareDeletion(program: Command): void {
  const deleting = (command: Command) =>
    command.option('--dry-run', 'show what would be deleted').option('-y, --yes', 'do not ask');
  deleting(
    program
      .command('retention')
      .description("show, or delete, what YouTube's storage rules say is too old")
      .option('--delete', 'delete it'),
  ).action(runs(async () => (await import('../commands/retention.ts')).retention));
  const forget = program.command('forget').description('erase everything about a channel or a person');
  deleting(
    forget
      .command('channel')
      .description('erase a channel and all its data')
      .argument('<channel>', 'its id or @handle'),
  ).action(runs(async () => (await import('../commands/forget.ts')).channel));
  deleting(
    forget
      .command('author')
      .description("erase a person's comments, chat, payments and memberships, for good")
      .argument('<author>', 'their channel id or @handle'),
  ).action(runs(async () => (await import('../commands/forget.ts')).author));
}

export function declareOperation(program: Command): void {
  declareServices(program);
  program
    .command('status')
    .description('show freshness, progress, gaps, units and next runs')
    .argument('[channels...]', REGISTERED)
    .action(runs(async () => (await import('../commands/status.ts')).status));
  program
    .command('quota')
    .description("show today's units, by bucket and method")
    .action(runs(async () => (await import('../commands/quota.ts')).quota));
  declareChannels(program);
  declareSchedule(program);
  program
    .command('doctor')
    .description('check the database, Temporal, the key, grants and quota')
    .action(runs(async () => (await import('../commands/doctor.ts')).doctor));
  program
    .command('migrate')
    .description('bring the database up to date, and build the indexes for analysis')
    .action(runs(async () => (await import('../commands/migrate.ts')).migrate));
  declareDeletion(program);
}
