import type { Command } from 'commander';
import { declareAuth, declareNetwork, WHICH_GRANT } from './auth.ts';
import { commandsOf } from './declare.ts';

const write = (parent: Command, name: 'set' | 'unset' | 'update' | 'close', description: string) =>
  commandsOf(parent, () => import('../commands/writes.ts'))(name, description)
    .option('--channel <channel>', WHICH_GRANT)
    .option('--dry-run', 'show what would be done')
    .option('-y, --yes', 'do not ask');

export function declareOwner(program: Command): void {
  declareAuth(program);
  declareNetwork(program);

  const members = program.command('members').description("import a channel's members from YouTube Studio");
  const importing = commandsOf(members, () => import('../commands/members.ts'));
  importing('import', "import Studio's list of members, with no sign-in")
    .argument('<file>', 'the CSV that Studio exports, in any language, or - for stdin')
    .requiredOption('--channel <channel>', 'the id or @handle of the registered channel that it is from')
    .option('--as-of <date>', 'the day or time of the export; now by default')
    .option('--force', 'import a file that seems older, or lacks many members')
    .option('--dry-run', 'show what would change');

  const watermark = program.command('watermark').description("set or unset the watermark on a channel's videos");
  write(watermark, 'set', 'upload a watermark, for 50 units')
    .argument('<image>', 'a JPEG or PNG of up to 10 MB')
    .option('--offset <time>', 'when it appears, such as 15s', '0s')
    .option('--from-end', "count the offset back from the video's end")
    .option('--duration <time>', 'how long it shows; to the end by default')
    .option('--target <channel-id>', 'the channel that it links to');
  write(watermark, 'unset', 'remove the watermark, for 50 units');

  const stream = program.command('stream').description("change a live stream's title or description");
  write(stream, 'update', 'change a live stream, for 51 units')
    .argument('<stream>', 'its stream_id in youtube.live_streams')
    .option('--title <title>', '1 to 128 characters')
    .option('--description <description>', 'up to 10,000 characters');

  const poll = program.command('poll').description("close a live chat's poll");
  const close = write(poll, 'close', 'close a poll and store its tally, for 20 units');
  close.argument('<poll>', "the poll's message_id, or the address of the stream whose open poll it is");
}
