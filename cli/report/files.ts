import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { SetupError } from '../../common/errors.ts';
import { labelKey } from '../../common/labels.ts';
import { type Paper, printToPdf, requireChrome } from '../../report/chrome.ts';
import type { Config } from '../../runtime/config.ts';
import { replaceFile } from '../output-file.ts';

/** A page under such a name would be opened by a program that cannot read it. */
const OTHER_FORMATS =
  /^\.(csv|tsv|xlsx?|ods|jsonl?|parquet|docx?|odt|rtf|pptx?|key|png|jpe?g|gif|webp|svg|md|zip|gz)$/i;

export interface ReportWriter {
  isPaper: boolean;
  /** Returns the file's full path. */
  save(out: string, page: string): Promise<string>;
}

/** Writes HTML or a PDF, by the ending of `out`. What would stop it is refused here, before any work is done. */
export function writerFor(out: string, { CHROME_PATH }: Config, paper?: Paper): ReportWriter {
  const ending = extname(out);
  if (OTHER_FORMATS.test(ending))
    throw new SetupError(
      `A report is HTML or a PDF, and cannot be a ${ending} file. Give --out a name that ends in .html or .pdf. \`tubewell export video_performance --out videos.xlsx\` writes a table for spreadsheets.`,
    );
  const chrome = /\.pdf$/i.test(out) && requireChrome(CHROME_PATH);
  if (paper && !chrome) throw new SetupError('--paper is for a PDF. Give --out a name that ends in .pdf.');
  return {
    isPaper: Boolean(chrome),
    save: (path, page) =>
      replaceFile(path, async (draft) =>
        writeFile(draft, chrome ? await printToPdf(chrome, page, paper ?? 'a4') : page),
      ),
  };
}

const LONGEST_SLUG = 40;

const slugOf = (label: string) =>
  [...(labelKey(label).match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join('-')].slice(0, LONGEST_SLUG).join('');

/** `out` with the label before its ending. Labels that would share a name, as "A&B" and "A/B" would, each get a mark of their own. */
export function fileForLabel(out: string, label: string, all: string[]): string {
  const slug = slugOf(label);
  const isOwn = slug && !all.some((other) => other !== label && slugOf(other) === slug);
  const mark = isOwn ? '' : createHash('sha256').update(labelKey(label)).digest('hex').slice(0, 6);
  const ending = extname(out);
  return [out.slice(0, out.length - ending.length), slug, mark].filter(Boolean).join('-') + ending;
}
