import * as z from 'zod';
import { part } from './fields.ts';

/** A list response. One with no sign of being a list is refused, or it would pass for a finished, empty listing. */
export const pageSchema = z
  .object({
    kind: z.string().nullish(),
    etag: z.string().nullish(),
    nextPageToken: z.string().nullish(),
    pageInfo: part({ totalResults: z.number().nullish() }),
    items: z.array(z.unknown()).nullish(),
  })
  .refine((page) => page.items ?? page.pageInfo ?? page.kind ?? page.etag ?? page.nextPageToken, 'not a list response')
  .transform((page) => ({
    items: page.items ?? [],
    nextToken: page.nextPageToken || undefined,
    total: page.pageInfo?.totalResults ?? undefined,
  }));
export type Page = z.output<typeof pageSchema>;

export interface Rejection {
  id: string | undefined;
  item: unknown;
  reason: string;
}

export function idOf(item: unknown): string | undefined {
  return typeof item === 'object' && item !== null && 'id' in item && typeof item.id === 'string' ? item.id : undefined;
}

/** The item's row. An item that fails is added to `rejected`, so that the rest of its page still loads. */
export function parseItem<Row>(schema: z.ZodType<Row>, item: unknown, rejected: Rejection[]): Row | undefined {
  const result = schema.safeParse(item);
  if (result.success) return result.data;
  const reason = result.error.issues.map(({ path, message }) => `${path.join('.') || 'item'}: ${message}`).join('; ');
  rejected.push({ id: idOf(item), item, reason });
  return undefined;
}

export function parseItems<Row>(schema: z.ZodType<Row>, items: unknown[]): { rows: Row[]; rejected: Rejection[] } {
  const rejected: Rejection[] = [];
  const rows = items.map((item) => parseItem(schema, item, rejected)).filter((row) => row !== undefined);
  return { rows, rejected };
}

export const idsOf = (rejected: Rejection[]): string[] => rejected.flatMap(({ id }) => id ?? []);
