import { type Command, Option } from 'commander';
import { commandsOf, needing, repeatable } from './declare.ts';

function declareLabels(program: Command): void {
  const group = program.command('label').description('name sets of channels and of videos');
  const label = commandsOf(group, () => import('../commands/label.ts'));
  const naming = (command: Command) =>
    command
      .argument('<name>', 'the label, in any letter case')
      .argument(
        '[items...]',
        'registered channels, stored videos, or a playlist for its videos: ids, @handles or addresses',
      )
      // An id may start with a dash.
      .allowUnknownOption();
  label('list', 'list the labels, or what has one of them', { isDefault: true }).argument(
    '[name]',
    'the label to show',
  );
  needing(
    naming(label('add', 'give channels and videos a label')),
    ['items'],
    'Give the label, and then the channels or videos that are to have it.',
  );
  naming(label('remove', 'take a label off, and keep the data')).option('--all', 'take it off all that have it');
}

export function declareTeam(program: Command): void {
  declareLabels(program);
  const analyst = commandsOf(program, () => import('../commands/analyst.ts'));
  analyst('analyst', "print a read-only connection string, for all channels or for one client's")
    .option('--name <name>', "the client's reader to make, change or show")
    .addOption(repeatable('--label <label>', 'let that reader see only the channels with this label; may be repeated'))
    .option('--rotate', 'give the role a new password')
    .addOption(new Option('--list', "list the clients' readers").conflicts(['name', 'label', 'rotate', 'remove']))
    .addOption(new Option('--remove', 'remove the reader that --name names').conflicts(['label', 'rotate']));

  commandsOf(program, () => import('../commands/dbt.ts'))(
    'dbt',
    'set up a dbt project, with a role that can write its own schema',
  )
    .argument('[folder]', 'a new folder, or that of your dbt project', 'tubewell-dbt')
    .option('--schema <name>', "the schema for dbt's models", 'dbt')
    .option('--rotate', 'give the role a new password');
}
