import type { Command } from 'commander';
import { RESOURCES } from '../../resources/index.ts';
import {
  byLabel,
  commandsOf,
  LABEL_COLUMN,
  listOf,
  needing,
  needingChannels,
  oneOf,
  port,
  REGISTERED,
  takingList,
  unitsFrom,
} from './declare.ts';
import { declareUnattended } from './unattended.ts';

function declareServices(program: Command): void {
  const service = (name: 'up' | 'worker', description: string) =>
    commandsOf(program, () => import('../commands/up.ts'))(name, description)
      .option('--port <port>', 'for /healthz and /metrics; a free one by default', port)
      .option('--host <address>', 'the address that they listen on', '127.0.0.1')
      .option('--sign-in-port <port>', 'take the answers to invitations on this port, behind your HTTPS proxy', port)
      .option('--sign-in-host <address>', 'the address that this listens on', '127.0.0.1');
  service('up', 'keep the servers, a worker and the schedules running');
  service('worker', 'run one more worker');
}

function declareSchedule(program: Command): void {
  const group = program.command('schedule').description('set when channels are synced');
  const schedule = commandsOf(group, () => import('../commands/schedule.ts'));
  const kind = oneOf(
    '--kind <kind>',
    'retention deletes, and covers all channels; videos is for single videos',
    'sync',
    'backfill',
    'retention',
    'videos',
  );
  const changing = (command: Command) =>
    command.argument('[channels...]', REGISTERED).addOption(byLabel()).addOption(kind.default('sync'));
  schedule('list', 'list the schedules', { isDefault: true });
  changing(schedule('set', 'create or change schedules'))
    .option('--every <interval>', 'such as 30m, 6h or 7d')
    .option('--cron <expression>', 'such as "30 4 * * 1-5"')
    .option('--changed', 'ask cheaply what has moved, for all these channels together, and sync only that')
    .option('--time-zone <zone>', "for --cron; the warehouse's by default");
  for (const verb of ['pause', 'resume', 'remove'] as const) changing(schedule(verb, `${verb} schedules`));
}

function declareChannels(program: Command): void {
  const group = program.command('channels').description('list, add, set up and remove channels');
  const channels = commandsOf(group, () => import('../commands/channels.ts'));
  const captionsCost = 'tracks cost 50 units a video, and text 200 more a track';
  channels('list', 'list the channels', { isDefault: true }).addOption(byLabel());
  const skippable = [...RESOURCES.filter((resource) => resource !== 'channel'), 'none'];
  const skip = [
    '--skip <resources>',
    `leave out for good some of ${skippable.slice(0, -1).join(', ')}; or none`,
    listOf(skippable),
  ] as const;
  needingChannels(takingList(channels('add', 'register channels without syncing them')))
    .argument('[channels...]', 'ids, @handles or addresses')
    .addOption(byLabel())
    .option(...LABEL_COLUMN)
    .option(...skip);
  const setting = needingChannels(channels('set', 'leave resources out, or opt channels in to what costs extra'));
  needing(
    setting,
    ['skip', 'captions', 'captionVideos', 'liveChat', 'reports'],
    'Give --skip, --captions, --caption-videos, --live-chat or --reports.',
  )
    .argument('[channels...]', 'ids or @handles')
    .addOption(byLabel())
    .option(...skip)
    .addOption(oneOf('--captions <what>', captionsCost, 'off', 'tracks', 'text'))
    .addOption(
      oneOf('--caption-videos <which>', 'all finds automatic captions too, for 50 units a video', 'flagged', 'all'),
    )
    .option('-y, --yes', 'do not ask about the cost')
    .addOption(oneOf('--live-chat <transport>', 'have `up` record its streams', 'off', 'poll', 'stream'))
    .option('--reports <types>', 'Reporting API report types, or default, all or none');
  needingChannels(channels('remove', 'stop syncing channels, and keep their data'))
    .argument('[channels...]', 'ids or @handles')
    .addOption(byLabel());
}

function declareQuota(program: Command): void {
  const group = program.command('quota').description("show today's units, or set the daily budget");
  const quota = commandsOf(group, () => import('../commands/quota.ts'));
  quota('show', "show today's units, by bucket and method", { isDefault: true });
  const setting = quota('set', 'store the daily budget in the warehouse');
  setting.argument('<units>', 'shared units a day, such as 10000', unitsFrom(0));
}

function declareDeletion(program: Command): void {
  const deleting = (command: Command) =>
    command.option('--dry-run', 'show what would be deleted').option('-y, --yes', 'do not ask');
  const retention = commandsOf(program, () => import('../commands/retention.ts'));
  const showing = retention('retention', "show, or delete, what YouTube's storage rules say is too old");
  deleting(showing.option('--delete', 'delete it'));
  const group = program.command('forget').description('erase everything about a channel or a person');
  const forget = commandsOf(group, () => import('../commands/forget.ts'));
  deleting(forget('channel', 'erase a channel and all its data')).argument('<channel>', 'its id or @handle');
  const author = forget('author', "erase a person's comments, chat, payments and memberships, for good");
  deleting(author).argument('<author>', 'their channel id or @handle');
}

function declareBackup(program: Command): void {
  const backup = commandsOf(program, () => import('../commands/backup.ts'));
  backup('backup', 'write the whole warehouse to one file, while syncs go on')
    .requiredOption('--out <file>', 'where to write it')
    .option('--portable', 'do without pg_dump, so that it restores on any version of Postgres and needs no pg_restore');
  backup('restore', 'bring a backup into a new home or an empty database').argument(
    '<file>',
    'what `backup` or `pg_dump --format=custom` wrote',
  );
}

export function declareOperation(program: Command): void {
  declareServices(program);
  const status = commandsOf(program, () => import('../commands/status.ts'));
  status('status', 'show problems, freshness, progress, gaps, units and next runs')
    .argument('[channels...]', REGISTERED)
    .addOption(byLabel())
    .option('--check', 'show only the summary, and exit with 1 if there is a problem')
    .option('--all', "show every problem, and each channel's details");
  declareUnattended(program);
  declareQuota(program);
  declareChannels(program);
  declareSchedule(program);
  const doctor = commandsOf(program, () => import('../commands/doctor.ts'));
  doctor('doctor', 'check the database, Temporal, the key, grants and quota, and name any problems');
  const verify = commandsOf(program, () => import('../commands/verify.ts'));
  verify('verify', 'compare samples from YouTube with the warehouse')
    .argument('[channels...]', REGISTERED)
    .addOption(byLabel())
    .option('--units <units>', 'the most that it may spend, over all channels', unitsFrom(1), 50)
    .option('--repair', 'queue what differs, to be read again');
  const migrate = commandsOf(program, () => import('../commands/migrate.ts'));
  migrate('migrate', 'bring the database up to date, and build the indexes for analysis');
  declareBackup(program);
  declareDeletion(program);
}
