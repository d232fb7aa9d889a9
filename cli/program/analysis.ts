import { type Command, Option } from 'commander';
import { REGISTERED, runs } from './declare.ts';

export function declareAnalysis(program: Command): void {
  program
    .command('query')
    .description('run read-only SQL')
    .argument('<sql>', 'one statement, or - for stdin')
    .addOption(
      new Option('--format <format>', 'csv is made safe for spreadsheets; json is exact')
        .choices(['table', 'csv', 'json'])
        .default('table'),
    )
    // SQL may begin with a comment, which looks like an option.
    .allowUnknownOption()
    .action(runs(async () => (await import('../commands/query.ts')).query));

  program
    .command('report')
    .description('write a report as one HTML file')
    .argument('[channels...]', REGISTERED)
    .option('--out <file>', 'where to write it', 'tubewell-report.html')
    .action(runs(async () => (await import('../commands/report.ts')).report));

  program
    .command('analyst')
    .description('print a read-only connection string for psql, Metabase or dbt')
    .option('--rotate', 'give the role a new password')
    .action(runs(async () => (await import('../commands/analyst.ts')).analyst));

  program
    .command('rates')
    .description('load exchange rates for Super Chats')
    .command('load')
    .description('load exchange rates from a CSV file')
    .argument('<file>', 'rows of a currency code, a rate and, if it changes, a date')
    .requiredOption('--to <currency>', 'the currency that the rates convert to, such as USD')
    .option('--replace', 'delete the rates loaded before')
    .action(runs(async () => (await import('../commands/rates.ts')).load));
}
