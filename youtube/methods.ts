import { inGroupsOf } from '../common/lists.ts';
import type { Feature } from '../resources/scopes.ts';

export const BUCKETS = ['shared', 'statistics', 'analytics'] as const;
export type Bucket = (typeof BUCKETS)[number];

export interface Method {
  path: string;
  verb?: 'POST' | 'PUT';
  cost: number;
  bucket?: Bucket;
  feature: Feature;
  /** An API key is enough. */
  isPublic?: true;
  /** With the channel's own grant it shows what is private too. */
  showsOwnerMore?: true;
  /** What a content partner adds: the content owner, or the channel too. */
  onBehalfOf?: 'owner' | 'channel';
}

const v3 = (path: string) => `/youtube/v3/${path}`;
const OPEN = { cost: 1, feature: 'read', isPublic: true } as const;
const CONTENT = { ...OPEN, showsOwnerMore: true } as const;
const WRITE = { verb: 'POST', cost: 50, feature: 'write' } as const;

export const METHODS = {
  'channels.list': { ...OPEN, path: v3('channels') },
  'playlists.list': { ...CONTENT, path: v3('playlists') },
  'playlistItems.list': { ...CONTENT, path: v3('playlistItems'), onBehalfOf: 'owner' },
  'videos.list': { ...CONTENT, path: v3('videos'), onBehalfOf: 'owner' },
  'videos.batchGetStats': { ...CONTENT, path: v3('videos:batchGetStats'), bucket: 'statistics' },
  'commentThreads.list': { ...CONTENT, path: v3('commentThreads'), feature: 'comments' },
  'comments.list': { ...CONTENT, path: v3('comments'), feature: 'comments' },
  'channelSections.list': { ...OPEN, path: v3('channelSections'), onBehalfOf: 'owner' },
  'members.list': { path: v3('members'), cost: 2, feature: 'members' },
  'membershipsLevels.list': { path: v3('membershipsLevels'), cost: 1, feature: 'members' },
  'superChatEvents.list': { path: v3('superChatEvents'), cost: 1, feature: 'read' },
  'captions.list': { path: v3('captions'), cost: 50, feature: 'captions', onBehalfOf: 'owner' },
  'captions.download': { path: v3('captions'), cost: 200, feature: 'captions', onBehalfOf: 'owner' },
  'liveBroadcasts.list': { path: v3('liveBroadcasts'), cost: 1, feature: 'read', onBehalfOf: 'channel' },
  'liveStreams.list': { path: v3('liveStreams'), cost: 1, feature: 'read', onBehalfOf: 'channel' },
  'liveChatMessages.list': { path: v3('liveChat/messages'), cost: 5, feature: 'read', isPublic: true },
  'liveChatMessages.streamList': { path: v3('liveChat/messages/stream'), cost: 5, feature: 'read', isPublic: true },
  'liveChatMessages.transition': { path: v3('liveChat/messages/transition'), verb: 'POST', cost: 20, feature: 'write' },
  'liveStreams.update': { path: v3('liveStreams'), verb: 'PUT', cost: 50, feature: 'write', onBehalfOf: 'channel' },
  'watermarks.set': { ...WRITE, path: `/upload${v3('watermarks/set')}`, onBehalfOf: 'owner' },
  'watermarks.unset': { ...WRITE, path: v3('watermarks/unset'), onBehalfOf: 'owner' },
  'reports.query': { path: '/v2/reports', cost: 1, bucket: 'analytics', feature: 'reports' },
} satisfies Record<string, Method>;
export type MethodName = keyof typeof METHODS;

export const methodOf = (name: MethodName): Method => METHODS[name];
export const bucketOf = (name: MethodName): Bucket => methodOf(name).bucket ?? 'shared';

/** The most ids that one look-up takes. */
export const IDS_PER_CALL = 50;

export const inLookups = <Id>(ids: Id[]): Id[][] => inGroupsOf(IDS_PER_CALL, ids);
