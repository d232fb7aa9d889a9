import * as z from 'zod';
import { description, id, integer, label, optionalText, part, text } from './fields.ts';

const KNOWN_TYPES = [
  'allPlaylists',
  'completedEvents',
  'likedPlaylists',
  'likes',
  'liveEvents',
  'multipleChannels',
  'multiplePlaylists',
  'popularUploads',
  'postedPlaylists',
  'postedVideos',
  'recentActivity',
  'recentPosts',
  'recentUploads',
  'singlePlaylist',
  'subscriptions',
  'upcomingEvents',
];

/** The API has sent the same type both as `singlePlaylist` and as `singleplaylist`. */
const documentedSpelling = (type: string) =>
  KNOWN_TYPES.find((known) => known.toLowerCase() === type.toLowerCase()) ?? type;

export const channelSectionSchema = z
  .object({
    id,
    snippet: description({ type: label, title: optionalText, position: integer }),
    contentDetails: part({ playlists: z.array(text).nullish(), channels: z.array(text).nullish() }),
  })
  .transform(({ id, snippet, contentDetails }) => ({
    section_id: id,
    type: snippet.type && documentedSpelling(snippet.type),
    title: snippet.title,
    position: snippet.position,
    playlist_ids: contentDetails?.playlists ?? [],
    featured_channel_ids: contentDetails?.channels ?? [],
  }));
