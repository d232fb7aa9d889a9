import type { Command } from 'commander';
import { FEATURE_SCOPES } from '../../youtube/methods.ts';
import { listOf, port, runs } from './declare.ts';

const FEATURES = Object.keys(FEATURE_SCOPES);

function declareAuth(program: Command): void {
  const load = () => import('../commands/auth.ts');
  const auth = program.command('auth').description("sign in as a channel's owner");
  auth
    .command('login')
    .description('sign in with a browser, and keep the grant')
    .argument('[channel]', 'the id or @handle that the grant must be for')
    .option('--client <file>', "the OAuth client's JSON from Google's console; YOUTUBE_CLIENT_ID by default")
    .option(
      '--features <features>',
      `some of ${FEATURES.join(', ')}; read is always among them (default: read, reports)`,
      listOf(FEATURES),
    )
    .option('--implicit', "an hour's token, with no client secret")
    .option('--content-owner <id>', 'act for a content partner, on the channels that it manages')
    .option('--port <port>', 'the loopback port to return to, which a Web client must list', port)
    .option('--no-browser', 'only print the address to open')
    .action(runs(async () => (await load()).login));
  auth
    .command('list')
    .description('list the grants')
    .action(runs(async () => (await load()).list));
  auth
    .command('logout')
    .description('revoke a grant at Google, and delete it')
    .argument('[channel]', 'its id or @handle; not needed if there is one grant')
    .action(runs(async () => (await load()).logout));
}

const action = (parent: Command, name: string, description: string) =>
  parent
    .command(name)
    .description(description)
    .option('--channel <channel>', 'its id or @handle; not needed if there is one grant')
    .option('--dry-run', 'show what would be done')
    .option('-y, --yes', 'do not ask');

export function declareOwner(program: Command): void {
  const load = () => import('../commands/actions.ts');
  declareAuth(program);

  const watermark = program.command('watermark').description("set or unset the watermark on a channel's videos");
  action(watermark, 'set', 'upload a watermark, for 50 units')
    .argument('<image>', 'a JPEG or PNG of up to 10 MB')
    .option('--offset <time>', 'when it appears, such as 15s', '0s')
    .option('--from-end', "count the offset back from the video's end")
    .option('--duration <time>', 'how long it shows; to the end by default')
    .option('--target <channel-id>', 'the channel that it links to')
    .action(runs(async () => (await load()).watermarkSet));
  action(watermark, 'unset', 'remove the watermark, for 50 units').action(
    runs(async () => (await load()).watermarkUnset),
  );

  action(
    program.command('stream').description("change a live stream's title or description"),
    'update',
    'change a live stream, for 51 units',
  )
    .argument('<stream>', 'its stream_id in youtube.live_streams')
    .option('--title <title>', '1 to 128 characters')
    .option('--description <description>', 'up to 10,000 characters')
    .action(runs(async () => (await load()).streamUpdate));

  action(
    program.command('poll').description("close a live chat's poll"),
    'close',
    'close a poll and store its tally, for 20 units',
  )
    .argument('<poll>', "the poll's message_id, or the address of the stream whose open poll it is")
    .action(runs(async () => (await load()).pollClose));
}
