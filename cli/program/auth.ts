import { type Command, InvalidArgumentError, Option } from 'commander';
import { FEATURE_SCOPES } from '../../resources/scopes.ts';
import { commandsOf, listOf, needing, oneOf, port } from './declare.ts';

const FEATURES = Object.keys(FEATURE_SCOPES);
export const WHICH_GRANT = 'its id or @handle; not needed if there is one grant';

const contentOwner = (description: string) =>
  new Option('--content-owner <id>', description).argParser((text) => {
    if (/^[\w-]+$/.test(text.trim())) return text.trim();
    throw new InvalidArgumentError(
      "Give the content owner's id, which follows /owner/ in the address of its Content Manager.",
    );
  });

const asking = (command: Command) =>
  command
    .argument('[channel]', 'the id or @handle that the grant must be for')
    .option('--client <file>', "the OAuth client's JSON from Google's console; YOUTUBE_CLIENT_ID by default")
    .option(
      '--features <features>',
      `some of ${FEATURES.join(', ')}; read is always among them (default: read, reports)`,
      listOf(FEATURES),
    )
    .option('--revenue', 'allow reading revenue too')
    .option('--renew', 'use the client, features and content owner of the earlier grant')
    .addOption(contentOwner('act for a content owner, on the channels that it manages'));

const registering = (command: Command) =>
  command
    .option('--register', "register a content owner's channels without asking, as is done when there is no terminal")
    .option('--no-register', 'register none of them');

export function declareAuth(program: Command): void {
  const group = program.command('auth').description("sign in as a channel's owner, or invite them to");
  const auth = commandsOf(group, () => import('../commands/auth.ts'));
  const remote = commandsOf(group, () => import('../commands/invitations.ts'));
  registering(asking(auth('login', 'sign in with a browser, and keep the grant')))
    .option('--implicit', "an hour's token, with no client secret")
    .option('--port <port>', 'the loopback port to return to, which a Web client must list', port)
    .option('--no-browser', 'only print the address to open');
  const invite = asking(remote('invite', 'make a link and a message for an owner who is elsewhere'));
  needing(invite, ['channel', 'contentOwner'], 'Name the channel whose owner is invited, or give --content-owner.')
    .option('--expires <time>', 'how long the link works', '7d')
    .option('--redirect <address>', 'the public https address at which a worker takes the answer');
  registering(remote('accept', "keep the grant from the address that an invited owner's browser ended on"))
    .argument(
      '[address...]',
      "in quotes; without it, or with -, it is read from stdin and stays out of the shell's history",
    )
    // A piece of a wrapped address may start with a dash.
    .allowUnknownOption();
  remote('invitations', 'list the invitations that wait for an answer');
  remote('withdraw', 'end an invitation before it expires').argument(
    '<invitee>',
    'the channel or content owner that it is for',
  );
  auth('list', 'list the grants');
  auth('logout', 'revoke a grant at Google, and delete it')
    .argument('[channel]', WHICH_GRANT)
    .addOption(contentOwner('that of this content owner, for all its channels'));
}

export function declareNetwork(program: Command): void {
  const group = program.command('network').description("see and register a content owner's channels");
  const declare = commandsOf(group, () => import('../commands/network.ts'));
  const network = (...given: Parameters<typeof declare>) =>
    declare(...given).addOption(contentOwner('only this one, if several are signed in'));
  network('list', 'list its channels, and the reports that are loaded', { isDefault: true });
  network('add', 'ask YouTube for its channels, and register the new ones');
  needing(network('set', 'change its settings'), ['reports', 'registerNew'], 'Give --reports or --register-new.')
    .option(
      '--reports <types>',
      'default, all, none, or types such as default,content_owner_asset_basic; financial reports are always loaded',
    )
    .addOption(oneOf('--register-new <choice>', 'whether a channel that joins is registered unasked', 'on', 'off'));
}
