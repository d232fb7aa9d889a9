import { type Command, Option } from 'commander';
import { commandsOf, oneOf } from './declare.ts';
import { declareReport } from './report.ts';
import { declareTeam } from './team.ts';

export function declareAnalysis(program: Command): void {
  const format = oneOf('--format <format>', 'csv is made safe for spreadsheets; json is exact', 'table', 'csv', 'json');
  commandsOf(program, () => import('../commands/query.ts'))('query', 'run read-only SQL')
    .argument('<sql>', 'one statement, or - for stdin')
    .addOption(format.default('table'))
    // SQL may begin with a comment, which looks like an option.
    .allowUnknownOption();

  commandsOf(program, () => import('../commands/export.ts'))('export', 'write a query, table or view to a file')
    .argument('<source>', 'one statement, the name of a table or view, or - for stdin')
    .requiredOption('--out <file>', 'a name that ends in .csv, .jsonl, .parquet or .xlsx')
    .option('--exact', 'write a CSV unaltered, for programs, and not made safe for spreadsheets')
    .option(
      '--floats',
      'write money and ratios to Parquet as floating-point numbers, as pandas prefers, and not as decimals',
    )
    .allowUnknownOption();

  declareReport(program);
  declareTeam(program);

  const rates = program.command('rates').description('load exchange rates for Super Chats');
  commandsOf(rates, () => import('../commands/rates.ts'))('load', 'load exchange rates from a CSV file')
    .argument('<file>', "rows of a currency code, a rate and perhaps a date, or a file of the European Central Bank's")
    .requiredOption('--to <currency>', 'the currency that the rates convert to, such as USD')
    .addOption(new Option('--per <currency>', "the file gives each currency's units for one of this").conflicts('in'))
    .option('--in <currency>', 'the file gives what one unit of each is worth in this; by default, in that of --to')
    .option('--replace', 'delete the rates loaded before')
    .option('--dry-run', 'only show how the file is understood');
}
