import * as z from 'zod';
import { cleanText, description, flag, id, label, optionalText, optionalTime } from './fields.ts';

export const captionTrackSchema = z
  .object({
    id,
    snippet: description({
      lastUpdated: optionalTime,
      trackKind: label,
      language: optionalText,
      name: optionalText,
      audioTrackType: label,
      isCC: flag,
      isDraft: flag,
      isAutoSynced: flag,
      status: label,
    }),
  })
  .transform(({ id, snippet }) => ({
    caption_id: id,
    language: snippet.language,
    name: snippet.name,
    track_kind: snippet.trackKind?.toLowerCase(),
    audio_track_type: snippet.audioTrackType,
    is_closed_captions: snippet.isCC,
    is_draft: snippet.isDraft,
    is_auto_synced: snippet.isAutoSynced,
    status: snippet.status,
    updated_at: snippet.lastUpdated,
  }));

/** The timed cues of a track that was downloaded as SRT. Throws if it is not SRT. */
export async function parseCues(srt: string) {
  const { parseSync } = await import('subtitle');
  return parseSync(srt.replace(/^\uFEFF/, ''))
    .filter((node) => node.type === 'cue')
    .map(({ data }, position) => ({
      position,
      start_millis: data.start,
      end_millis: data.end,
      text: cleanText(data.text),
    }));
}
