import * as z from 'zod';
import { id, time } from './fields.ts';

/** `channel_basic_a3` is version 3 of `channel_basic`. */
export function splitReportTypeId(reportTypeId: string): { type: string; version: number } {
  const [, type = reportTypeId, letter = 'a', number = '0'] = reportTypeId.match(/^(.+)_([a-z])(\d+)$/) ?? [];
  return { type, version: (letter.charCodeAt(0) - 97) * 1000 + Number(number) };
}

const DIMENSION =
  /(_id|_code|_type|_detail|_status|_language|_service)$|^(age_group|gender|operating_system|live_or_on_demand)$/;
const COUNT =
  /(^|_)(views|comments|likes|dislikes|shares|clicks|impressions|closes|starts)$|^(subscribers|videos|playlist_saves)_/;

/** The SQL type that a column's name implies. Codes are text even where they look like numbers. */
export function typeOfReportColumn(name: string): 'text' | 'bigint' | undefined {
  if (DIMENSION.test(name)) return 'text';
  return COUNT.test(name) ? 'bigint' : undefined;
}

/** A financial report can give a part of a view, so it has no whole numbers. Its names and product codes can look like numbers. */
export const typeOfFinancialColumn = (name: string): 'text' | undefined =>
  DIMENSION.test(name) || /(^|_)(title|name|notes|labels?|artist|album|upc|isrc|iswc|grid|eidr)$/.test(name)
    ? 'text'
    : undefined;

export const jobSchema = z.object({
  id,
  reportTypeId: id,
  createTime: time.nullish(),
  expireTime: time.nullish(),
  /** YouTube made it unasked, for a content owner. */
  systemManaged: z.boolean().nullish(),
});
export type Job = z.output<typeof jobSchema>;
export const reportSchema = z.object({ id, startTime: time, createTime: time, downloadUrl: z.string() });
export const reportTypeSchema = z.object({
  id,
  deprecateTime: z.string().nullish(),
  systemManaged: z.boolean().nullish(),
});
