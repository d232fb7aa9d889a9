import { type Command, InvalidArgumentError, Option } from 'commander';
import { holds, isDay, POSSIBLE } from '../../report/calendar.ts';
import { commandsOf, oneOf, REGISTERED, repeatable } from './declare.ts';

function day(text: string): string {
  if (!isDay(text)) throw new InvalidArgumentError('Give a day of the calendar as YYYY-MM-DD, such as 2026-03-01.');
  if (!holds(POSSIBLE, text)) throw new InvalidArgumentError('Give a day from 2005, when YouTube began, to 2099.');
  return text;
}

function month(text: string): string {
  if (text.toLowerCase() === 'last') return 'last';
  if (!isDay(`${text}-01`))
    throw new InvalidArgumentError('Give a month as YYYY-MM, such as 2026-03, or the word last.');
  if (!holds(POSSIBLE, `${text}-01`))
    throw new InvalidArgumentError('Give a month from 2005, when YouTube began, to 2099.');
  return text;
}

function title(text: string): string {
  if (!text.trim()) throw new InvalidArgumentError('Give the title some text, or leave --title out.');
  return text.trim();
}

export function declareReport(program: Command): void {
  commandsOf(program, () => import('../commands/report.ts'))('report', 'write a report as one HTML file or a PDF')
    .argument('[channels...]', REGISTERED)
    .addOption(
      repeatable('--label <name>', 'choose the channels that have this label, or else the videos; may be repeated'),
    )
    .addOption(
      new Option('--month <month>', 'open on this month, as YYYY-MM or last')
        .argParser(month)
        .conflicts(['since', 'until']),
    )
    .option('--since <day>', 'open on the days from this one, as YYYY-MM-DD', day)
    .option('--until <day>', 'open on the days up to and with this one', day)
    .option('--for-client', 'leave out quota, gaps, advice and all that concerns other channels')
    .option('--no-revenue', 'leave out all amounts of money, as for a sponsor')
    .option('--title <text>', 'the heading of the report', title)
    .option('--each-label', "write a file for each label, with the label's name added to that of --out")
    .option('--out <file>', 'where to write it; a name that ends in .pdf gives a PDF', 'tubewell-report.html')
    .addOption(oneOf('--paper <size>', "the size of a PDF's pages; the default is a4", 'a4', 'letter'));
}
