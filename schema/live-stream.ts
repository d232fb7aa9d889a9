import * as z from 'zod';
import { description, flag, id, label, optionalText, optionalTime, part } from './fields.ts';

const SECRET_FIELD = /ingestion(?!Type)|streamName/i;

/** Drops the stream key and ingestion addresses at any depth, so that not even a rejected item holds them. */
export function withoutStreamSecrets(item: unknown): unknown {
  if (Array.isArray(item)) return item.map(withoutStreamSecrets);
  if (typeof item !== 'object' || item === null) return item;
  const kept = Object.entries(item).filter(([name]) => !SECRET_FIELD.test(name));
  return Object.fromEntries(kept.map(([name, value]) => [name, withoutStreamSecrets(value)]));
}

export const LIVE_STREAM_PARTS = 'snippet,cdn,status,contentDetails';

export const liveStreamSchema = z
  .object({
    id,
    snippet: description({ title: optionalText, description: optionalText, publishedAt: optionalTime }),
    cdn: part({ ingestionType: label, resolution: label, frameRate: label }),
    status: part({ streamStatus: label, healthStatus: part({ status: label }) }),
    contentDetails: part({ isReusable: flag }),
  })
  .transform(({ id, snippet, cdn, status, contentDetails }) => ({
    stream_id: id,
    title: snippet.title,
    description: snippet.description,
    published_at: snippet.publishedAt,
    ingestion_type: cdn?.ingestionType,
    resolution: cdn?.resolution,
    frame_rate: cdn?.frameRate,
    stream_status: status?.streamStatus,
    health_status: status?.healthStatus?.status,
    is_reusable: contentDetails?.isReusable,
  }));
