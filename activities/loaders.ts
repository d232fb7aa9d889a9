import type { Resource } from '../resources/index.ts';
import { loadAnalytics } from './load-analytics/index.ts';
import { loadBroadcasts } from './load-broadcasts.ts';
import { loadCaptions } from './load-captions.ts';
import { loadChannel } from './load-channel.ts';
import { loadComments } from './load-comments/index.ts';
import { loadHeldComments } from './load-held-comments.ts';
import { loadMembers } from './load-members/index.ts';
import { loadPlaylists } from './load-playlists.ts';
import { loadReports } from './load-reports/index.ts';
import { loadSections } from './load-sections.ts';
import { loadStreams } from './load-streams.ts';
import { loadSuperChats } from './load-super-chats.ts';
import { loadVideos } from './load-videos/index.ts';
import type { Loader } from './paging/loader.ts';

export const LOADERS: Record<Resource, Loader> = {
  channel: loadChannel,
  videos: loadVideos,
  comments: loadComments,
  sections: loadSections,
  playlists: loadPlaylists,
  members: loadMembers,
  super_chats: loadSuperChats,
  broadcasts: loadBroadcasts,
  streams: loadStreams,
  captions: loadCaptions,
  reports: loadReports,
  held_comments: loadHeldComments,
  analytics: loadAnalytics,
};

type Pascal<Name extends string> = Name extends `${infer First}_${infer Rest}`
  ? `${Capitalize<First>}${Pascal<Rest>}`
  : Capitalize<Name>;
export type LoadActivityName = `load${Pascal<Resource>}`;

/** Such as loadSuperChats for super_chats. */
export const activityNameOf = (resource: Resource) =>
  `load_${resource}`.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()) as LoadActivityName;
