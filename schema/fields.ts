import { parse as parseIsoDuration } from 'tinyduration';
import * as z from 'zod';
import { DAY, HOUR, MINUTE, SECOND } from '../common/time.ts';

/** Postgres refuses NUL and lone surrogates. */
export const cleanText = (value: string): string =>
  (value.includes('\0') ? value.replaceAll('\0', '') : value).toWellFormed();

/** A part of an item that may be absent. */
export const part = <Shape extends z.ZodRawShape>(shape: Shape) => z.object(shape).nullish();

/** A part that only describes its item. If it is absent, so is each of its fields. */
export const description = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.preprocess((given) => given ?? {}, z.object(shape));

export const text = z.string().overwrite(cleanText);
export const optionalText = text.nullish();
export const flag = z.boolean().nullish();
export const integer = z.int32().nullish();

/** Printable ASCII, and short enough for an index entry. */
export const id = z.string().regex(/^[ -~]{1,1000}$/, 'not an id');
export const optionalId = z
  .string()
  .regex(/^[ -~]{0,1000}$/, 'not an id')
  .nullish();

/** An enum's value. Any is accepted, since Google adds values without notice. */
export const label = z.union([text, z.boolean().transform(String), z.number().transform(String)]).nullish();

/** Stays a string, which keeps microseconds. The refinement is what ISO 8601 allows and Postgres does not. */
export const time = z.iso.datetime({ offset: true }).regex(/^(?!0000).{19}(\.\d{1,12})?(Z|[+-](0\d|1[0-5]):\d\d)$/);
export const optionalTime = time.nullish();

const MAX_BIGINT = 2n ** 63n - 1n;
const fitsBigint = (digits: string) =>
  /^\d{1,19}$/.test(digits) && (digits.length < 19 || BigInt(digits) <= MAX_BIGINT);

/** A 64-bit count. The API sends most as strings, and they stay strings so that no digit is lost. */
export const count = z.union([z.int().nonnegative(), z.string().refine(fitsBigint, 'not a 64-bit count')]);
export const optionalCount = count.nullish();
export type Count = z.output<typeof count>;

const LENGTHS = { years: 365 * DAY, months: 30 * DAY, weeks: 7 * DAY, days: DAY, hours: HOUR, minutes: MINUTE };

function toSeconds(value: string): number {
  if (/^\d+(\.\d+)?s$/.test(value)) return Number.parseFloat(value);
  try {
    const parts = parseIsoDuration(value);
    const units = Object.keys(LENGTHS) as (keyof typeof LENGTHS)[];
    return units.reduce((sum, unit) => sum + (parts[unit] ?? 0) * (LENGTHS[unit] / SECOND), parts.seconds ?? 0);
  } catch {
    return Number.NaN;
  }
}

const protobufDuration = z
  .object({ seconds: count.default(0), nanos: z.number().default(0) })
  .transform(({ seconds, nanos }) => Number(seconds) + nanos / 1e9);

/** Seconds, from ISO 8601 (`P1DT2H`) or protobuf (`213s`, or seconds and nanos). */
export const duration = z
  .union([z.string().transform(toSeconds), protobufDuration])
  .pipe(z.number('not a duration').min(0).max(Number.MAX_SAFE_INTEGER));

const image = part({ url: optionalText });

/** The address of the largest usual size. */
export const thumbnail = z
  .object({ maxres: image, standard: image, high: image, medium: image, default: image })
  .transform((sizes) => (sizes.maxres ?? sizes.standard ?? sizes.high ?? sizes.medium ?? sizes.default)?.url)
  .nullish();

export const profile = part({ channelId: optionalId, displayName: optionalText, profileImageUrl: optionalText });

/** What the snippet of a channel, a video, a playlist and a broadcast all have. */
export const titled = {
  title: optionalText,
  description: optionalText,
  publishedAt: optionalTime,
  thumbnails: thumbnail,
};

export function titleColumns({ title, description, publishedAt, thumbnails }: z.output<z.ZodObject<typeof titled>>) {
  return { title, description, published_at: publishedAt, thumbnail_url: thumbnails };
}
