export const PUBLIC_RESOURCES = ['channel', 'videos', 'comments', 'sections', 'playlists'] as const;
export const OWNER_RESOURCES = [
  'members',
  'super_chats',
  'broadcasts',
  'streams',
  'captions',
  'reports',
  'held_comments',
  'analytics',
] as const;

/** What a sync can be limited to with `--only`. */
export const RESOURCES = [...PUBLIC_RESOURCES, ...OWNER_RESOURCES] as const;
export type Resource = (typeof RESOURCES)[number];
export type OwnerResource = (typeof OWNER_RESOURCES)[number];
