import type { Command } from 'commander';
import { FEATURE_SCOPES } from '../../resources/scopes.ts';
import { commandsOf, listOf, port } from './declare.ts';

const FEATURES = Object.keys(FEATURE_SCOPES);
const WHICH_GRANT = 'its id or @handle; not needed if there is one grant';

function declareAuth(program: Command): void {
  const group = program.command('auth').description("sign in as a channel's owner");
  const auth = commandsOf(group, () => import('../commands/auth.ts'));
  const features = `some of ${FEATURES.join(', ')}; read is always among them (default: read, reports)`;
  auth('login', 'sign in with a browser, and keep the grant')
    .argument('[channel]', 'the id or @handle that the grant must be for')
    .option('--client <file>', "the OAuth client's JSON from Google's console; YOUTUBE_CLIENT_ID by default")
    .option('--features <features>', features, listOf(FEATURES))
    .option('--revenue', 'allow reading revenue too')
    .option('--renew', "use the client, features and content owner of the channel's earlier grant")
    .option('--implicit', "an hour's token, with no client secret")
    .option('--content-owner <id>', 'act for a content partner, on the channels that it manages')
    .option('--port <port>', 'the loopback port to return to, which a Web client must list', port)
    .option('--no-browser', 'only print the address to open');
  auth('list', 'list the grants');
  auth('logout', 'revoke a grant at Google, and delete it').argument('[channel]', WHICH_GRANT);
}

const write = (parent: Command, name: 'set' | 'unset' | 'update' | 'close', description: string) =>
  commandsOf(parent, () => import('../commands/writes.ts'))(name, description)
    .option('--channel <channel>', WHICH_GRANT)
    .option('--dry-run', 'show what would be done')
    .option('-y, --yes', 'do not ask');

export function declareOwner(program: Command): void {
  declareAuth(program);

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
