import { SetupError } from '../../common/errors.ts';
import { counted, figure } from '../../common/words.ts';
import { referenceKey } from '../../youtube/references.ts';
import { isZip } from '../archive.ts';
import { decodeText, readUserFile } from '../text-file.ts';
import { jsonRows } from './json.ts';
import { type ChannelList, type ListChoice, MOST_BLANK_ROWS, namesAny } from './list.ts';
import { listInRows } from './rows.ts';
import { listInWorkbook } from './sheets.ts';
import { parseChannelList } from './text.ts';

const LIMIT_MB = 20;

async function listIn(
  path: string,
  choice: ListChoice,
): Promise<{ list: ChannelList; source: string; remark?: string }> {
  const bytes = await readUserFile(path, LIMIT_MB);
  if (isZip(bytes)) return listInWorkbook(bytes, path, choice);
  if (choice.sheet !== undefined)
    throw new SetupError(`${path} is not an .xlsx workbook, so it has no sheets. Leave out --sheet.`);
  const { text, guessedEncoding } = await decodeText(bytes, path);
  const source = guessedEncoding ? `${path}, taken to be in ${guessedEncoding}` : path;
  const items = jsonRows(text);
  return items
    ? { list: listInRows(items, choice), source, remark: 'It is JSON, so each of its items counts as a line.' }
    : { list: parseChannelList(text, choice), source };
}

/** The channels of a text, CSV, JSON or .xlsx file, with sentences that say how it was read. */
export async function readChannelList(
  path: string,
  choice: ListChoice = {},
): Promise<ChannelList & { account: string }> {
  const { labelColumn } = choice;
  const { list, source, remark } = await listIn(path, choice);
  const { references, columns, skippedLines: lines } = list;
  const place = `${columns.length > 0 ? `the column${columns.length > 1 ? 's' : ''} ${columns.join(' and ')} of ` : ''}${source}`;
  if (!namesAny(list))
    throw new SetupError(
      `Found no channel in ${lines.length >= MOST_BLANK_ROWS ? `the first ${counted(MOST_BLANK_ROWS, 'row')} of ` : ''}${place}. List ids (UC…), addresses or handles, one to a line or in a column. A handle needs its @, unless its column is headed "YouTube handle".`,
    );
  const more = lines.length > 10 ? ` and ${lines.length - 10} more` : '';
  const skipped = lines.length > 0 ? `: line ${lines.slice(0, 10).join(', ')}${more}` : '';
  const account = `Read ${counted(references.length, 'channel')} from ${place}. ${counted(lines.length, 'row')} named no channel${skipped}.`;
  const labelled = new Set(list.labels.map(({ reference }) => referenceKey(reference))).size;
  const labelling =
    labelColumn !== undefined && `The column "${labelColumn}" has a label for ${figure(labelled)} of them.`;
  return { ...list, account: [account, labelling, remark].filter(Boolean).join(' ') };
}
