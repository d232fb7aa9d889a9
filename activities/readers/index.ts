import { captions, captionText, captionTracks } from './captions.ts';
import { channel, sections } from './channel.ts';
import { commentCheck } from './comment-check.ts';
import { broadcasts, streams } from './live.ts';
import { levels, members, memberUpdates } from './members.ts';
import { owner } from './owner.ts';
import { playlistItems, playlists } from './playlists.ts';
import type { Reader } from './reader.ts';
import { replies } from './replies.ts';
import { reportDownload, reportJobs, reportList } from './reports.ts';
import { superChats } from './super-chats.ts';
import { sweep } from './sweep.ts';
import { newThreads, threads } from './threads.ts';
import { newUploads, uploads, videoCheck } from './uploads.ts';
import { statistics, videos } from './videos.ts';
import { threadLookup, walk } from './walk.ts';

const ALL: Reader[] = [
  channel,
  sections,
  uploads,
  newUploads,
  videos,
  statistics,
  videoCheck,
  threads,
  newThreads,
  replies,
  walk,
  threadLookup,
  commentCheck,
  playlists,
  playlistItems,
  sweep,
  owner,
  levels,
  members,
  memberUpdates,
  superChats,
  broadcasts,
  streams,
  captions,
  captionTracks,
  captionText,
  reportJobs,
  reportList,
  reportDownload,
];

/** Kinds and their states are stored in `pipeline.cursors`, so renaming either needs a migration. */
const BY_KIND = new Map(ALL.map((reader) => [reader.kind, reader]));

export function readerOf(kind: string): Reader {
  const reader = BY_KIND.get(kind);
  if (!reader) throw new Error(`A cursor of kind ${kind} was left by a newer Tubewell. Upgrade this worker.`);
  return reader;
}
