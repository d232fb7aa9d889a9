import { createRequire } from 'node:module';
import { Command } from 'commander';
import { declareAnalysis } from './analysis.ts';
import { declareLoading } from './loading.ts';
import { declareOperation } from './operation.ts';
import { declareOwner } from './owner.ts';

const EPILOGUE = `
Settings come from the environment or from .env: see .env.example.
Exit codes: 0 done, 1 failed, 2 wrong usage or configuration, 75 paused for quota.`;

export function createProgram(): Command {
  const { version, description }: Record<'version' | 'description', string> = createRequire(import.meta.url)(
    '#package',
  );
  const program = new Command('tubewell')
    .description(`${description}.`)
    .version(version, '--version')
    .option('--json', 'print the result as one JSON value')
    .option('--home <folder>', 'the folder of the embedded servers, in place of TUBEWELL_HOME')
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', EPILOGUE)
    .exitOverride();
  declareLoading(program.commandsGroup('Load:'));
  declareAnalysis(program.commandsGroup('Analyse:'));
  declareOperation(program.commandsGroup('Operate:'));
  program.helpCommand(true);
  declareOwner(program.commandsGroup("With the channel owner's access:"));
  return program;
}
